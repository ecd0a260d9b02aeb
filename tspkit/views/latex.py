"""LaTeX for an exam paper, or for its model answer."""

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step, Tableau
from tspkit.core.table import Table
from tspkit.views.steps import on_costs
from tspkit.views.tabular import tabular


def latex(thing: Tableau | Step | Problem | Table | Result | Assignment) -> str:
    r"""A `tabular` of a tableau, a step's tableau or a problem's costs. It needs no package.

    Assigned cells are boxed, ringed ones underlined and crossed ones followed by ×. A covered line has
    an arrow at its label, a ticked one a tick, and one that is out of play has its label in brackets.
    A result that was found with `trace=True` gives its whole working, with any tree.

    >>> print(latex(Problem([[None, 2], [3, None]], ["A&B", "C"])))
    \begin{tabular}{r|cc}
     & A\&B & C \\
    \hline
    A\&B & $\infty$ & 2 \\
    C & 3 & $\infty$ \\
    \end{tabular}
    """
    if isinstance(thing, Result | Assignment):
        from tspkit.views.working.as_latex import working_as_latex

        if not thing.steps:
            raise InputError("This result has no steps to write out. Ask for them with trace=True.")
        return working_as_latex(thing)
    step = on_costs(thing) if isinstance(thing, Problem | Table) else thing
    tableau = step.tableau if isinstance(step, Step) else step
    if not isinstance(tableau, Tableau):
        raise InputError("latex needs a Problem, a Table, a result, a Tableau, or a step with one.")
    return tabular(tableau)
