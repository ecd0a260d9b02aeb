"""Tables as people save them, and what is said of those that could be read in two ways."""

import math
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import tspkit
from tspkit import InputError, load, parse
from tspkit.files import limits
from tspkit.files.bundled import examples

X = math.inf
CLEAN = ",Ayr,Köln,St Ives\nAyr,-,1200.5,0\nKöln,7,-,x\nSt Ives,2.25,9,-\n"
LABELS = ("Ayr", "Köln", "St Ives")
COSTS = [[X, 1200.5, 0], [7, X, X], [2.25, 9, X]]
TRIANGLE = [[X, 5, 7, 2], [5, X, 3, 8], [7, 3, X, 4], [2, 8, 4, X]]


def read(text, **options):
    problem = parse(text, **options)
    return problem.labels, problem.costs.tolist()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, end, tmp_path):
    (path := tmp_path / "roads.csv").write_bytes(CLEAN.replace("\n", end).encode(encoding))
    problem = load(path)
    assert (problem.name, problem.labels, problem.costs.tolist()) == ("roads", LABELS, COSTS)


def test_a_code_page_is_never_guessed_in_silence():
    with pytest.warns(UnicodeWarning, match="'Köln'.*encoding="):
        assert read(CLEAN.replace("-", "–").encode("cp1252")) == (LABELS, COSTS)
    assert read(CLEAN.replace("-", "–").replace("ö", "o").encode("cp1252"))[1] == COSTS
    for name, encoding in (("Москва", "cp1251"), ("Łódź", "cp1250"), ("Αθήνα", "cp1253")):
        data = CLEAN.replace("Köln", name).encode(encoding)
        with pytest.raises(InputError, match="Row 1 .*code page.*encoding="):
            parse(data)
        assert parse(data, encoding=encoding).labels[1] == name


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        CLEAN.replace(",", "\t").replace("1200", "1,200"),
        CLEAN.replace(",", "\t").replace("1200", "1\u202f200"),
        CLEAN.replace(",", ";").replace("1200", "1'200"),
        CLEAN.replace("1200.5", '"1,200.5"'),
        CLEAN.replace("1200.5", "1.2005E+03").replace(",7,", ",+07.0,"),
        CLEAN.replace(",", " , ").replace("\n", " \xa0\n\n"),
        CLEAN.replace(",", ",\t"),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", "   ").replace(".", ","),
        CLEAN.replace("\n", ",,\n,,,,,\n"),
        CLEAN.replace("Ayr", '"Ayr" '),
        CLEAN.replace(",Ayr,Köln", "From/To,AYR,ko\u0308ln"),
        CLEAN.replace(",Ayr,Köln,St Ives", ",A,Kö.,St"),
        CLEAN.replace(",Ayr,Köln,St Ives", ",1,2,3"),
        CLEAN[1:],
        CLEAN.replace("ö", "o\u0308"),
        f"```csv\n{CLEAN}```",
        CLEAN.replace("\n", ",checked\n"),
        "St Ives,Köln,Ayr,\n0,1200.5,-,Ayr\nx,-,7,Köln\n-,9,2.25,St Ives",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Roads, in km\nPrinted,2024\n\n" + CLEAN + "\nSource: made up\n",
        "# A comment, with commas\n#Another\n" + CLEAN,
        ",,To\n,,Ayr,Köln,St Ives\nFrom,Ayr,-,1200.5,0\n,Köln,7,-,x\n,St Ives,2.25,9,-",
        ",St Ives,Ayr,Köln\nAyr,0,-,1200.5\nKöln,x,7,-\nSt Ives,-,2.25,9",
        "| |Ayr|Köln|St Ives|\n|---|--:|--:|--:|\n|Ayr|-|1200.5|0|\n|Köln|7|-|x|\n|St Ives|2.25|9|-|",
        "from,to,cost\nAyr,Köln,1200.5\nAyr,St Ives,0\nKÖLN,ayr,7\nSt Ives,Ayr,2.25\nSt Ives,Köln,9",
        "Ayr;Köln;1200,5\nAyr;St Ives;0\nKöln;Ayr;7\nSt Ives;Ayr;2,25\nSt Ives;Köln;9",
        "Roads\nCost (km),Note,TO,From\n1200.5,,Köln,Ayr\n0,ferry,St Ives,Ayr\n7,,Ayr,Köln\n"
        "2.25,,Ayr,St Ives\n9,,Köln,St Ives\nx,,St Ives,Köln\n0,,Ayr,Ayr",
    ],
)
def test_a_table_as_people_write_it(text):
    assert read(text) == (LABELS, COSTS)


