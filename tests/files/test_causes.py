"""Ordinary input is read, and a refusal names the real cause."""

import io
import math
import sys
import zipfile

import networkx as nx
import pytest
from test_traps import FOLDER
from test_xlsx import ROWS, workbook

import tspkit

pytestmark = pytest.mark.filterwarnings("error")
NO_ROAD = [[math.inf, 1, math.inf], [3, math.inf, 4], [5, 6, math.inf]]
FOUR = "0 1 2 3\n1 0 3 4\n2 3 0 5\n3 4 5 0"
TSPLIB = "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"


@pytest.mark.parametrize("huge", [1e20, sys.maxsize, 10**30])
def test_a_huge_number_can_stand_for_no_road(huge):
    rows = [[0, 1, huge], [3, 0, 4], [5, 6, 0]]
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((i, j, rows[i][j]) for i in range(3) for j in range(3) if i != j)
    for no_road in (huge, str(huge)):
        for problem in (
            tspkit.load(rows, no_road=no_road),
            tspkit.load(graph, no_road=no_road),
            tspkit.parse(text, no_road=no_road),
            tspkit.parse(f"{TSPLIB}EDGE_WEIGHT_SECTION\n{text}\nEOF", no_road=no_road),
        ):
            assert problem.costs.tolist() == NO_ROAD


def test_a_dict_is_read_as_its_text_is():
    roads = {"A": {"B": 1}, "B": {"A": 3, "C": 4}, "C": {"B": 6, "A": 5}}
    for problem in (tspkit.load(roads), tspkit.parse(repr(roads))):
        assert (problem.labels, problem.costs.tolist()) == (("A", "B", "C"), NO_ROAD)
    assert tspkit.solve(roads).length == 10
    jobs = {1: {1: 4, 2: 1, 3: 9}, 2: {1: 2, 2: 8, 3: 7}}
    assert tspkit.assign(jobs).named_pairs == [("1", "2"), ("2", "1")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<?xml version="1.0"?>\n<a><b x="1" y="2"/></a>', "XML"),
        ("<!-- places -->\n<a><b/></a>", "XML"),
        ("<name>a</name>\n<edge>2</edge>", "XML"),
        ("EDGE_WEIGHT_TYPE: GEO\n1 10 20\n2 30 40\n3 50 70", "lacks a line DIMENSION"),
        (f"Case 1\n{FOUR}\nCase 2\n{FOUR}", "another one starts at row 6"),
        ("<table><tr><td>0</td><td>1</td></tr></table>", "HTML"),
        ("NAME: three\nDIMENSION: 3\n1 0 0\n2 3 4\n3 9 9 9\nEOF", "TSPLIB"),
        ("0 1 2\n1 0 3\n2 3 0\n\n0 1 2 3\n1 0 3 4\n2 3 0 5\n3 4 5 0", "several problems"),
        ("[[0, 1], [1, 0]]\n[[0, 2], [2, 0]]", "several"),
        ("{'a': {'b': 1}, 'b': {'a': 1}, 'note': '" + "x" * 1_100_000 + "'}", "limit of 1 MB"),
        ('{"a": {"b": 1, "b": 2}, "b": {"a": 1}}', "'b' is given twice"),
        ("{'a': {'b': 1}, 'b': {'a': 1}, 'a': {'b': 7}}", "'a' is given twice"),
        ('{"names": ["A\\ud800", "B"], "costs": [[0, 1], [1, 0]]}', "half of a character"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_the_cause(text, cause):
    with pytest.raises(tspkit.InputError, match=cause):
        tspkit.parse(text)


def with_ods_cell(cell):
    """Three cities in an OpenDocument sheet, with this XML for the cost from A to C."""
    with zipfile.ZipFile(FOLDER / "merged.ods") as sample:
        parts = {name: sample.read(name) for name in sample.namelist()}

    def as_xml(value):
        if value is None:
            return cell
        return (
            f'<table:table-cell office:value-type="float" office:value="{value}">'
            f"<text:p>{value}</text:p></table:table-cell>"
        )

    rows = "".join(
        f"<table:table-row>{''.join(map(as_xml, row))}</table:table-row>"
        for row in [[0, 1, None], [3, 0, 4], [5, 6, 0]]
    )
    content = parts["content.xml"].decode()
    start = content.index("<table:table-row")
    end = content.rindex("</table:table-row>") + len("</table:table-row>")
    parts["content.xml"] = content[:start] + rows + content[end:]
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as edited:
        for name, data in parts.items():
            edited.writestr(name, data)
    return saved.getvalue()


def test_an_ods_cell_that_holds_no_value_is_refused():
    assert tspkit.parse(with_ods_cell("<table:table-cell/>")).costs.tolist() == NO_ROAD
    error = (
        '<table:table-cell table:formula="of:=1/0" office:value-type="string" '
        'office:string-value=""><text:p>#DIV/0!</text:p></table:table-cell>'
    )
    with_a_comment = error.replace(
        "<text:p>", "<office:annotation><text:p>ask</text:p></office:annotation><text:p>"
    )
    in_a_style = error.replace("#DIV/0!", "<text:span>#DIV/0!</text:span>")
    only_shown = "<table:table-cell><text:p>17</text:p></table:table-cell>"
    unsaved = '<table:table-cell table:formula="of:=1+1"/>'
    for cell in (error, with_a_comment, in_a_style, only_shown, unsaved):
        with pytest.raises(tspkit.InputError, match="Row 1, column 3"):
            tspkit.parse(with_ods_cell(cell))


def test_a_merged_number_is_refused_even_as_text():
    rows = [*ROWS[:3], ["C", "2", None, 0]]
    with pytest.raises(tspkit.InputError, match="Row 4, column 2: unmerge"):
        tspkit.parse(workbook(rows, lambda book: book.active.merge_cells("B4:C4")))


def test_the_empty_cells_of_an_xls_file_are_named_as_they_may_hide_errors():
    with pytest.warns(UserWarning, match=r"(?i)row \d, column \d"):
        tspkit.load(FOLDER / "error-cell.xls")


@pytest.mark.parametrize(
    ("name", "place"), [("errors-last-row.xls", "row 3"), ("errors-mid-column.xls", "column 2")]
)
def test_a_whole_line_of_errors_in_an_xls_file_does_not_vanish(name, place):
    with pytest.warns(UserWarning, match=place):
        tspkit.load_table(FOLDER / name)


def test_an_authors_own_tsplib_keyword_may_have_an_equals_sign():
    text = f"BEST = 10\n{TSPLIB}EDGE_WEIGHT_SECTION\n0 1 9\n3 0 4\n5 6 0"
    assert tspkit.parse(text, no_road=9).costs.tolist() == NO_ROAD


def test_a_damaged_list_of_jobs_is_not_taken_for_another_problem(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("worker,job,cost\nAnn,cut,4\nAnn.,sew,1\nBo,cut,2\nBo,sew,8")
    with pytest.warns(UserWarning, match="'Ann.' and 'Ann'"):
        tspkit.load_table(path)
    path.write_text("job,cost\ncut,4\nsew,1\ncut,2\nsew,8")
    with pytest.raises(tspkit.InputError, match="needs a worker, a job and a cost"):
        tspkit.load_table(path)
