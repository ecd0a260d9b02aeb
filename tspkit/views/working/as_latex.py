"""A written solution as LaTeX, to put in the body of a document. It needs no package."""

from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Node
from tspkit.core.text import number
from tspkit.views.tabular import escaped, tabular
from tspkit.views.working.conclusion import source_of
from tspkit.views.working.solution import Passage, fate_of, rules_of, solution_of

DEEPEST_INDENT = 16  # Levels of a tree.
KEY = (
    r"An assigned cell is boxed, a crossed-out one is followed by $\times$, and a cell's score is "
    "raised beside it. A cell that a step is about, which is yellow on a screen, is underlined. A "
    "covered line has an arrow at its label, and a line that is out of play has its label in brackets."
)
# This sets \tableau, in ever smaller type until it fits the text. It takes no argument, since a # would
# break inside a user's own macro or a slide.
FITTED = (
    r"\def\fittedtableau{\setbox0=\hbox{\tableau}"
    r"\ifdim\wd0>\linewidth\setbox0=\hbox{\small\tabcolsep=3pt\tableau}\fi"
    r"\ifdim\wd0>\linewidth\setbox0=\hbox{\scriptsize\tabcolsep=2pt\tableau}\fi\usebox0}"
)


def working_as_latex(answer: Result | Assignment) -> str:
    solution = solution_of(answer)
    paragraphs = [paragraph for passage in solution.passages for paragraph in _passage(passage)]
    paragraphs.insert(2, KEY)  # The key follows the first table and the statement of the problem.
    if solution.left_out:
        paragraphs.append(rf"\emph{{{escaped(solution.left_out)}}}")
    if solution.tree:
        paragraphs.append(r"\medskip\textbf{The tree.}\nopagebreak")
        paragraphs += [
            _subset(depth, node, source_of(answer).rows) for depth, node in solution.tree
        ]
    paragraphs.append(r"\medskip\textbf{Answer.}\nopagebreak")
    paragraphs += map(escaped, solution.conclusion)
    settings = r"\setlength{\parindent}{0pt}\setlength{\parskip}{3pt}\raggedright"
    return "\n\n".join([f"\\begingroup{settings}\n{FITTED}", *paragraphs, r"\endgroup"])


def _passage(passage: Passage) -> list[str]:
    if passage.tableau is None:
        paragraphs = [rf"\medskip\emph{{In table {passage.table}:}}"] if passage.sentences else []
    else:
        caption = rf"\medskip\emph{{Table {passage.table}}}\\*[2pt]"
        table = rf"\def\tableau{{{tabular(passage.tableau)}}}\fittedtableau"
        paragraphs = [f"{caption}\n{table}"]
    for name, text in passage.sentences:
        if name:  # A sentence with no name carries on the paragraph before it.
            full_stop = "" if name.endswith("?") else "."
            paragraphs.append(rf"\textbf{{{escaped(name)}{full_stop}}}")
        paragraphs[-1] += f"\n{escaped(text)}"
    return paragraphs


def _subset(depth: int, node: Node, labels: tuple[str, ...]) -> str:
    """A line of an outline: indented under its parent, with its bound at the right margin."""
    indent = f"{1.3 * min(depth, DEEPEST_INDENT):.1f}em"
    name = escaped(node.name if depth < DEEPEST_INDENT else f"{node.name}, in {node.parent}")
    bound = "" if node.bound is None else escaped(number(node.bound))
    line = rf"\textbf{{{name}}} {escaped(rules_of(node, labels))}\dotfill {escaped(fate_of(node))}"
    return rf"{{\leftskip={indent}\rightskip=0pt\parfillskip=0pt {line} \textbf{{{bound}}}\par}}"