@pytest.mark.parametrize("mark", [*"-‐‑‒–—―−∞MmXx×", "--", "inf", "INF", "Infinity", "", " "])
def test_the_marks_that_forbid_an_arc(mark):
    assert read(CLEAN.replace("x", mark).replace("-", mark)) == (LABELS, COSTS)


@pytest.mark.parametrize(
    "text",
    [
        "0 5 7 2\n5 0 3 8\n7 3 0 4\n2 8 4 0",
        "4\n0 5 7 2\n5 0 3 8\n7 3 0 4\n2 8 4 0",
        "[[0, 5, 7, 2], [5, 0, 3, 8],\n [7, 3, 0, 4], [2, 8, 4, None]]",
        str(np.array(TRIANGLE)),
        "0\n5 0\n7 3 0\n2 8 4 0",
        "5\n7 3\n2 8 4",
        "5 7 2\n3 8\n4",
        "- 5 7 2\n- 3 8\n- 4\n-",
        ",5,7,2\n,,3,8\n,,,4\n,,,",
        ",1,2,3\n2,5\n3,7,3\n4,2,8,4",
        ",2,3,4\n1,5,7,2\n2,,3,8\n3,,,4",
        ",1,2,3,4\n1,,5,7,2\n2,5,,3,8\n3,7,3,,4\n4,2,8,4,",
        "1 2 3 4\n1 5 7 2\n2 5 3 8\n3 7 3 4\n4 2 8 4",
        "from to km\n1 2 5\n1 3 7\n1 4 2\n2 3 3\n2 4 8\n3 4 4",
    ],
)
def test_triangles_and_numbers_as_labels(text):
    assert read(text) == (("1", "2", "3", "4"), TRIANGLE)


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        ("0;1.234\n5;0", "decimal", {".": 1.234, ",": 1234}),
        ("0\t1,234\n5\t0", "decimal", {".": 1234, ",": 1.234}),
        ('0,"1,234"\n"5,678",0', "decimal", {".": 1234, ",": 1.234}),
        ("-,-,-\n5,-,-\n7,3,-", "symmetric", {True: 5, False: X}),
        ("0,0,0\n5,0,0\n7,3,0", "symmetric", {True: 5, False: 0}),
        ("from,to,km\n2,1,5\n1,3,2\n3,2,4", "symmetric", {True: 5, False: X}),
        ("50\n70 50\n20 80 50", "diagonal", {True: 70, False: 50}),
        ("0,0\n3,4\n9,9", "layout", {"xy": 5}),
        ("A,0,0\nB,0,90\nC,9,9\nD,8,8", "layout", {"xy": 90, "latlon": 6371.0088 * math.pi / 2}),
        ("2,1,3\n1,2,7\n2,2,5", "layout", {"arcs": 7, "matrix": 1}),
        ("x,y,z\n0,3,4\n3,0,4\n9,9,0", "layout", {"matrix": 3, "xy": 18**0.5}),
        ("To\\From,A,B\nA,0,3\nB,4,0", "transpose", {True: 4, False: 3}),
        ("Start,A,End\n0,3,4\n3,0,4\n9,9,0", "layout", {"matrix": 3}),
        (",30,40,50\n30,,9,8\n40,9,,7\n50,8,7,", "header", {True: 9, False: 30}),
        ("0,1,2,3\n1,0,9,8\n2,9,0,7\n3,8,7,0", "header", {True: 9, False: 1}),
    ],
)
@pytest.mark.filterwarnings("ignore:The diagonal")
def test_an_ambiguous_table_names_the_option_that_settles_it(text, option, readings):
    with pytest.raises(InputError, match=f"{option}="):
        parse(text)
    for value, cost in readings.items():
        assert parse(text, **{option: value}).costs[0, 1] == pytest.approx(cost)


