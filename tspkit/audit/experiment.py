"""Run methods on many seeded problems, here or on an executor."""

import pickle
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import BrokenExecutor, Executor
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from tspkit.api.progress import StatusLine
from tspkit.audit.families import FAMILIES, random_problem, whole
from tspkit.audit.scores import Study, Trial
from tspkit.audit.trials import Goal, Subject, attempt, check_subject, label, optimum
from tspkit.core.errors import InputError

BATCH = 25  # Problems to a task: enough to outweigh the cost of sending it.
USE_A_FILE = "Define it at the top level of a .py file and import it, or leave out the executor."


class Batch(NamedTuple):
    """The problems that one worker takes at a time."""

    family: str
    n: int
    seeds: range


def study(
    methods: Subject | Iterable[Subject] | Mapping[str, Subject],
    families: str | Iterable[str] = tuple(FAMILIES),
    sizes: int | Iterable[int] = (4, 6, 8),
    count: int = 100,
    seed: int = 0,
    *,
    goal: Goal = "tour",
    executor: Executor | None = None,
    progress: bool | None = None,
) -> Study:
    """Score methods against the proved optimum on `count` problems of each family and size.

    A method is a name, or a function from a Problem to a tour, a Result or None. A dict gives
    them labels. With goal="assignment" a function returns each city's successor, and is held to
    the best assignment. Every method sees the problems numbered from `seed`, on any executor.

    >>> study("held-karp", "map", sizes=5, count=10)
    held-karp: optimal on 10 of 10 (95% interval 72.2% to 100.0%)
    """
    subjects = _labelled(methods, goal)
    families = _listed("families", families)
    sizes = _listed("sizes", sizes)
    count = whole("count", count, least=1)
    seed = whole("seed", seed, least=0)
    for family, n in product(families, sizes):
        random_problem(family, n)  # Refuse a bad name or size before the long run begins.
    families = list(dict.fromkeys(families))  # Drop repeats, but keep the order.
    sizes = sorted({int(n) for n in sizes})
    _check_executor(executor, subjects)

    seeds = range(seed, seed + count)
    batches = [
        Batch(family, n, seeds[start : start + BATCH])
        for family, n in product(families, sizes)
        for start in range(0, count, BATCH)
    ]
    trials: dict[str, list[Trial]] = {name: [] for name in subjects}
    done, total = 0, count * len(families) * len(sizes)
    work = partial(_run_batch, subjects, goal)
    try:
        with StatusLine(progress) as line:
            results = map(work, batches) if executor is None else executor.map(work, batches)
            for batch, result in zip(batches, results, strict=True):
                for name in subjects:
                    trials[name] += result[name]
                done += len(batch.seeds)
                line.write(f"{done:,} of {total:,} problems: {batch.family}, {batch.n} cities")
    except BrokenExecutor as error:
        raise InputError(
            'A worker died. A script must start a process pool under `if __name__ == "__main__"`, '
            f"and the workers must be able to import your function. {USE_A_FILE}"
        ) from error
    return Study(goal, families, sizes, trials)


def _run_batch(subjects: Mapping[str, Subject], goal: Goal, batch: Batch) -> dict[str, list[Trial]]:
    """Prove the optimum of each problem in the batch, and try every method on it."""
    trials: dict[str, list[Trial]] = {name: [] for name in subjects}
    for seed in batch.seeds:
        problem = random_problem(batch.family, batch.n, seed)
        best = optimum(problem, goal)
        for name, method in subjects.items():
            if method == "christofides" and batch.family not in ("symmetric", "map"):
                continue
            outcome = attempt(method, problem, goal)
            trials[name].append(Trial(batch.family, batch.n, seed, best, outcome))
    return trials


def _listed(name: str, value: Any) -> list[Any]:
    """The argument called `name` as a list, whether it was one item or several."""
    several = isinstance(value, Iterable) and not isinstance(value, str)
    items = list(value) if several else [value]
    if not items:
        raise InputError(f"{name} is empty.")
    return items


def _labelled(methods: Any, goal: Goal) -> dict[str, Subject]:
    """Check the methods, and return them under the labels that the results will use."""
    if isinstance(methods, Mapping):
        given = _listed("methods", methods.values())
        labels = [str(key) for key in methods]
    else:
        given = _listed("methods", methods)
        labels = [label(method) for method in given]
    for method in given:
        check_subject(method, goal)
    for name in labels:
        if labels.count(name) > 1:
            raise InputError(f"Two methods are called {name!r}. Pass a dict of label: method.")
    return dict(zip(labels, given, strict=True))


def _check_executor(executor: Any, subjects: Mapping[str, Subject]) -> None:
    """Raise InputError if this is no executor, or if it cannot be sent one of the methods."""
    if executor is None:
        return
    if isinstance(executor, type) or not hasattr(executor, "map"):
        raise InputError(f"executor must be one such as ProcessPoolExecutor(2), not {executor!r}.")
    # This module is slow to import, and is already loaded if anyone has made a process pool.
    pools = sys.modules.get("concurrent.futures.process")
    if pools and isinstance(executor, pools.ProcessPoolExecutor):
        for name, method in subjects.items():
            if not _can_be_sent(method):
                raise InputError(f"A process pool cannot be sent {name!r}. {USE_A_FILE}")


def _can_be_sent(method: Subject) -> bool:
    """Whether another process can find this method. Functions are sent by name.

    A worker cannot import a function from a notebook. A forked worker may know its name, but
    perhaps as an older version of the function, so we refuse that too.
    """
    try:
        pickled = pickle.dumps(method)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    main_is_a_script = hasattr(sys.modules["__main__"], "__file__")
    return main_is_a_script or b"__main__" not in pickled
