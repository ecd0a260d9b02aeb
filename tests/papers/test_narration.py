"""The rule runs without its narration."""

import pytest

import tspkit
from tspkit.api.table import METHODS, TOUR_METHODS
from tspkit.core.steps import Step, Tableau


@pytest.mark.parametrize("method", METHODS)
def test_an_untraced_run_builds_no_steps(method, monkeypatch):
    built = []

    def counted(init):
        return lambda self, *given, **named: built.append(type(self)) or init(self, *given, **named)

    for kind in (Step, Tableau):
        monkeypatch.setattr(kind, "__init__", counted(kind.__init__))
    work = tspkit.solve if method in TOUR_METHODS else tspkit.assign
    work(tspkit.load("ranking-10"), method)
    assert built == []
    work(tspkit.load("ones-1"), method, trace=True)
    assert Step in built


@pytest.mark.parametrize("method", METHODS)
def test_every_step_has_a_kind(method):
    work = tspkit.solve if method in TOUR_METHODS else tspkit.assign
    for name in ("ones-1", "addobt-7", "zero-suffix-2", "little-6"):
        steps = work(tspkit.load(name), method, trace=True).steps
        assert steps and [step.name for step in steps if not step.kind] == []
