"""A total, a ruled line or a damaged row does not become a worker or a job."""

import pytest

import tspkit
from tspkit.files.load import parse_table

pytestmark = pytest.mark.filterwarnings("error")
PAIRS = ["Ann,cut,68", "Ann,sew,7", "Bob,cut,45", "Bob,sew,72"]
LIST = "\n".join(["worker,job,cost", *PAIRS])
TABLE = ",cut,sew\nAnn,68,7\nBob,45,72"
NUMBERED = "Ann,1,68\nAnn,2,7\nBob,1,45\nBob,2,72"


@pytest.mark.parametrize(
    "text",
    [
        "Crew | cut | sew\n—|—|—\nAnn | 68 | 7\nBob | 45 | 72",
        "Pounds | day\n\nCrew | cut | sew\n-|-|-\nAnn | 68 | 7\nBob | 45 | 72",
        "Crew  cut  sew\n----  ---  ---\nAnn  68  7\nBob  45  72",
        "Task,Name,Hours\ncut,Ann,68\nsew,Ann,7\ncut,Bob,45\nsew,Bob,72",
        "\n".join([",driver,route,cost", *(f"{k},{pair}" for k, pair in enumerate(PAIRS))]),
        "Driver,Route,Time,Remarks\nAnn,cut,68,\nAnn,sew,7,2 days\nBob,cut,45,ask\nBob,sew,72,",
    ],
)
def test_the_table_is_read_as_meant(text):
    table = parse_table(text)
    assert (table.rows, table.columns) == (("Ann", "Bob"), ("cut", "sew"))
    assert table.costs.tolist() == [[68, 7], [45, 72]]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Worker/Job,1,2\nAnn,68,7\nBob,45,72", {}),
        ("1,cut,68\n1,sew,7\n2,cut,45\n2,sew,72", {}),
        ("x,cut,68\nx,sew,7\ny,cut,45\ny,sew,72", {}),
        (NUMBERED, {"layout": "arcs"}),
    ],
)
def test_names_may_look_like_costs(text, options):
    assert parse_table(text, **options).costs.tolist() == [[68, 7], [45, 72]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{LIST}\nTotal,Total,192", "Row 6.*total"),
        (f"{LIST}\n**Total cost**,all,192", "Row 6.*total"),
        (f"{LIST}\n-,pack,3", "Row 6, column 1: the worker is missing"),
        (f"{TABLE}\nColumn total,113,79", "Row 4.*total"),
        (",cut,sew\nAnn,$68,$7\nBob,45,72\nCy,5,44", r"Row 2, column 2: '\$68'"),
        (",cut,sew\nAnn,tbc,tbc\nBob,45,72\nCy,5,44", "Row 2, column 2: 'tbc'"),
        ("Ann,cut,$68\nAnn,sew,$7\nBob,cut,$45\nBob,sew,$72", r"Row 1, column 3: '\$68'"),
        ("Who,cut,sew\n---,---,---\nAnn,68,7\nBob,45,72", "Row 2.*ruled line"),
        ("name,id,cut,sew\nAnn,17,68,7\nBob,12,45,72", "column 2: 'id' heads no costs"),
        ("\n".join(f"{pair},3" for pair in PAIRS), "which column holds the costs"),
        (NUMBERED, 'layout="arcs"'),
        ("1 2 7\n1 3 31\n2 1 45\n2 2 72\n3 1 5\n3 3 35", 'layout="arcs"'),
    ],
)
def test_a_refusal_names_the_line(text, cause):
    with pytest.raises(tspkit.InputError, match=cause):
        parse_table(text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (f"{LIST}\nGesamt,alle,192", "Row 6 holds the sum"),
        (f"{TABLE}\nCy,5,44\nGesamt,118,123", "Row 5 is the sum"),
        (f"{TABLE}\nDemand,1,1", "transportation"),
        ("68 7 31\n45 72 8\n\n5 44 35\n9 9 9", "Row 4 .* second problem"),
        ("Swimmer,1,2,3\nAnn,68,7,31\nBob,45,72,8", "header=True"),
        ("1,68,7,31,9\n2,45,72,8,9\n3,5,44,35,9", "row_labels=True"),
    ],
)
def test_a_line_that_may_be_no_costs_is_warned_of(text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        parse_table(text)


def test_a_title_with_the_word_costs_heads_no_list():
    assert parse_table("Costs for May\n\n3 8 1\n8 8 9\n3 1 9").costs[1].tolist() == [8, 8, 9]


@pytest.mark.parametrize("mark", ["XX", ".", "\\"])
def test_any_short_mark_may_fill_a_diagonal(mark):
    problem = tspkit.parse(f"{mark} 18 26\n81 {mark} 62\n40 49 {mark}")
    assert (problem.n, problem.costs[0, 1], problem.costs[2, 0]) == (3, 18, 40)


def test_a_line_of_minima_is_doubted_but_a_worker_named_min_is_not():
    with pytest.warns(UserWarning, match="Row 4 only repeats"):
        parse_table(",Cut,Sew\nAnn,4,9\nBo,7,2\nMin,4,2")
    with pytest.warns(UserWarning, match="Column 4 only repeats"):
        parse_table(",Cut,Sew,Max\nAnn,4,9,9\nBo,7,2,7")
    assert parse_table(",Cut,Sew\nAnn,4,9\nBo,7,2\nMin,5,2").rows == ("Ann", "Bo", "Min")
