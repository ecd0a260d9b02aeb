"""`tspkit solve`: a file in, a route out."""

import argparse
import json
from typing import Any

from tspkit.api.routes import best_route
from tspkit.api.solve import solve
from tspkit.api.table import TOUR_METHODS
from tspkit.cli.reading import add_command, read, say, write_steps
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.route import Route
from tspkit.core.text import number
from tspkit.files.load import load
from tspkit.files.save import save

PENCIL = "branch-and-bound"


def add_solve(commands: Any) -> None:
    add = add_command(commands, "solve", "find the best route for a file or an example", _solve)
    add(
        "--method",
        metavar="M",
        help=f"{', '.join(TOUR_METHODS)}; with --steps, {PENCIL} by default",
    )
    add("--time-limit", metavar="S", type=float, help="stop after S seconds with the best so far")
    add("--open", action="store_true", help="do not return to the start")
    add("--start", metavar="CITY", help="the label of the first city")
    add("--end", metavar="CITY", help="the label of the last city, with --open")
    add("--longest", action="store_true", help="find the longest route")
    add("--save", metavar="OUT", help="also write the route to a .csv or .tour file")


def _solve(arguments: argparse.Namespace) -> None:
    problem = read(load, arguments)
    method = arguments.method or (PENCIL if arguments.steps else "auto")
    if arguments.steps:
        route = _with_steps(problem, method, arguments)
    else:
        rules = {
            name: getattr(arguments, name) for name in ("start", "end", "longest", "time_limit")
        }
        if arguments.time_limit is None:  # It may run for long, so even a log is told how it goes.
            rules["progress"] = True
        route = best_route(problem, closed=not arguments.open, method=method, **rules)
    if arguments.json:
        print(json.dumps(_facts(route, method) | {"reading": problem.reading}, allow_nan=False))
    if not route.stops:
        raise InputError(" ".join([f"{method} found no route.", *route.notes]))
    if not arguments.json:
        say([*_lines(route), problem.reading])
    if arguments.save:
        save(route, arguments.save, overwrite=arguments.overwrite)


def _with_steps(problem: Problem, method: str, arguments: argparse.Namespace) -> Route:
    if arguments.open or arguments.end or arguments.longest:
        raise InputError(
            "--steps works on your own matrix, which --open, --end and --longest change."
        )
    [first] = problem.cities(arguments.start) if arguments.start else [0]
    result = solve(problem, method, arguments.time_limit, trace=True)
    write_steps(result, arguments)
    tour = result.tour or []
    start = tour.index(first) if tour else 0
    stops = tour[start:] + tour[:start]
    proved = result.status == "optimal"
    return Route(problem, stops, proved=proved, bound=result.lower_bound, notes=result.notes)


def _lines(route: Route) -> list[str]:
    proof = "yes" if route.proved else "no"
    if not route.proved and route.bound is not None:
        proof += f", but no route can beat {number(route.bound)}"
        proof += f" (gap {abs(1 - route.bound / route.length):.2%})" if route.length else ""
    length = f"{route.length:.15g}"
    return [f"Route: {route.route}", f"Length: {length}", f"Proved optimal: {proof}", *route.notes]


def _facts(route: Route, method: str) -> dict[str, object]:
    facts = {
        name: getattr(route, name) for name in ("closed", "length", "bound", "proved", "status")
    }
    return {"route": route.labels, **facts, "method": method, "notes": route.notes}
