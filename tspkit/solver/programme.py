"""The linear programme of a TSP in HiGHS: a column for each arc in play, a row for each rule."""

import math
import time
from itertools import compress

import highspy
import numpy as np
from scipy.sparse import csr_array

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Stop
from tspkit.solver.separation import MARGIN, Cut, Graph

SETTLED = ("kOptimal", "kInfeasible", "kObjectiveBound", "kIterationLimit")
BATCH = 2000  # Arcs whose coefficients are worked out together.
Entries = tuple[Matrix, ...]  # The row, column and value of each coefficient that is not 0.
ROWS, COLUMNS = 0, 1
SMALL = 8  # Fewer arcs cross a larger set's border than lie inside it, so its row counts those.
WHOLE = 1e-6  # A value this near to a whole number is taken for it.


class Programme:
    """Where costs are symmetric, one column stands for an arc and its reverse.

    `costs` are 0 or more. HiGHS is handed them in `unit`s that suit its tolerances. Our own copy of
    the rows is in `entries` and `limits`, to check its prices with.
    """

    def __init__(self, run: Run, costs: Matrix) -> None:
        self.run, self.costs, self.n = run, costs, run.n
        self.unit, self.dearest = 1.0, math.inf
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("simplex_scale_strategy", 0)
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        # The first rows say that each city has two edges, or else one arc out and one arc in.
        self.degrees = np.full(self.n, 2.0) if run.symmetric else np.ones(2 * self.n)
        self.limits = self.degrees
        nothing = np.zeros(len(self.degrees), dtype=np.int32)
        self.highs.addRows(len(nothing), self.degrees, self.degrees, 0, nothing, nothing, [])
        self.tails = self.heads = np.zeros(0, dtype=np.intp)
        self.lower = self.upper = np.zeros(0)  # The least and the most that each arc may be used.
        self.x = self.reduced = np.zeros(0)  # Each arc's use and reduced cost in the last solution.
        self.y = np.zeros(0)  # Each row's price.
        self.entries: Entries = np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp), np.zeros(0)
        self.cuts: list[Cut] = []
        self._members: dict[frozenset[int], Matrix] = {}

    def inside(self, cities: frozenset[int]) -> Matrix:
        """For each city, 1 if it is one of these and 0 if not."""
        if cities not in self._members:
            self._members[cities] = np.zeros(self.n, dtype=np.int8)
            self._members[cities][list(cities)] = 1
        return self._members[cities]

    def _coefficients(self, cuts: list[Cut], tails: Matrix, heads: Matrix) -> Entries:
        """The coefficients of these arcs in the rows of these cuts.

        A small set's row counts the arcs inside it. A large set's row would be too long that way. But
        k cities hold k arcs, less half of those that cross their border, so it counts those.
        """
        sets = [cities for cut in cuts for cities in cut.sets]
        inside = np.array([self.inside(cities) for cities in sets])
        holds = inside.take(tails, 1) & inside.take(heads, 1)
        large = np.array([[len(cities) > SMALL] for cities in sets])
        ends = np.where(large, inside, 0)
        if len(sets) > len(cuts):  # Add up each cut's sets.
            starts = np.cumsum([0] + [len(cut.sets) for cut in cuts])
            owner = csr_array((np.ones(len(sets), np.int16), np.arange(len(sets)), starts))
            holds, ends = owner @ holds, owner @ ends
        halves = 2 * holds - ends.take(tails, 1) - ends.take(heads, 1)
        if any(cut.handle is not None for cut in cuts):
            handles = np.array([self.inside(cut.handle or frozenset()) for cut in cuts])
            odd = (holds + handles.take(tails, 1) + handles.take(heads, 1)) & 1
            is_parity_cut = np.array([[cut.handle is not None] for cut in cuts])
            halves -= np.where(is_parity_cut, 2 * odd, 0)
        row, column = np.divmod(np.flatnonzero(halves != 0), len(tails))
        return row, column, halves[row, column] / 2

    def _append(self, entries: Entries, row: int, column: int) -> None:
        """Add a block of coefficients to our copy, with its corner at this row and column."""
        shifted = entries[0] + row, entries[1] + column, entries[2]
        self.entries = tuple(map(np.concatenate, zip(self.entries, shifted, strict=True)))

    def _keep(self, axis: int, kept: Matrix) -> None:
        """Keep only the marked ROWS or COLUMNS of our copy, and number them afresh."""
        surviving = kept[self.entries[axis]]
        entries = [part[surviving] for part in self.entries]
        new_number = kept.cumsum() - 1
        entries[axis] = new_number[entries[axis]]
        self.entries = tuple(entries)

    def rescale(self, gap: float) -> None:
        """Choose the unit of cost to suit tours that cost about `gap`.

        An arc that costs several times as much is in no good tour, so HiGHS is told a capped cost.
        """
        steps = 100 if self.run.integral and gap < 1e7 else 1e5  # In the mean arc of a tour.
        self.unit = 2.0 ** round(math.log2(gap / self.n / steps)) if gap > 0 else 1.0
        self.dearest = 4 * gap if self.run.tour and gap > 0 else math.inf
        columns = np.arange(len(self.tails), dtype=np.int32)
        self.highs.changeColsCost(len(columns), columns, self._prices(self.tails, self.heads))

    def _prices(self, tails: Matrix, heads: Matrix) -> Matrix:
        return np.asarray(np.minimum(self.costs[tails, heads], self.dearest) / self.unit)

    def add_arcs(self, tails: Matrix, heads: Matrix) -> None:
        count, first = len(tails), len(self.tails)
        ends = np.concatenate([tails, heads if self.run.symmetric else heads + self.n])
        old = len(self.entries[0])
        self._append((ends, np.tile(np.arange(count), 2), np.ones(2 * count)), 0, first)
        if self.cuts:
            for k in range(0, count, BATCH):
                batch = self._coefficients(self.cuts, tails[k : k + BATCH], heads[k : k + BATCH])
                self._append(batch, len(self.degrees), first + k)
        # HiGHS takes the new coefficients column by column.
        order = old + np.argsort(self.entries[1][old:], kind="stable")
        row, column, value = (part[order] for part in self.entries)
        zeros, ones = np.zeros(count), np.ones(count)
        entries = _compressed(column - first, row, count)
        self.highs.addCols(count, self._prices(tails, heads), zeros, ones, *entries, value)
        self.tails, self.heads = np.append(self.tails, tails), np.append(self.heads, heads)
        self.lower, self.upper = np.append(self.lower, zeros), np.append(self.upper, ones)

    def drop_arcs(self, dropped: Matrix) -> None:
        columns = dropped.nonzero()[0].astype(np.int32)
        self.highs.deleteCols(len(columns), columns)
        self._keep(COLUMNS, ~dropped)
        kept = ~dropped
        self.tails, self.heads = self.tails[kept], self.heads[kept]
        self.lower, self.upper = self.lower[kept], self.upper[kept]
        self.x, self.reduced = self.x[kept], self.reduced[kept]

    def add_cuts(self, cuts: list[Cut]) -> list[Cut]:
        """Add those that are new, and return them."""
        known = set(self.cuts)
        cuts = [cut for cut in dict.fromkeys(cuts) if cut not in known]
        if cuts:
            row, column, value = entries = self._coefficients(cuts, self.tails, self.heads)
            limits = [_row_limit(cut) for cut in cuts]
            lower = np.full(len(cuts), -np.inf)
            self.highs.addRows(
                len(cuts), lower, limits, *_compressed(row, column, len(cuts)), value
            )
            self._append(entries, len(self.limits), 0)
            self.cuts, self.limits = self.cuts + cuts, np.append(self.limits, limits)
        return cuts

    def drop_slack_cuts(self) -> None:
        """Rows that do not bind only slow the simplex down. They are found again if needed."""
        kept = np.array(self.highs.getSolution().row_value) >= self.limits - MARGIN
        kept[: len(self.degrees)] = True
        self.highs.deleteRows(int((~kept).sum()), np.flatnonzero(~kept).astype(np.int32))
        self._keep(ROWS, kept)
        self.cuts = list(compress(self.cuts, kept[len(self.degrees) :]))
        self.limits, self.y = self.limits[kept], self.y[kept]
        if len(self._members) > 20_000:
            self._members.clear()

    def restrict(self, lower: Matrix, upper: Matrix) -> None:
        changed = ((lower != self.lower) | (upper != self.upper)).nonzero()[0].astype(np.int32)
        self.highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self.lower, self.upper = lower, upper

    def optimise(self, pivots: int = 2**30) -> float:
        """HiGHS's value, or inf if the rules cannot be met. Only `bound` is trusted in a proof."""
        highs, run = self.highs, self.run
        run.tick()
        highs.setOptionValue("simplex_iteration_limit", pivots)
        if run.deadline < math.inf:
            left = max(run.deadline - time.monotonic(), 0.0)
            highs.setOptionValue("time_limit", highs.getRunTime() + left + 0.01)
        for _ in range(6):
            highs.run()
            status = highs.getModelStatus().name
            if status in SETTLED:
                break
            run.tick()
            # Numerical trouble: the prices have grown too large for the unit. Start afresh.
            self.unit *= 256
            columns = np.arange(len(self.tails), dtype=np.int32)
            highs.changeColsCost(len(columns), columns, self._prices(self.tails, self.heads))
            highs.clearSolver()
        else:
            raise Stop(f"Stopped, as HiGHS could not solve a relaxation: {status[1:]}.")
        if status == "kInfeasible":
            return math.inf
        return float(highs.getObjectiveValue()) * self.unit

    def solve(self) -> float:
        """Leave the solution in `x` and its prices in `y` and `reduced`, and return a true bound.

        Any row prices give one, however roughly HiGHS found them. The rest is worked out here.
        """
        if self.optimise() == math.inf:
            return math.inf
        solution, (row, column, value) = self.highs.getSolution(), self.entries
        self.x = np.array(solution.col_value, float)
        self.y = np.array(solution.row_dual, float) * self.unit
        self.y[len(self.degrees) :] = self.y[len(self.degrees) :].clip(max=0)
        paid = np.bincount(column, self.y[row] * value, len(self.x))
        self.reduced = self.costs[self.tails, self.heads] - paid
        from_arcs = self.reduced @ np.where(self.reduced > 0, self.lower, self.upper)
        rounding = 4e-15 * (np.abs(self.y) @ np.abs(self.limits) + abs(from_arcs))
        return float(self.y @ self.limits + from_arcs - rounding)

    def _priced_sets(self) -> tuple[Matrix, Matrix, Matrix]:
        """Of the cuts that have a price: each set's cities, that price, and whether the set is large."""
        priced = zip(self.cuts, self.y[len(self.degrees) :].tolist(), strict=True)
        sets = [(cities, price) for cut, price in priced if price for cities in cut.sets]
        members = [self.inside(cities) for cities, _ in sets]
        inside = np.array(members, dtype=float).reshape(-1, self.n)
        return inside, np.array([price for _, price in sets]), inside.sum(axis=1) > SMALL

    def all_reduced_costs(self) -> Matrix:
        """Every arc's cost less the present prices, in play or not. It knows no parity cuts."""
        n, (inside, prices, large) = self.n, self._priced_sets()
        borders = np.where(large, prices, 0) @ inside / 2
        city_prices = self.y[: len(self.degrees)]
        leaving, entering = city_prices[:n] - borders, city_prices[-n:] - borders
        # An arc pays for each set that holds both its ends, and for leaving and entering a city.
        # One product of matrices adds all of that up, for every arc at once.
        left = np.vstack([inside * prices[:, None], leaving, np.ones(n)]).T
        right = np.vstack([inside, np.ones(n), entering])
        paid = (csr_array(left) if n > 64 else left) @ right
        return np.asarray(np.subtract(self.costs, paid, out=paid))

    def less_city_prices(self) -> Matrix:
        """Symmetric costs under which near and far cities look alike to a local search."""
        inside, prices, large = self._priced_sets()
        own = self.y[: self.n] + np.where(large, 0, prices) @ inside / 2
        return np.asarray(self.costs - (own[:, None] + own))

    @property
    def whole(self) -> bool:
        return bool((np.abs(self.x - 0.5) > 0.5 - WHOLE).all())

    def support(self) -> Graph:
        """The arcs in use, with each one's two directions added together."""
        used = (self.x > 1e-7).nonzero()[0]
        graph: Graph = {city: {} for city in range(self.n)}
        tails, heads = self.tails[used].tolist(), self.heads[used].tolist()
        for a, b, weight in zip(tails, heads, self.x[used].tolist(), strict=True):
            graph[a][b] = graph[b][a] = graph[a].get(b, 0.0) + weight
        return graph


def _row_limit(cut: Cut) -> float:
    """The cut's limit, once its large sets are counted by their borders."""
    return float(cut.limit - sum(len(cities) for cities in cut.sets if len(cities) > SMALL))


def _compressed(major: Matrix, minor: Matrix, count: int) -> tuple[int, Matrix, Matrix]:
    """Sorted entries in the form that HiGHS takes."""
    starts = np.searchsorted(major, np.arange(count))
    return len(major), starts.astype(np.int32), minor.astype(np.int32)
