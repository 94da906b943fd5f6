import sys
from itertools import count

import pytest

import zt_helpers as zt


def set_clock(monkeypatch, clock):
    monkeypatch.setattr(sys.modules[zt.widgets.practice.__module__], "monotonic", clock)


@pytest.fixture(autouse=True)
def a_second_between_events(monkeypatch):
    set_clock(monkeypatch, count().__next__)


def shown(place):
    return "".join(output["data"]["text/markdown"] for output in place.outputs)


def answer(form, text):
    form._answer.value = text
    form._check.click()
    return shown(form._verdict)


@pytest.mark.parametrize("kind", ["complex_pair", "two_sided", "difference"])
def test_failing_and_then_solving_a_problem(kind):
    form = zt.widgets.practice(kind, 4)
    assert "Not right" in answer(form, "17 u[n]")
    assert form._picture.value[:4] == b"\x89PNG"
    assert "Correct" in answer(form, repr(zt.problem(kind, 4).solution()))
    assert form._picture.layout.display == "none"


def test_typing_shows_the_reading_and_drops_the_old_verdict():
    form = zt.widgets.practice()
    answer(form, "u[n]")
    form._answer.value = "delta(n-2)"
    assert r"\delta[n - 2]" in shown(form._reading)
    assert not shown(form._verdict)


def test_keystrokes_that_the_check_overtook_are_marked_too(monkeypatch):
    set_clock(monkeypatch, lambda: 0)
    form, right = zt.widgets.practice(), repr(zt.problem("distinct_real", 1).solution())
    answer(form, right[:8])
    form._answer.value = right
    assert "Correct" in shown(form._verdict)


def test_enter_marks_the_answer():
    form = zt.widgets.practice()
    form._answer._handle_custom_msg({"event": "submit"}, [])
    assert "No answer yet" in shown(form._verdict)


def test_unreadable_text_gets_a_line_in_which_it_stays_text():
    form = zt.widgets.practice()
    assert not answer(form, "<img src=x>")
    assert "&lt;img" in form._notice.value
    assert "<img" not in form._notice.value
    form._answer.value = "u[n]"
    assert not form._notice.value


def test_the_solution_comes_one_step_at_a_time():
    form = zt.widgets.practice("repeated_real", 2)
    form._method.value = "juric"
    steps = zt.problem("repeated_real", 2).solution("juric").steps
    for shown_count in range(1, len(steps) + 1):
        assert not form._next.disabled
        form._next.click()
        assert shown(form._steps).endswith(steps[:shown_count].to_markdown())
    assert form._next.disabled


def test_a_new_problem_starts_clean():
    form = zt.widgets.practice("two_sided", 7)
    answer(form, "u[n]")
    form._next.click()
    form._new.click()
    assert repr(form) == "practice(kind='two_sided', seed=8)"
    assert shown(form._statement) == zt.problem("two_sided", 8).to_markdown()
    assert not (form._answer.value or shown(form._verdict) or shown(form._steps))


def test_a_reader_without_a_kernel_sees_the_problem():
    still = zt.widgets.practice("difference", 3)._repr_mimebundle_()["text/markdown"]
    assert zt.problem("difference", 3).to_markdown() in still


def test_an_unknown_kind_is_refused():
    with pytest.raises(zt.ZTransformError, match="Unknown kind"):
        zt.widgets.practice("hard")
