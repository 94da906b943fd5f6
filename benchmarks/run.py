"""Time zt_helpers, Lcapy and SciPy's residuez side by side, then the import and the growth.

    python benchmarks/run.py [KIND ...]

Each measurement runs in a child process, from a SymPy expression to a built formula, with SymPy's
and Lcapy's caches cleared before every repeat. It counts only if the formula passes a check.
"""

import multiprocessing
import statistics
import sys
import time
import warnings
from functools import partial
from pathlib import Path

import growth
import numpy as np
import sympy as sp
from cases import CASES
from scipy import signal
from sympy.core.cache import clear_cache

import zt_helpers as zt

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from oracles import contour, evaluate, mismatches  # noqa: E402

try:
    import lcapy
    from lcapy.inverse_ztransform import inverse_ztransformer
except ImportError:
    lcapy = None

PATIENCE = 20  # seconds
REPEATS = 7
INDICES = range(-3, 16)
OTHER_METHODS = ("complex_pfe", "juric", "residues")


def ours(X, roc, method="real_pfe"):
    x = zt.inverse(X, method, roc)
    if method != "real_pfe":
        x.steps.to_markdown()
    return x.expr


def theirs(X):
    return lcapy.zexpr(X).IZT(causal=True).sympy


def residuez_samples(b, a):
    """The closed form that residuez describes, as a function of n."""
    residues, poles, direct = signal.residuez(b, a)

    def sample(k):
        total, order = direct[k] if 0 <= k < len(direct) else 0, 0
        for position, (residue, pole) in enumerate(zip(residues, poles, strict=True)):
            order = order + 1 if position and pole == poles[position - 1] else 0
            total += residue * float(sp.binomial(k + order, order)) * complex(pole) ** k * (k >= 0)
        return total

    return sample


def coefficients(X):
    """b and a in rising powers of 1/z, or None if residuez cannot take X."""
    top, bottom = (sp.Poly(part, zt.z).all_coeffs() for part in sp.fraction(sp.together(X)))
    if len(top) > len(bottom) or X.free_symbols - {zt.z}:
        return None
    padded = [0] * (len(bottom) - len(top)) + top
    return [np.real_if_close(np.array(p, dtype=complex)) for p in (padded, bottom)]


def timed(job, case, expected):
    """The median time in seconds, or why there is none."""
    times = []
    while len(times) < REPEATS and sum(times) < 1:
        clear_cache()
        if lcapy:
            inverse_ztransformer.clear_cache()
        began = time.perf_counter()
        answer = job()
        times.append(time.perf_counter() - began)
    formula = (
        partial(evaluate, answer, values=case.values) if isinstance(answer, sp.Basic) else answer
    )
    # The floor lets a floating-point answer have rounding noise where the samples are zero.
    is_wrong = mismatches(formula, expected, floor=1e-12)
    return "wrong" if is_wrong else statistics.median(times)


def in_child(job):
    def work(pipe):
        try:
            pipe.send(job())
        except Exception:
            pipe.send("error")

    here, there = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=work, args=(there,))
    child.start()
    result = here.recv() if here.poll(PATIENCE) else f">{PATIENCE} s"
    child.kill()
    child.join()
    return result


def measure(case):
    X = zt.parse(case.X) if isinstance(case.X, str) else case.X
    numeric = X.subs({sp.Symbol(name): sp.Rational(v) for name, v in case.values.items()})
    expected = contour(numeric, case.radius, INDICES, points=512, digits=80)
    jobs = {method: partial(ours, X, case.roc, method) for method in ("real_pfe", *OTHER_METHODS)}
    if lcapy and not case.roc:
        real = {s: sp.Symbol(s.name, real=True) for s in X.free_symbols}
        jobs["Lcapy"] = partial(theirs, X.xreplace(real | {zt.z: lcapy.z.sympy}))
    if not case.roc and (arrays := coefficients(X)):
        jobs["residuez"] = partial(residuez_samples, *arrays)
    return {name: in_child(partial(timed, job, case, expected)) for name, job in jobs.items()}


def shown(result):
    return f"{result * 1000:.2f}" if isinstance(result, float) else result


def summarise(rows):
    def times(name, among=rows):
        return [row[name] for row in among if isinstance(row.get(name), float)]

    for name in ("real_pfe", *OTHER_METHODS, "Lcapy", "residuez"):
        if right := times(name):
            tried = sum(name in row for row in rows)
            median, slowest = shown(statistics.median(right)), shown(max(right))
            print(
                f"{name:<12} right on {len(right)}/{tried}, median {median} ms, most {slowest} ms"
            )
    for name in ("real_pfe", *OTHER_METHODS):
        both = [row for row in rows if times("Lcapy", [row]) and times(name, [row])]
        if both:
            gain = statistics.geometric_mean(row["Lcapy"] / row[name] for row in both)
            print(f"{name:<12} {gain:.1f} times as fast as Lcapy (geometric mean of {len(both)})")
    if slow := [row for row in rows if times("Lcapy", [row]) and row["Lcapy"] > 0.02]:
        least = min(row["Lcapy"] / row["real_pfe"] for row in slow)
        print(f"Least gain on the {len(slow)} cases where Lcapy takes over 20 ms: {least:.1f}")


def main(kinds):
    warnings.simplefilter("ignore")
    for method in ("real_pfe", *OTHER_METHODS):  # so that no case pays for the imports
        ours(zt.parse("z/((z^3 - 7z - 2)(z^2 + 7))"), None, method)
    if lcapy:
        theirs(lcapy.z.sympy / (lcapy.z.sympy**2 + 7))
    columns = ("real_pfe", *OTHER_METHODS, "Lcapy", "residuez")
    print("Milliseconds. The three other methods include rendering their steps.")
    print(f"{'':<46}" + "".join(f"{name:>12}" for name in columns))
    rows = []
    for case in (case for case in CASES if not kinds or case.kind in kinds):
        rows.append(measure(case))
        cells = "".join(f"{shown(rows[-1].get(name, '-')):>12}" for name in columns)
        print(f"{case.kind:<12}{str(case.X)[:32]:<34}{cells}", flush=True)
    summarise(rows)
    if not kinds:
        growth.main()


if __name__ == "__main__":
    main(sys.argv[1:])
