"""Floating-point samples: vectorised, with an error bound, and mpmath where the bound is poor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..algebra.polynomials import Number
from .precise import PreciseTerms
from .terms import Impulse, Mode, RealMode, Term

TOLERANCE = 1e-11  # relative to the larger of a sample and its two neighbours
CHUNK = 1 << 15
DIGITS = (60, 240, 960, 3840)
_EPSILON = np.finfo(float).eps
_LOG_RANGE = 800.0  # beyond e^±800 a double is infinite or zero
_MANY = 200


@dataclass(frozen=True)
class _Wave:
    """e^(log_size + m log_radius) e^(i(phase + 2π m turn)) (n - delay)^power, m = n - offset."""

    term: Mode
    power: int
    log_size: float
    phase: float
    log_radius: float
    turn: int  # in units of 2^-64, so that m × turn wraps round exactly
    turn_remainder: float


def samples(terms: Sequence[Term], start: int, stop: int, is_real: bool) -> np.ndarray:
    precise = PreciseTerms(terms, DIGITS[0])
    waves = list(_waves(precise))
    order = sum(1 if isinstance(wave.term, RealMode) else 2 for wave in waves)
    result = np.zeros(max(stop - start, 0), float if is_real else complex)
    for low in range(start, stop, CHUNK):
        indices = np.arange(low, min(low + CHUNK, stop), dtype=np.int64)
        with np.errstate(all="ignore"):
            values, doubtful = _chunk(waves, indices, order, is_real)
        doubtful[[k - low for k in precise.impulses if low <= k <= indices[-1]]] = True
        if doubtful.any():
            found = _careful(terms, precise, indices[doubtful].tolist())
            values[doubtful] = [float(v.real) if is_real else complex(v) for v in found]
        result[low - start : low - start + CHUNK] = values
    return result + 0.0  # no negative zeros


def _waves(precise: PreciseTerms) -> Iterator[_Wave]:
    mp = precise.mp
    for exponential in precise.exponentials:
        turn = mp.ldexp(mp.arg(exponential.pole) / (2 * mp.pi), 64)
        whole = int(mp.nint(turn))
        log_radius = float(mp.log(abs(exponential.pole)))
        for power, c in enumerate(reversed(exponential.amplitude)):
            if c:
                polar = float(mp.log(abs(c))), float(mp.arg(c))
                yield _Wave(
                    exponential.term, power, *polar, log_radius, whole % 2**64, float(turn - whole)
                )


def _chunk(
    waves: list[_Wave], indices: np.ndarray, order: int, is_real: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The values, and which of them cancellation may have spoilt."""
    logs = [_log_size(wave, indices) for wave in waves]
    top = np.max([np.full(len(indices), -2 * _LOG_RANGE), *logs], axis=0)
    total, error = np.zeros(len(indices), float if is_real else complex), np.zeros(len(indices))
    for wave, log in zip(waves, logs, strict=True):
        m = indices - wave.term.offset
        wrapped = (m.view(np.uint64) * np.uint64(wave.turn)).view(np.int64)
        angle = (wrapped + m * wave.turn_remainder) * (np.pi / 2.0**63) + wave.phase
        size = np.exp(log - top)
        part = size * (np.cos(angle) if is_real else np.exp(1j * angle))
        total += np.where(indices < wave.term.delay, -part, part) if wave.power % 2 else part
        error += size * _EPSILON * (8 + abs(wave.log_size) + np.abs(m * wave.log_radius))
    log_value, log_error = np.log(np.abs(total)) + top, np.log(error) + top
    doubtful = (log_error > np.log(TOLERANCE) + _nearby(log_value, 1)) & (top > -_LOG_RANGE)
    doubtful &= (log_value < _LOG_RANGE) | (np.abs(total) <= error)
    # The long runs of zeros in a comb filter's response would otherwise all go to mpmath.
    is_zero = np.abs(total) <= error
    if doubtful.sum() > _MANY:
        doubtful &= ~(is_zero & (log_error < np.log(TOLERANCE) + _nearby(log_value, order)))
    total[is_zero] = 0
    half = np.exp(np.minimum(top, _LOG_RANGE) / 2)
    return total * half * half, doubtful


def _log_size(wave: _Wave, indices: np.ndarray) -> np.ndarray:
    term = wave.term
    log = wave.log_size + (indices - term.offset) * wave.log_radius
    if wave.power:
        log += wave.power * np.log(np.abs(indices - term.delay))
    return np.where((indices < term.support.start) == term.support.is_left, log, -np.inf)


def _nearby(values: np.ndarray, reach: int) -> np.ndarray:
    padded = np.pad(values, reach, mode="edge")
    return sliding_window_view(padded, 2 * reach + 1).max(axis=1)


def _careful(terms: Sequence[Term], precise: PreciseTerms, indices: list[int]) -> list[Number]:
    """Raise the precision until each value stands clear of the rounding of its parts."""
    limit = _stored_bits(terms)
    values = dict.fromkeys(indices, precise.mp.zero)
    for digits in DIGITS:
        if digits > precise.mp.dps:
            precise = PreciseTerms(terms, digits)
        bits, unsettled = min(precise.mp.prec, limit), []
        for index, (value, size) in zip(indices, precise.at(indices), strict=True):
            clearance = precise.mp.mag(value) - (size - bits) if value else 0
            if clearance > (24 if bits == limit else 70):
                values[index] = value
            elif size - bits > -1100:  # else it is below every double, whatever it is
                unsettled.append(index)
        indices = unsettled
        if not indices or bits == limit:
            break
    return list(values.values())


def _stored_bits(terms: Sequence[Term]) -> float:
    """The precision of the numerically located poles, if there are any."""
    modes = (term for term in terms if not isinstance(term, Impulse))
    sizes = (term.base if isinstance(term, RealMode) else term.radius for term in modes)
    return min((x._prec for size in sizes for x in size.atoms() if x.is_Float), default=np.inf)
