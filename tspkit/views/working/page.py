"""A written solution as a web page, which reads on a phone and prints on A4 or US Letter."""

from pathlib import Path

from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Node, Tableau
from tspkit.core.text import listing, number
from tspkit.views.document import document
from tspkit.views.picture import STYLE
from tspkit.views.svg import plain, tag
from tspkit.views.tableau import Accents, Measures, draw_tableau
from tspkit.views.tableau_text import TableauText
from tspkit.views.working.conclusion import source_of
from tspkit.views.working.solution import Passage, fate_of, rules_of, solution_of

PRINTED = tag("style", STYLE, Path(__file__).with_name("printed.css").read_text(encoding="utf-8"))
ON_PAPER = Measures(entries=13, labels=12, corners=10, height=25)  # 12 pixels print as 9 points.
DEEPEST_INDENT = 16  # Levels of a tree.


def working_page(answer: Result | Assignment) -> str:
    title = f"{source_of(answer).name or 'Your problem'}, by {answer.method}"
    return document(title, PRINTED, tag("main", tag("h1", plain(title)), working(answer)))


def working(answer: Result | Assignment) -> str:
    """The markup of a solution, for a page that has PRINTED."""
    solution = solution_of(answer)
    parts = [_passage(passage) for passage in solution.passages]
    if cut_names := _names_in_full(answer):
        parts.insert(1, tag("p", plain(cut_names), class_="aside"))
    if solution.left_out:
        parts.append(tag("p", plain(solution.left_out), class_="left-out"))
    if solution.tree:
        parts += [tag("h3", "The tree"), _tree(solution.tree, source_of(answer).rows)]
    paragraphs = [tag("p", plain(words)) for words in solution.conclusion]
    return "".join([*parts, tag("div", tag("h3", "Answer"), *paragraphs, class_="answer")])


def _letters_for(tableau: Tableau) -> int:
    """Say how many letters each column's name may have. A page has room for about 60 across."""
    return max(4, min(14, 60 // tableau.cells.shape[1]))


def _passage(passage: Passage) -> str:
    paragraphs: list[str] = []
    for name, text in passage.sentences:
        if name:
            paragraphs.append(tag("b", plain(name if name.endswith("?") else f"{name}.")))
        paragraphs[-1] += f" {plain(text)}"
    words = "".join(tag("p", paragraph) for paragraph in paragraphs)
    if passage.tableau is None:
        where = tag("p", f"In table {passage.table}:", class_="aside") if words else ""
        return tag("div", where, words, class_="going-back")
    accents = Accents(letters=_letters_for(passage.tableau), measures=ON_PAPER)
    picture = draw_tableau(passage.tableau, accents)
    drawing = picture.svg(role="img", aria_label=picture.description)
    figure = tag("figure", tag("figcaption", f"Table {passage.table}"), drawing)
    return tag("div", figure, tag("div", words), class_="passage")


def _names_in_full(answer: Result | Assignment) -> str:
    """Write a sentence that spells out each name that the tables cut short, if there are any."""
    source = source_of(answer)
    tableau = Tableau(source.costs, source.rows, source.columns)
    text = TableauText(tableau, _letters_for(tableau))
    names = zip([*text.rows, *text.columns], [*source.rows, *source.columns], strict=False)
    cut = dict.fromkeys(
        f"{shown} is {name}" for shown, name in names if "…" in shown and shown != name
    )
    return f"In the tables, {listing(cut)}." if cut else ""


def _tree(outline: list[tuple[int, Node]], labels: tuple[str, ...]) -> str:
    """Lists within lists, which keep their size on paper, and may run on over pages."""
    markup, open_lists = "", 0
    for depth, node in outline:
        depth = min(depth, DEEPEST_INDENT)
        if depth == open_lists:  # This is a first child, so it begins a new list.
            markup += "<ul>"
        else:  # Close the last item, and every list that lies deeper than this subset.
            deeper_lists = open_lists - depth - 1
            markup += "</li>" + "</ul></li>" * deeper_lists
        markup += f"<li>{_subset(node, labels, names_parent=depth == DEEPEST_INDENT)}"
        open_lists = depth + 1
    return tag("div", markup + "</li></ul>" * open_lists, class_="tree")


def _subset(node: Node, labels: tuple[str, ...], *, names_parent: bool) -> str:
    rules = rules_of(node, labels)
    parts = [
        tag("b", plain(node.name)),
        tag("span", plain(f"in {node.parent}, {rules}" if names_parent else rules), class_="rules"),
        tag("span", plain(fate_of(node))),
        tag("b", "" if node.bound is None else number(node.bound), class_="bound"),
    ]
    return tag("div", *parts, class_=f"subset {node.state}")
