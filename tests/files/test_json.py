"""In JSON, each name ends up on its own costs, and no number is lost on the way."""

import json
import math

import numpy as np
import pandas as pd
import pytest

import tspkit
from tspkit.files.load import parse_table

pytestmark = pytest.mark.filterwarnings("error")
WORKERS, JOBS = ["Ann", "Bob", "Cy"], ["cut", "sew", "pack"]
COSTS = [[68, 7, 31], [45, 72, 8], [5, 44, 35]]
NAMED_ROWS = [[worker, *row] for worker, row in zip(WORKERS, COSTS, strict=True)]
PAIRS = pd.DataFrame(
    [[job, COSTS[i][j], worker] for i, worker in enumerate(WORKERS) for j, job in enumerate(JOBS)],
    columns=["job", "cost", "worker"],
)
CITIES = ["Ayr", "Bath", "Cork"]
ROADS = [[math.inf, 1, 2], [3, math.inf, 4], [5, 6, math.inf]]
WRITTEN = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def waypoints(names, east=0):
    return [{"name": name, "location": [east + k, 50.5]} for k, name in enumerate(names)]


@pytest.mark.parametrize(
    "value",
    [
        {"labels": {"columns": JOBS, "rows": WORKERS}, "costs": COSTS},
        {"workers": [{"id": x} for x in WORKERS], "jobs": [{"id": x} for x in JOBS], "c": COSTS},
        {"jobs": JOBS, "costs": dict(zip(WORKERS, COSTS, strict=True))},
        {"columns": ["worker", *JOBS], "data": NAMED_ROWS},
        {"columns": JOBS, "data": NAMED_ROWS},
        {"workers": WORKERS[::-1], "jobs": JOBS, "c": dict(zip(WORKERS, COSTS, strict=True))},
        {"workers": WORKERS, "jobs": JOBS, "c": PAIRS[["worker", "job", "cost"]].values.tolist()},
        [dict(zip([*JOBS, "worker"], [*row[1:], row[0]], strict=True)) for row in NAMED_ROWS],
        pd.DataFrame(COSTS, WORKERS, JOBS).reset_index().to_dict("list"),
        json.loads(pd.DataFrame(COSTS, WORKERS, JOBS).to_json(orient="table")),
        *(json.loads(PAIRS.to_json(orient=each)) for each in ("split", "columns", "index")),
        {
            "Ann": {"cut": 68, "sew": 7, "pack": 31},
            "Bob": {"Cut": 45, "sew": 72, "pack": 8},
            "Cy": {"cut": 5, "sew": 44, "PACK": 35},
        },
    ],
)
def test_workers_and_jobs_keep_their_costs(value):
    table = parse_table(json.dumps(value))
    assert (list(table.rows), list(table.columns), table.costs.tolist()) == (WORKERS, JOBS, COSTS)


def test_a_dict_may_hold_tuples_and_arrays():
    table = tspkit.load_table(
        {"jobs": tuple(JOBS), "rows": np.array(WORKERS), "c": np.array(COSTS)}
    )
    assert (list(table.rows), list(table.columns), table.costs.tolist()) == (WORKERS, JOBS, COSTS)


@pytest.mark.parametrize(
    "value",
    [
        {"to_cities": CITIES[::-1], "from_cities": CITIES, "km": [row[::-1] for row in WRITTEN]},
        {"colours": ["red", "blue", "tan"], "towns": CITIES, "km": WRITTEN},
        {
            "columns": ["to", "from", "cost"],
            "data": [
                [b, a, WRITTEN[i][j]] for i, a in enumerate(CITIES) for j, b in enumerate(CITIES)
            ],
        },
    ],
)
def test_cities_keep_their_costs(value):
    problem = tspkit.parse(json.dumps(value))
    assert (list(problem.labels), problem.costs.tolist()) == (CITIES, ROADS)


def test_numbers_in_quotes_are_names_above_numbers_that_are_not():
    problem = tspkit.parse('[["", "7", "8", "9"], ["7", 0, 1, 2], ["8", 3, 0, 4], ["9", 5, 6, 0]]')
    assert (problem.labels, problem.costs.tolist()) == (("7", "8", "9"), ROADS)


def test_a_triangle_keeps_its_names():
    problem = tspkit.parse(json.dumps({"names": CITIES, "d": [[0], [3, 0], [5, 6, 0]]}))
    assert (list(problem.labels), problem.costs[1].tolist()) == (CITIES, [3, math.inf, 6])


@pytest.mark.parametrize("height", [1, 2])
def test_an_oblong_osrm_reply_needs_no_names(height):
    reply = {
        "destinations": waypoints(["", "", ""]),
        "sources": waypoints([""] * height),
        "durations": COSTS[:height],
    }
    assert parse_table(json.dumps(reply)).costs.tolist() == COSTS[:height]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ([[0, 1, 2], [3, 0], [5, 6, 0]], "Row 2 has 2 costs"),
        ({"A": {"B": 1, "C": [2, 3, 4]}, "B": {"A": 3, "C": 4}}, "'C' holds a list"),
        ({"A": {"B": {"km": 1, "h": 2}, "C": {"km": 3, "h": 4}}, "B": {"A": {}}}, "for 'km'"),
        ([{"name": "a", "d": WRITTEN}, {"name": "b", "d": WRITTEN}], 'key="0.d"'),
        ({"sources": [0, 1, 2], "destinations": [3, 4, 5], "d": WRITTEN}, "label '3'"),
        (
            {"sources": waypoints([""] * 3), "destinations": waypoints([""] * 3, 9), "d": WRITTEN},
            "not the same places",
        ),
    ],
)
def test_what_is_no_table_of_cities_is_refused(value, cause):
    with pytest.raises(tspkit.InputError, match=cause):
        tspkit.parse(json.dumps(value))


def test_names_that_do_not_fit_are_passed_over_aloud():
    with pytest.warns(UserWarning, match="'cities' has 2 names"):
        tspkit.parse(json.dumps({"cities": CITIES[:2], "km": WRITTEN}))


def test_code_after_a_dict_is_not_blamed_on_its_quotation_marks():
    with pytest.raises(tspkit.InputError, match="Row 2: this is not just one Python dict"):
        tspkit.parse("g = {'a': {'b': 1}, 'b': {'a': 2}}\ng['a']['b'] = 3")


def geojson(**more):
    features = [
        {
            "geometry": {"type": "Point", "coordinates": [11 + k, 48]},
            "properties": {"city": "Ulm", "name": name},
        }
        for k, name in enumerate(CITIES)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


def test_a_point_goes_by_its_name_before_its_city():
    assert list(tspkit.parse(geojson(crs="urn:ogc:def:crs:EPSG::4326")).labels) == CITIES


def test_points_that_are_not_in_degrees_are_warned_of():
    with pytest.warns(UserWarning, match="27700"):
        tspkit.parse(geojson(crs={"properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}))
