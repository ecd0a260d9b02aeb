"""The way in to the cutting planes, which need HiGHS and SciPy and are imported on first use."""

from tspkit.core.libraries import installed, require
from tspkit.core.run import Run, Steps
from tspkit.solver.held_karp import held_karp
from tspkit.solver.stand_ins import shrinking_stand_ins

LIBRARIES = ("highspy", "scipy")


def can_cut() -> bool:
    return installed(*LIBRARIES)


@shrinking_stand_ins
def cutting_planes(run: Run) -> Steps[None]:
    """Exact. `details["rounds"]` has the lower bound after each round of cuts."""
    require(*LIBRARIES, purpose="The method cutting-planes")
    from tspkit.solver.cutting_planes import branch_and_cut

    if run.n > 2:
        yield from branch_and_cut(run, for_reader=True)
    else:
        yield from held_karp(run)
