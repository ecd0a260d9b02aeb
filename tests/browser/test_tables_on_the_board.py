"""An assignment table on the board: oblong, named, and with a real diagonal."""

import numpy as np
import pytest
from chromium import click, locate, mount, settle
from scipy.optimize import linear_sum_assignment

import tspkit
from tspkit.api.table import ASSIGNMENT_METHODS
from tspkit.views import Explorer

COSTS = np.array([[2, 9, 8, 7], [9, 3, 8, 9], [8, 9, 1, 6]])
JOBS = tspkit.Table(COSTS, ["Ann", "Bo", "<b>Cy"], ["cut", "sew", "pack", "post"])


def best(costs, maximize=False):
    return costs[linear_sum_assignment(costs, maximize)].sum()


def test_a_table_is_edited_on_its_diagonal_and_grows_either_way(page, tmp_path):
    root = mount(page, board := Explorer(JOBS))
    click(page, "button:Edit costs", "cell:0,0")
    page.keyboard.type("20\n1\n")
    settle(page)
    assert board.problem.costs[:2, 0].tolist() == [20, 1] and JOBS.costs[0, 0] == 2
    assert f"True optimum: {best(board.problem.costs):g}" in root.inner_text()
    locate(page, "cell:1,0").hover(force=True)
    assert root.locator(".tb-pairs .arc.lit").get_attribute("data-arc") == "1,0"
    root.get_by_label("Maximise").check()
    click(page, "button:Add row", "button:Add row", "column:1", "button:Remove column")
    assert board.problem.costs.shape == (5, 3) and "sew" not in board.problem.columns
    assert board.answer.cost == best(board.problem.costs, True)
    board.act("saving")
    board.act("save", str(tmp_path / "jobs.csv"))
    assert tspkit.load_table(tmp_path / "jobs.csv").rows == board.problem.rows
    click(page, *["button:Undo"] * 6)
    assert board.problem is JOBS and page.errors == [] and not root.locator("svg b").count()


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("method", ASSIGNMENT_METHODS)
def test_every_assignment_method_is_watched_and_worked_from_any_step(method, maximize):
    for table in (JOBS, tspkit.Table(COSTS.T), tspkit.Table(COSTS[:, 1:])):
        board = Explorer(table, method, maximize=maximize)
        assert board.answer.cost == tspkit.assign(table, method, maximize).cost
        for index in range(len(board.steps)):
            board.act("restart")
            board.go(index)
            board.act("mode", "turn")
            while board.turn.move:
                board.act("show")
                assert board.view["frame"]["note"] is None
            assert board.turn.step.name == "Finished" and len(board.turn.run.arcs) == 3
            if method == "hungarian":
                assert board.turn.run.cost(board.turn.run.arcs) == best(table.costs, maximize)
