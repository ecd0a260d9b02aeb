"""A subset of the assignments: those that keep some arcs, and lack others."""

from tspkit.core.costs import Arc


class Subset:
    """The assignments of `parent` that contain `arcs[:k]` and `also`, but not `arcs[k]`.

    With `one_way`, the reverse of each of `arcs[:k]` is banned as well. Until the subset is
    solved, `cost` is only a lower bound. It holds lists of n numbers, and never a matrix.
    """

    # These are set once it is solved.
    successor: list[int]  # Each row's column in its cheapest assignment.
    predecessor: list[int]  # Each column's row.
    u: list[float]  # The prices of its rows and columns, beyond those of the root.
    v: list[float]
    forced: dict[int, int]  # All the rules, inherited ones included, by row.
    banned: dict[int, tuple[int, ...]]
    loops: list[list[int]]

    def __init__(
        self,
        parent: "Subset | None",
        cost: float,
        arcs: tuple[Arc, ...] = (),
        k: int = 0,
        *,
        one_way: bool = False,
        also: tuple[Arc, ...] = (),
    ) -> None:
        """Make child number `k`, counting from 0, of a parent that is split on `arcs`.

        For example, a split on the arcs (a, b, c) has three children. Child 0 bans a, child 1
        forces a and bans b, and child 2 forces a and b and bans c. The root has no parent or arcs.
        """
        self.parent = parent
        self.cost = cost
        self.arcs = arcs
        self.k = k
        self.one_way = one_way  # Whether the reverses of `arcs[:k]` are banned too.
        self.also = also  # These arcs are forced as well as `arcs[:k]`.
        self.number = 0  # The frontier sets this later. It is the 3 in the name Y(3).
        self.solved = False

    @property
    def name(self) -> str:
        return f"Y({self.number})" if self.number else "Y"

    def new_rules(self) -> tuple[tuple[Arc, ...], tuple[Arc, ...]]:
        """The arcs that this subset forces and bans, beyond its parent's."""
        forced = self.arcs[: self.k]
        banned = self.arcs[self.k : self.k + 1]  # This holds one arc, or none for the root.
        if self.one_way:  # In a two-city loop, the forced arc's reverse is the banned arc already.
            banned += tuple((j, i) for i, j in forced if (j, i) != banned[0])
        return forced + self.also, banned

    def forget_solution(self) -> None:
        """Go back to being unsolved, and free the memory of the lists."""
        self.solved = False
        del self.successor, self.predecessor, self.u, self.v, self.forced, self.banned

    def free_arcs(self, rows: range | list[int]) -> list[Arc]:
        """The arcs of its cheapest assignment, in these rows, that no rule forces."""
        return [(i, self.successor[i]) for i in rows if i not in self.forced]
