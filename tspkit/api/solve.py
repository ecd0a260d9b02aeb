"""Running a method by name, and checking what it gives back."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, Literal, TypeVar

import numpy as np

from tspkit.api.progress import Progress
from tspkit.api.table import ASSIGNMENT_METHODS, METHODS, TOUR_METHODS, Method
from tspkit.core.costs import Matrix
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.reduction import reduction_bound
from tspkit.core.results import Assignment, Result
from tspkit.core.run import Run, Stop
from tspkit.core.text import listing
from tspkit.core.tours import tour_arcs
from tspkit.files.load import problem_from, table_from
from tspkit.files.options import READING
from tspkit.papers.nearest_neighbour import nearest_cities

Answer = TypeVar("Answer", Result, Assignment)


def solve(
    problem: Any,
    method: str = "auto",
    time_limit: float | None = None,
    trace: bool = False,
    *,
    ties: Sequence[int] = (),
    progress: bool | Progress | None = None,
    **options: Any,
) -> Result:
    """Find a tour of a Problem, a square matrix, a frame or a file's path.

    At `time_limit` seconds, or when interrupted, an exact method returns its best tour and a true
    bound. `trace` keeps the steps. `ties[k]` is the option to take at the k-th tie that a paper
    leaves open. `progress` shows bound, tour and gap on a long run; by default only in a notebook
    or terminal. Other options go to the method.

    >>> solve([[None, 1, 5], [4, None, 2], [3, 6, None]])
    <auto: optimal, length 6, 1 → 2 → 3 → 1>
    """
    problem = problem_from(problem)
    chosen = _look_up(TOUR_METHODS, method, problem.n, options)
    run = Run(problem, trace=trace, time_limit=_seconds(time_limit), ties=_ties(ties))
    run.watcher = watcher = progress if isinstance(progress, Progress) else Progress(progress)
    try:
        with watcher:
            if problem.n == 1:
                run.offer([0])
                run.exhausted()
            else:
                if chosen.exact:
                    _check_connected(problem)
                run.follow(chosen.steps(run, **options))
    except InfeasibleError as proof:
        if chosen.exact:
            raise
        run.notes.append(str(proof))
    except (Stop, KeyboardInterrupt) as stop:
        if isinstance(stop, KeyboardInterrupt):
            if not chosen.exact:
                raise
            run.details["interrupted"] = True
        run.notes.append(str(stop) or "Interrupted.")
        if chosen.exact:
            _make_do(run)
    return _result(run, problem, method)


def _result(run: Run, problem: Problem, method: str) -> Result:
    """What the run found. The tour is checked and added up again, whatever the method said."""
    length = None if run.tour is None else problem.length(run.tour)
    bound = float(min(run.bound, run.length))
    lower_bound = bound if math.isfinite(bound) else None
    status: Literal["optimal", "feasible", "no tour"]
    if run.proved:
        status, lower_bound = "optimal", length
    elif run.tour:
        status = "feasible"
    else:
        status = "no tour"
    return Result(
        problem=problem,
        tour=run.tour,
        length=length,
        lower_bound=lower_bound,
        status=status,
        arcs=tour_arcs(run.tour) if run.tour else sorted(run.arcs),
        **_work(run, method),
    )


def proved_optimum(problem: Problem, **options: Any) -> tuple[list[int], float]:
    """An optimal tour and its length, for work that cannot go on without the proof."""
    best = solve(problem, **options)
    if best.details.get("interrupted"):
        raise KeyboardInterrupt
    if best.status != "optimal" or best.tour is None or best.length is None:
        raise InputError(f"No tour could be proved optimal. {' '.join(best.notes)}")
    return best.tour, best.length


def assign(
    matrix: Any,
    method: str = "hungarian",
    maximize: bool = False,
    trace: bool = False,
    *,
    ties: Sequence[int] = (),
    **options: Any,
) -> Assignment:
    """Pair rows with columns, at least cost or, with `maximize`, most profit.

    It takes a matrix, a frame or a file's path, square or oblong. None or inf forbids a cell. A
    Problem's diagonal is forbidden; any other is real. `named_pairs` has the answer by name. The
    other arguments are those of `solve`, and of `load`.

    >>> assign([[4, 1, 3], [2, None, 5]])
    <hungarian: optimal, cost 3, pairs [(0, 1), (1, 0)]>
    """
    reading_options = {name: options.pop(name) for name in READING if name in options}
    source = table_from(matrix, **reading_options)
    run = Run(source, trace=trace, ties=_ties(ties), maximize=maximize, goal="assignment")
    chosen = _look_up(ASSIGNMENT_METHODS, method, max(run.costs.shape), options)
    try:
        run.follow(chosen.steps(run, **options))
    except (InfeasibleError, Stop) as end:
        if chosen.exact:
            raise
        run.notes.append(str(end))
    cost = run.cost(run.arcs)
    complete = len(run.arcs) == min(run.costs.shape) and cost < math.inf
    status: Literal["optimal", "feasible"] = "optimal" if chosen.exact else "feasible"
    return Assignment(
        pairs=sorted(run.arcs),
        cost=cost if complete else None,
        status=status if complete else "no assignment",
        problem=run.problem,
        table=run.table,
        maximize=bool(maximize),
        **_work(run, method),
    )


def every_tie(
    function: Callable[..., Answer], *arguments: Any, limit: int = 10_000, **options: Any
) -> Iterator[Answer]:
    """Call `solve` or `assign` once for each way to break the ties that a paper leaves open.

    Raises InputError after `limit` ways if there are more, so that a part is never mistaken for
    the whole.

    >>> [each.pairs for each in every_tie(assign, [[1, 1], [1, 1]], "ones")]
    [[(0, 0), (1, 1)], [(0, 1), (1, 0)]]
    """
    wanted: list[int] = []
    for _ in range(limit):
        answer = function(*arguments, ties=wanted, **options)
        yield answer
        # As on an odometer: move on the last tie that has an option left, and reset the later ones.
        ties = list(answer.ties)
        while ties and ties[-1].taken + 1 == len(ties[-1].options):
            ties.pop()
        if not ties:
            return
        wanted = [tie.taken for tie in ties[:-1]] + [ties[-1].taken + 1]
    raise InputError(f"There are more than {limit:,} ways to break the ties. Raise `limit`.")


def _work(run: Run, method: str) -> dict[str, Any]:
    """The fields that a Result and an Assignment have in common."""
    return {
        "method": method,
        "steps": run.steps,
        "ties": run.ties,
        "notes": run.notes,
        "details": run.details,
    }


def _look_up(table: Mapping[str, Method], name: str, n: int, options: Mapping[str, Any]) -> Method:
    """Return the named method, or raise InputError if it cannot take n cities and these options."""
    if not isinstance(name, str) or name not in table:
        if str(name) in METHODS:
            if name in TOUR_METHODS:
                what, function = "a tour", "solve"
            else:
                what, function = "an assignment", "assign"
            raise InputError(f"{name} finds {what}. Use tspkit.{function}(..., method={name!r}).")
        raise InputError(f"Unknown method {name!r}. Choose from {', '.join(table)}.")
    method = table[name]
    if method.most_cities and n > method.most_cities:
        default_method = next(iter(table))
        raise InputError(
            f"{name} is limited to {method.most_cities} cities, and this problem has {n}. "
            f"Use method={default_method!r}."
        )
    known = [each.name for each in method.options]
    for option, value in options.items():
        if option not in known:
            raise InputError(f"{name} has no option {option!r}. It has {listing(known) or 'none'}.")
        if option in method.readings and value not in method.readings[option]:
            choices = ", ".join(map(repr, method.readings[option]))
            raise InputError(f"{option} must be one of {choices}, not {value!r}.")
    return method


def _seconds(time_limit: Any) -> float | None:
    if time_limit is None:
        return None
    if not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise InputError(f"time_limit must be seconds, zero or more, not {time_limit!r}.")
    return float(time_limit)


def _ties(ties: Any) -> Sequence[int]:
    if not isinstance(ties, Sequence) or any(not isinstance(k, Integral) or k < 0 for k in ties):
        raise InputError(f"ties must list options counted from 0, such as [1, 0], not {ties!r}.")
    return ties


def _check_connected(problem: Problem) -> None:
    """Raise InfeasibleError if the allowed arcs do not lead from every city to every other.

    A search would take for ever to find out that two groups of cities never meet.
    """
    allowed = problem.costs < np.inf
    if np.count_nonzero(allowed) == problem.n * (problem.n - 1):
        return
    there_and_back = _reachable(allowed) & _reachable(allowed.T)
    if not there_and_back.all():
        a, b = problem.labels[0], problem.labels[int(there_and_back.argmin())]
        raise InfeasibleError(f"No tour exists: no allowed arcs lead from {a} to {b} and back.")


def _reachable(allowed: Matrix) -> Matrix:
    """For each city, whether allowed arcs lead to it from the first city."""
    reached = np.arange(len(allowed)) == 0
    newly = reached.copy()
    while newly.any():
        newly = allowed[newly].any(axis=0) & ~reached
        reached |= newly
    return np.asarray(reached)


def _make_do(run: Run) -> None:
    """Give an exact method that was stopped early a tour and a bound that take no time to find."""
    if run.tour is None:
        path = list(nearest_cities(run.costs))
        if len(path) == run.n:
            run.offer(path)
    if run.bound == -math.inf:
        run.raise_bound(reduction_bound(run.costs))
