"""Time one solver on one saved matrix, in a process of its own: `worker.py SOLVER FILE RUNS [LIMIT]`.

The peers' environment has no tspkit and ours has no peers, so each solver imports its own.
"""

import itertools
import json
import resource
import sys
import time
from typing import Any

import numpy as np

CAP = 120  # Seconds that CP-SAT may take.


def tspkit_auto(costs: Any, time_limit: float = 60) -> Any:
    # tspkit imports SciPy and HiGHS on first use, which could otherwise be in a timed run.
    import scipy.optimize  # noqa: F401

    import tspkit
    import tspkit.solver.cutting_planes

    result = tspkit.solve(costs, time_limit=time_limit, progress=False)
    return {"tour": result.tour, "proved": result.status == "optimal", "bound": result.lower_bound}


def fast_tsp(costs: Any, time_limit: float) -> Any:
    """It takes 16-bit costs, so larger ones are scaled down."""
    from fast_tsp import find_tour

    return {"tour": find_tour((costs * 65_535 // max(65_535, costs.max())).tolist(), time_limit)}


def lkh(costs: Any) -> Any:
    """One run. It multiplies costs by 100 in 32 bits, so large ones are scaled down."""
    import elkai

    rows = (costs * 1_000_000 // max(1_000_000, costs.max())).tolist()
    return {"tour": elkai.DistanceMatrix(rows).solve_tsp(runs=1)[:-1]}


def tspkit_ranking(costs: Any) -> Any:
    import tspkit

    return {"costs": [a.cost for a in itertools.islice(tspkit.rank_assignments(costs), 100)]}


def scipy_assignment(costs: Any) -> Any:
    from scipy.optimize import linear_sum_assignment

    allowed = costs.astype(float)
    np.fill_diagonal(allowed, np.inf)
    return {"bound": allowed[linear_sum_assignment(allowed)].sum()}


def cp_sat(costs: Any) -> Any:
    from ortools.sat.python import cp_model

    model, n = cp_model.CpModel(), len(costs)
    used = {(i, j): model.new_bool_var("") for i in range(n) for j in range(n) if i != j}
    model.add_circuit([(i, j, variable) for (i, j), variable in used.items()])
    model.minimize(
        cp_model.LinearExpr.weighted_sum(list(used.values()), [int(costs[a]) for a in used])
    )
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds = CAP
    status = solver.solve(model)
    successor = {i: j for (i, j), variable in used.items() if solver.boolean_value(variable)}
    tour = [0]
    while len(tour) < n:
        tour.append(successor[tour[-1]])
    return {"tour": tour, "proved": status == cp_model.OPTIMAL}


def python_tsp(costs: Any) -> Any:
    from python_tsp.exact import solve_tsp_branch_and_bound

    return {"tour": list(map(int, solve_tsp_branch_and_bound(costs)[0])), "proved": True}


def munkres_k_best(costs: Any) -> Any:
    import munkres

    return {"costs": [float(found.total) for found in munkres.k_best(costs.tolist(), 100)]}


if __name__ == "__main__":
    solver, matrix = globals()[sys.argv[1]], np.load(sys.argv[2])
    limit, few = [float(x) for x in sys.argv[4:]], matrix[:13, :13]
    solver((few + few.T if "auto" in sys.argv[1] else few[:5, :5]).copy(), *limit)  # Imports.
    seconds = []
    for _ in range(int(sys.argv[3])):
        copy, start = matrix.copy(), time.perf_counter()
        answer = solver(copy, *limit)
        seconds.append(time.perf_counter() - start)
        if seconds[-1] >= CAP or limit and seconds[-1] > 4:
            break
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 2 ** (20 if sys.platform == "darwin" else 10)
    print(json.dumps(answer | {"seconds": float(np.median(seconds)), "megabytes": megabytes}))
