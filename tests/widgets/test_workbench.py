import sys
from html import escape

import pytest

import zt_helpers as zt


def shown(place):
    return "".join(output["data"]["text/markdown"] for output in place.outputs)


def has_plots(form):
    return form._picture.layout.display != "none" and form._picture.value[:4] == b"\x89PNG"


@pytest.mark.parametrize("method", ["real_pfe", "complex_pfe", "juric", "residues"])
def test_it_shows_the_answer_the_steps_the_plots_and_the_latex(method):
    form = zt.widgets.workbench("z/((z - 1/2)(z - 2))", method, "stable")
    x = zt.inverse("z/((z - 1/2)(z - 2))", method, "stable")
    assert x.to_latex() in shown(form._answer)
    assert shown(form._steps) == x.steps.to_markdown()
    assert escape(x.to_latex()) in form._source.value
    assert x.steps.to_markdown() in form._repr_mimebundle_()["text/markdown"]
    assert has_plots(form)


@pytest.mark.parametrize(("roc", "value"), [("causal", "x[3] = 27"), ("anticausal", "x[-2] = -9")])
def test_long_division(roc, value):
    form = zt.widgets.workbench("z/(z - 3)" if roc == "causal" else "z/(z - 1/3)", roc=roc)
    form._method.value = "long_division"
    assert value in shown(form._answer)
    assert has_plots(form)


@pytest.mark.parametrize("X", ["z/((z - 1/2)(z - 1)(z + 3))", "z/(z^3 - 4z + 1)"])
def test_each_ring_between_the_poles_has_a_button_that_works(X):
    form = zt.widgets.workbench(X)
    answers = set()
    for button in form._regions.children:
        if button.description != "stable":
            button.click()
            assert not form._notice.value
            answers.add(shown(form._answer))
    assert len(answers) == 4


@pytest.mark.parametrize("text", ["", "1/(z", "<script>z</script>", "sin(z)"])
def test_an_error_replaces_the_whole_of_the_last_result(text):
    form = zt.widgets.workbench()
    form._X.value = text
    assert form._notice.value
    assert "<script" not in form._notice.value
    assert not (shown(form._answer) or shown(form._steps) or form._source.value or has_plots(form))
    form._X.value = "1/z"
    assert not form._notice.value
    assert r"\delta[n - 1]" in shown(form._answer)


def test_parameters_give_an_answer_and_a_note_in_place_of_the_plots():
    form = zt.widgets.workbench("z/(z - a)")
    assert "a^{n}" in shown(form._answer)
    assert "needs numbers" in form._plot_notice.value
    assert not has_plots(form)


def test_a_fault_of_ours_is_a_line_too(monkeypatch):
    form = zt.widgets.workbench()
    monkeypatch.setattr(sys.modules[type(form).__module__], "inverse", lambda *_: 1 / 0)
    form._X.value = "1/z"
    assert "ZeroDivisionError" in form._notice.value


def test_the_repr_is_the_call_that_reopens_it():
    form = zt.widgets.workbench("1/z", "juric")
    assert repr(form) == "workbench('1/z', method='juric', roc='causal')"


@pytest.mark.parametrize("options", [{"X": zt.z}, {"method": "guess"}, {"roc": (1, 2)}])
def test_arguments_that_no_box_can_hold_are_refused(options):
    with pytest.raises(zt.ZTransformError):
        zt.widgets.workbench(**options)
