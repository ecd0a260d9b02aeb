"""The stand-in for SciPy's assignment must choose as SciPy does, or lessons would show other steps."""

import pytest
from kinds import KINDS, random_costs
from scipy.optimize import linear_sum_assignment

from tspkit import InfeasibleError
from tspkit.core.assignment import by_shortest_paths


@pytest.mark.parametrize("kind", KINDS)
def test_it_chooses_the_same_of_tied_assignments(kind):
    for seed in range(60):
        rows = 1 + seed % 12
        costs = random_costs(kind, rows, seed, columns=rows + seed % 3)
        try:
            _, columns = linear_sum_assignment(costs)
        except ValueError:
            with pytest.raises(InfeasibleError):
                by_shortest_paths(costs)
        else:
            assert by_shortest_paths(costs) == columns.tolist()
