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

# After any of these statuses, HiGHS has an answer for us. Any other means trouble.
SETTLED = ("kOptimal", "kInfeasible", "kObjectiveBound", "kIterationLimit")
BATCH = 2000  # Arcs whose coefficients are worked out together.
Entries = tuple[Matrix, ...]  # The row, column and value of each coefficient that is not 0.
ROWS, COLUMNS = 0, 1
SMALL = 8  # Fewer arcs cross a larger set's border than lie inside it, so its row counts those.
WHOLE = 1e-6  # A value this near to a whole number is taken for it.
ATTEMPTS = 6  # HiGHS is given this many tries at a relaxation, each with a coarser unit.
MOST_SETS_CACHED = 20_000  # Past this, the arrays that `inside` has made are thrown away.
DENSE_CITIES = 64  # Up to this size, a dense product of matrices is used instead of a sparse one.


class Programme:
    """The relaxation: use each arc from 0 to 1 times, at least cost, within the rules of the rows.

    Column k is the arc from `tails[k]` to `heads[k]`. Where costs are symmetric, one column stands
    for an arc and its reverse. The first rows fix the cities' `degrees`, and each later row is one
    of the `cuts`.

    `costs` are 0 or more. HiGHS is handed them in `unit`s that suit its tolerances, and capped at
    `dearest`. Our own copy of the rows is in `entries` and `limits`, to check its prices with.
    """

    def __init__(self, run: Run, costs: Matrix) -> None:
        self.run, self.costs, self.n = run, costs, run.n
        self.unit, self.dearest = 1.0, math.inf
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("simplex_scale_strategy", 0)  # This turns scaling off.
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # This is Devex pricing.
        # The first rows say that each city has two edges, or else one arc out and one arc in.
        self.degrees = np.full(self.n, 2.0) if run.symmetric else np.ones(2 * self.n)
        self.limits = self.degrees
        # The rows start with no coefficients, because there are no columns yet.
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
        """Work out the coefficients of these arcs in the rows of these cuts.

        An arc counts 1 for each of a cut's sets that holds both its ends. For a large set, that
        would make a long row. But each of its k cities meets two arcs, so it holds k arcs less half
        of those that cross its border. So there an arc counts -1/2 if it crosses the border, and
        `_row_limit` takes the k off the limit. In a parity cut, an odd arc counts 1 less.
        """
        # These tables have a row for each set, and a column for each city or for each arc.
        sets = [cities for cut in cuts for cities in cut.sets]
        inside = np.array([self.inside(cities) for cities in sets])
        holds = inside.take(tails, axis=1) & inside.take(heads, axis=1)
        is_large = np.array([[len(cities) > SMALL] for cities in sets])
        in_large = np.where(is_large, inside, 0)

        if len(sets) > len(
            cuts
        ):  # Add up the rows of each cut's sets, to leave a row for each cut.
            starts = np.cumsum([0] + [len(cut.sets) for cut in cuts])
            sets_of_cut = csr_array((np.ones(len(sets), np.int16), np.arange(len(sets)), starts))
            holds, in_large = sets_of_cut @ holds, sets_of_cut @ in_large

        # Counting in halves keeps the numbers whole. A large set gives an arc 2 - 1 - 1 = 0 halves
        # if it holds both ends, and -1 if it holds just one.
        halves = 2 * holds - in_large.take(tails, axis=1) - in_large.take(heads, axis=1)
        if any(cut.handle is not None for cut in cuts):
            handles = np.array([self.inside(cut.handle or frozenset()) for cut in cuts])
            is_odd = (holds + handles.take(tails, axis=1) + handles.take(heads, axis=1)) & 1
            is_parity_cut = np.array([[cut.handle is not None] for cut in cuts])
            halves -= np.where(is_parity_cut, 2 * is_odd, 0)
        row, column = np.divmod(np.flatnonzero(halves != 0), len(tails))
        return row, column, halves[row, column] / 2

    def _append(self, entries: Entries, *, first_row: int, first_column: int) -> None:
        """Add a block of coefficients to our copy, with its corner at this row and column."""
        old_rows, old_columns, old_values = self.entries
        rows, columns, values = entries
        self.entries = (
            np.concatenate([old_rows, rows + first_row]),
            np.concatenate([old_columns, columns + first_column]),
            np.concatenate([old_values, values]),
        )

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
        units_per_arc = 100 if self.run.integral and gap < 1e7 else 1e5
        if gap > 0:
            mean_arc = gap / self.n
            # The unit is a power of two, because dividing by one makes no rounding error.
            self.unit = 2.0 ** round(math.log2(mean_arc / units_per_arc))
        else:
            self.unit = 1.0
        self.dearest = 4 * gap if self.run.tour and gap > 0 else math.inf
        self._send_costs()

    def _send_costs(self) -> None:
        """Tell HiGHS the cost of every column again, after the unit or the cap has changed."""
        columns = np.arange(len(self.tails), dtype=np.int32)
        costs = self._costs_for_highs(self.tails, self.heads)
        self.highs.changeColsCost(len(columns), columns, costs)

    def _costs_for_highs(self, tails: Matrix, heads: Matrix) -> Matrix:
        return np.asarray(np.minimum(self.costs[tails, heads], self.dearest) / self.unit)

    def add_arcs(self, tails: Matrix, heads: Matrix) -> None:
        """Add a column for each of these arcs, both to our copy and to HiGHS."""
        count, first_column = len(tails), len(self.tails)
        first_entry = len(self.entries[ROWS])

        # Each arc has a 1 in the degree row of its tail, and a 1 in that of its head.
        head_rows = heads if self.run.symmetric else heads + self.n
        degree_rows = np.concatenate([tails, head_rows])
        degree_entries = degree_rows, np.tile(np.arange(count), 2), np.ones(2 * count)
        self._append(degree_entries, first_row=0, first_column=first_column)
        if self.cuts:
            for k in range(0, count, BATCH):
                batch = self._coefficients(self.cuts, tails[k : k + BATCH], heads[k : k + BATCH])
                self._append(batch, first_row=len(self.degrees), first_column=first_column + k)

        # HiGHS takes the new coefficients column by column.
        by_column = first_entry + np.argsort(self.entries[COLUMNS][first_entry:], kind="stable")
        row, column, value = (part[by_column] for part in self.entries)
        layout = _compressed(column - first_column, row, count)
        lower, upper = np.zeros(count), np.ones(count)
        self.highs.addCols(count, self._costs_for_highs(tails, heads), lower, upper, *layout, value)
        self.tails, self.heads = np.append(self.tails, tails), np.append(self.heads, heads)
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)

    def drop_arcs(self, dropped: Matrix) -> None:
        columns = dropped.nonzero()[0].astype(np.int32)
        self.highs.deleteCols(len(columns), columns)
        self._keep(COLUMNS, ~dropped)
        kept = ~dropped
        self.tails, self.heads = self.tails[kept], self.heads[kept]
        self.lower, self.upper = self.lower[kept], self.upper[kept]
        self.x, self.reduced = self.x[kept], self.reduced[kept]

    def add_cuts(self, cuts: list[Cut]) -> list[Cut]:
        """Add a row for each of these cuts that is new, and return the new ones."""
        known = set(self.cuts)
        cuts = [cut for cut in dict.fromkeys(cuts) if cut not in known]
        if cuts:
            row, column, value = entries = self._coefficients(cuts, self.tails, self.heads)
            limits = [_row_limit(cut) for cut in cuts]
            lower = np.full(len(cuts), -np.inf)
            self.highs.addRows(
                len(cuts), lower, limits, *_compressed(row, column, len(cuts)), value
            )
            self._append(entries, first_row=len(self.limits), first_column=0)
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
        if len(self._members) > MOST_SETS_CACHED:
            self._members.clear()

    def restrict(self, lower: Matrix, upper: Matrix) -> None:
        """Set the least and the most that each arc may be used. HiGHS is told only what changed."""
        changed = ((lower != self.lower) | (upper != self.upper)).nonzero()[0].astype(np.int32)
        self.highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self.lower, self.upper = lower, upper

    def optimise(self, pivots: int = 2**30) -> float:
        """Run HiGHS for at most so many `pivots`. Return its value, or inf if the rules cannot be met.

        The value is only an estimate. A proof must use the bound that `solve` returns.
        """
        highs, run = self.highs, self.run
        run.tick()
        highs.setOptionValue("simplex_iteration_limit", pivots)
        if run.deadline < math.inf:
            left = max(run.deadline - time.monotonic(), 0.0)
            # HiGHS counts its time limit over all of its runs, and not just this one.
            highs.setOptionValue("time_limit", highs.getRunTime() + left + 0.01)
        for _ in range(ATTEMPTS):
            highs.run()
            status = highs.getModelStatus().name
            if status in SETTLED:
                break
            run.tick()
            # Numerical trouble: the prices have grown too large for the unit. Start afresh.
            self.unit *= 256
            self._send_costs()
            highs.clearSolver()
        else:
            raise Stop(f"Stopped, as HiGHS could not solve a relaxation: {status[1:]}.")
        if status == "kInfeasible":
            return math.inf
        return float(highs.getObjectiveValue()) * self.unit

    def solve(self) -> float:
        """Leave the solution in `x` and its prices in `y` and `reduced`, and return a true bound.

        HiGHS's own value may be a little too high. But any prices for the rows give a true bound,
        however roughly HiGHS found them. It is each row's price times its limit, plus the least
        that the arcs can add at their reduced costs. So we take the prices and work that out here.
        """
        if self.optimise() == math.inf:
            return math.inf
        solution = self.highs.getSolution()
        self.x = np.array(solution.col_value, float)
        self.y = np.array(solution.row_dual, float) * self.unit
        # A cut is only an upper limit, so the bound holds only if its price is not positive.
        first_cut = len(self.degrees)
        self.y[first_cut:] = self.y[first_cut:].clip(max=0)

        row, column, value = self.entries
        paid = np.bincount(column, weights=self.y[row] * value, minlength=len(self.x))
        self.reduced = self.costs[self.tails, self.heads] - paid
        cheapest_use = np.where(self.reduced > 0, self.lower, self.upper)
        from_arcs = self.reduced @ cheapest_use
        from_rows = self.y @ self.limits
        rounding_error = 4e-15 * (np.abs(self.y) @ np.abs(self.limits) + abs(from_arcs))
        return float(from_rows + from_arcs - rounding_error)

    def _priced_sets(self) -> tuple[Matrix, Matrix, Matrix]:
        """Describe the sets of every cut whose price is not 0, in three arrays with a row for each set.

        The first marks the set's cities, the second is its cut's price, and the third says whether
        the set is large.
        """
        priced = zip(self.cuts, self.y[len(self.degrees) :].tolist(), strict=True)
        sets = [(cities, price) for cut, price in priced if price for cities in cut.sets]
        members = [self.inside(cities) for cities, _ in sets]
        inside = np.array(members, dtype=float).reshape(-1, self.n)
        return inside, np.array([price for _, price in sets]), inside.sum(axis=1) > SMALL

    def all_reduced_costs(self) -> Matrix:
        """Work out every arc's cost less the present prices, whether it is in the programme or not.

        This ignores handles, so it must not be used once there are parity cuts. Those come only
        with branching, when no more arcs can join.
        """
        n = self.n
        inside, prices, large = self._priced_sets()
        # A large set's row counts 1 for an arc inside it, less 1/2 for each end that is in the set.
        # Those halves depend on one city alone, so they are taken off that city's price.
        borders = np.where(large, prices, 0) @ inside / 2
        # With symmetric costs there are only n of these, so the first n are also the last n.
        city_prices = self.y[: len(self.degrees)]
        leaving, entering = city_prices[:n] - borders, city_prices[-n:] - borders
        # An arc pays for each set that holds both its ends, and for leaving and entering a city.
        # One product of matrices adds all of that up, for every arc at once.
        left = np.vstack([inside * prices[:, None], leaving, np.ones(n)]).T
        right = np.vstack([inside, np.ones(n), entering])
        paid = (csr_array(left) if n > DENSE_CITIES else left) @ right
        return np.asarray(np.subtract(self.costs, paid, out=paid))

    def less_city_prices(self) -> Matrix:
        """Take a price for each city off symmetric costs, which changes every tour by the same amount.

        Remote and central cities then look alike to a local search. A city's price is that of its
        own row, plus half the price of each small set that holds it.
        """
        inside, prices, large = self._priced_sets()
        city_prices = self.y[: self.n] + np.where(large, 0, prices) @ inside / 2
        return np.asarray(self.costs - (city_prices[:, None] + city_prices))

    @property
    def whole(self) -> bool:
        """Whether the solution uses every arc either fully or not at all."""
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
    """Describe where some coefficients lie, in the form that HiGHS takes for `count` new lines.

    The lines are rows or columns. `major` is each coefficient's line, and must be sorted. `minor`
    is its place along that line. Returns the number of coefficients, the index at which each line's
    coefficients start, and their places.
    """
    starts = np.searchsorted(major, np.arange(count))
    return len(major), starts.astype(np.int32), minor.astype(np.int32)