def test_the_file_itself_can_settle_a_decimal_mark():
    assert read("0,1.234\n5.678,0")[1][0][1] == 1.234
    assert read('0,"1,234"\n950,0')[1][0][1] == 1234
    assert read("0;1.234\n0.678;0")[1][0][1] == 1.234
    assert read("0;1.234\n5,5;0")[1][0][1] == 1234


def test_one_of_several_cost_columns_must_be_chosen():
    text = "from,to,km,minutes\nA,B,5,9\nB,A,6,8"
    with pytest.raises(InputError, match="columns="):
        parse(text)
    assert parse(text, columns=["from", "to", "Minutes"]).costs[0, 1] == 9
    german = "nach;von;Zeit\nB;A;5\nA;B;6"
    assert parse(german, layout="arcs", columns=["von", "nach", "Zeit"]).costs[0, 1] == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("2.25", "2.2.5"), "Row 4, column 2: '2.2.5' is not a number"),
        ("T\n\n" + CLEAN.replace("1200.5", "12O0"), "Row 4, column 3: '12O0' is not a number"),
        (CLEAN.replace(",7,", ",nan,"), "Row 3, column 2: 'nan'"),
        (CLEAN.replace(",7,", ",1_0,"), "Row 3, column 2: '1_0'"),
        (CLEAN.replace(",7,", ",-inf,"), "Row 3, column 2: '-inf'"),
        (CLEAN.replace(",7,", ",1e999,"), "Row 3, column 2: 1e999 is too large"),
        (CLEAN.replace(",7,", ",01/02/2024,"), "Row 3, column 2: .* is a date"),
        (CLEAN.replace(",7,", ',"7,5",'), "Row 3, column 2: '7,5' does not fit"),
        (CLEAN.replace("1200", "1,200"), "Row 2, column 5"),
        (CLEAN.replace(",7,", ","), "Row 3 has 2 costs"),
        (CLEAN.replace(",7,", ',"7,'), "Row 3: a quotation mark"),
        (CLEAN.replace("\nKöln", "\nBonn"), "Row 1, column 3: no row .* 'Köln'"),
        (CLEAN.rpartition("St Ives,")[0], "Row 1, column 4: no row .* 'St Ives'"),
        (
            ",A,B,Total\nA,0,5,5\nB,3,0,3\nTotal,3,5,8",
            "Row 1, column 4: 'Total' looks like a total",
        ),
        (",A,B\nA,0,5\nB,3,0\nC,1,2", "Row 4, column 1: no column has the label 'C'"),
        (",A,B,C\nA,0,5,x\nB,3,0,x", "Row 1, column 4: no row has the label 'C'"),
        ("0,1O,3,4\n0,5,6\n0,7\n0", "Row 1, column 2"),
        ("from,to,cost\nA,B,5\nB,A,4\nA,B,6", "Row 2, column 3: row 4 gives the same arc"),
        ("from,to,cost\nA,B,5\nB,,4", "Row 3, column 2: the city it reaches is missing"),
        ("from,to,cost\nA,B,5\nB,A", "Row 3, column 3: the cost is missing"),
        ("from,to,cost\nA,B,1,200\nB,A,3", "Row 2, column 4: this cell has no heading"),
        ("A,B,1O\nB,A,3\nA,C,4\nC,A,5\nB,C,6\nC,B,7", "Row 1, column 3"),
        ("A,B,O1\nB,A,3\nA,C,4\nC,A,5\nB,C,6\nC,B,7", "Row 1, column 3"),
        ("A,5OO,3OO\nB,700,900\nC,800,100\nD,1,2", "Row 1, column 2"),
        ("A,5OO,300\nB,700,900\nC,800,100\nD,1,2", "Row 1, column 2"),
        ("name,lat,lon\nA,91,0\nB,0,0", "Row 2, column 2: a latitude is from -90 to 90"),
        ("name,lat,lon\nA,5 E,0\nB,0,0", "Row 2, column 2: '5 E' is not a latitude"),
        ("name,x,y\nA,1,\nB,0,0", "Row 2, column 3: the coordinate is missing"),
        ("name,x,y,lat,lon\nA,1,2,3,4\nB,5,6,7,8", 'layout="latlon" or layout="xy"'),
        ("id,from,to\n1,A,B\n2,B,A", "columns="),
        (",1,2\n1,,5,9\n2,6,", "Row 2, column 4"),
        ("name,x,y", "no rows follow"),
        ("0 5 7 5 0 3 7 3 0", "too soon"),
        ("\n\n", "empty"),
    ],
)
def test_an_error_names_the_file_and_the_place(text, message, tmp_path):
    (path := tmp_path / "roads.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=rf"roads\.csv: .*({message})"):
        load(path)


@pytest.mark.parametrize(
    "text",
    [
        "name,latitude,longitude\nLondon,51.5074,-0.1278\nNew York,40.7128,-74.006",
        "Trips\nLng;Visits;LAT;City\n−0,1278;3;51,5074;London\n-74,006;1;40,7128;New York",
        "place\tLatitude (°)\tLongitude (°)\nLondon\t51.5074° N\t0.1278° W\nNew York\t40.7128N\t74.006W",
        "name lat lon\nLondon 51.5074 -0.1278\nNew York 40.7128 -74.006",
    ],
)
def test_latitude_and_longitude(text):
    problem = parse(text)
    (p, q), east = np.radians([51.5074, 40.7128]), np.radians(74.006 - 0.1278)
    angle = math.acos(math.sin(p) * math.sin(q) + math.cos(p) * math.cos(q) * math.cos(east))
    assert problem.labels == ("London", "New York") and problem.symmetric
    assert problem.costs[0, 1] == pytest.approx(6371.0088 * angle, rel=1e-12)
    assert (problem.coordinates[0] > problem.coordinates[1]).all()


def test_a_map_is_not_torn_at_the_date_line():
    x = parse("lat,lon\n0,179\n0,-179\n0,177").coordinates[:, 0]
    assert x[2] < x[0] < x[1] and x[1] - x[0] == pytest.approx(222.39, abs=0.01)


@pytest.mark.parametrize(
    "text", ["x,y\n0,0\n1,1", "Y;id;X\n0;1;0\n1;2;1", "0 0\n1 1\n500 0", "x,y,z\n5,5,0\n5,6,1"]
)
def test_x_and_y_are_not_rounded(text):
    problem = parse(text)
    assert problem.costs[0, 1] == math.sqrt(2) and problem.labels[:2] == ("1", "2")


def test_frames():
    frame = pd.DataFrame(COSTS, LABELS, LABELS).replace(X, np.nan)
    before = frame.copy()
    for each in (frame, frame[list(LABELS[::-1])], frame.reset_index(), frame.astype("Float64")):
        assert (load(each).labels, load(each).costs.tolist()) == (LABELS, COSTS)
    assert frame.equals(before)
    assert load(pd.DataFrame(COSTS)).costs.tolist() == COSTS
    for part in (pd.DataFrame(COSTS).iloc[::-1], pd.DataFrame(COSTS).iloc[:, ::-1]):
        assert load(part).costs[tuple(load(part).cities(0, 1))] == 1200.5
    ids = pd.DataFrame([[None, 1.234], [5.678, None]], [30, 10], [30, 10])
    assert (load(ids).labels, load(ids).costs[0, 1]) == (("30", "10"), 1.234)
    arcs = pd.DataFrame({"from": ["A", "B"], "to": ["B", "A"], "km": [1.234, 2]})
    assert load(arcs).costs.tolist() == [[X, 1.234], [2, X]]
    places = pd.DataFrame({"x": [0, 3, 1], "y": [0, 4, 1]}, ["A", "B", "C"])
    assert (load(places).labels, load(places).costs[0, 1]) == (("A", "B", "C"), 5)


def test_arrays_and_graphs():
    assert load(np.array(COSTS)).costs.tolist() == load(COSTS).costs.tolist() == COSTS
    assert load(np.array([[0, 0], [3, 4]]), layout="xy").costs[0, 1] == 5
    assert load(np.tril(TRIANGLE, -1), symmetric=True).costs.tolist() == TRIANGLE
    graph = nx.MultiGraph([("A", "B", {"km": 5}), ("B", "A", {"km": 3}), ("B", "C", {"km": 0})])
    assert load(graph, weight="km").costs.tolist() == [[X, 3, X], [3, X, 0], [X, 0, X]]
    with pytest.raises(InputError, match="'A' to 'B'.*weight="):
        load(graph)
    directed = nx.DiGraph([(7, 2, {"weight": 1.5})])
    nx.set_node_attributes(directed, {7: (0, 0), 2: (1, 1)}, "pos")
    problem = load(directed)
    assert (problem.labels, problem.costs.tolist()) == (("7", "2"), [[X, 1.5], [X, X]])
    assert problem.coordinates.tolist() == [[0, 0], [1, 1]]


@pytest.mark.parametrize("name", examples())
def test_an_example_loads_as_its_file_stands(name):
    lines = examples()[name].read_text(encoding="utf-8").splitlines()
    header, *rows = [line.split(",") for line in lines if not line.startswith("#")]
    problem = load(name)
    assert problem.name == name
    if not header[0]:
        assert problem.labels == tuple(header[1:])
        costs = [[X if cell == "-" else float(cell) for cell in row[1:]] for row in rows]
        assert problem.costs.tolist() == tspkit.Problem(costs).costs.tolist()


def test_what_is_not_a_table(tmp_path):
    for source, message in [
        ("addobt-99", "Choose from addobt-1"),
        (tmp_path / "none.csv", "no such file"),
        (tmp_path, "not a file"),
        ("a" * 5000 + ".csv", "no such file|cannot be read"),
        (CLEAN, "tspkit.parse"),
        (None, "list of rows"),
    ]:
        with pytest.raises(InputError, match=message):
            load(source)
    for data, message in [(b"%PDF-1.4", "a PDF"), (b"\xd0\xcf\x11\xe0", "xls"), (7, "text")]:
        with pytest.raises(InputError, match=message):
            parse(data)
    for options in ({"decimal": ";"}, {"colour": 1}, {"encoding": "?"}, {"columns": "ab"}):
        with pytest.raises(InputError, match=next(iter(options))):
            parse(CLEAN.encode(), **options)


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n" + "1,2\n" * 20_000,
        "from,to,cost\n" + "".join(f"{k},{k + 1},1\n" for k in range(20_000)),
        "1," * 100_000,
        "1 " * 100_000,
        "1," * 5000 + "\n1,2" * 5000,
        "DIMENSION: 900000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0",
        "DIMENSION: 5000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
        "EDGE_WEIGHT_SECTION\n1 2 3",
    ],
    ids=lambda text: text[:15],
)
def test_a_file_past_the_limits_is_refused_without_the_memory(text):
    tracemalloc.start()
    with pytest.raises(InputError, match="limit|far more|DIMENSION 5000"):
        parse(text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15e6


def test_too_many_bytes(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10)
    (path := tmp_path / "roads.csv").write_text(CLEAN, encoding="utf-8")
    with pytest.raises(InputError, match="limit is 10"):
        load(path)


@pytest.mark.parametrize("text", [CLEAN.replace("Köln", "Ayr"), "name,x,y\nAyr,1,2\nAyr,0,0"])
def test_a_repeated_name_is_told_apart(text):
    assert tspkit.parse(text).labels[:2] == ("Ayr", "Ayr (2)")
