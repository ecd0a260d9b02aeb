"""Every step of a run, drawn sharply for print: in a worksheet's key, or on a page of its own."""

from html import escape

from tspkit.board.page import HEAD, page_board
from tspkit.board.watch import Watch
from tspkit.core.steps import Step
from tspkit.publish.site import OURS, document
from tspkit.views.parts import Look, parts_of
from tspkit.views.picture import STYLE
from tspkit.views.sentences import sentence

PRINTED = f"<style>{STYLE}{(OURS / 'page.css').read_text(encoding='utf-8')}</style>"
LOOK = Look(box=(260, 240))


def panels(steps: list[Step]) -> str:
    """A panel to a step, with the last search tree before the result."""

    *working, result = steps
    made = [_panel(step, "tableau") for step in working]
    if working and len(working[-1].tree) > 1:
        last = working[-1]
        tree = Step("The tree", "", tree=last.tree, node=last.node, problem=last.problem)
        made.append(_panel(tree, "tree"))
    made.append(_panel(result, "tableau", "graph", "pairs"))
    return f"<div>{''.join(made)}</div>"


def _panel(step: Step, *names: str) -> str:
    pictures = parts_of(step, names, LOOK) or parts_of(step, ["graph"], LOOK)
    drawn = [each.svg(0.75, role="img", aria_label=each.description) for each in pictures.values()]
    return f'<div class="panel">{sentence(step)}{"".join(drawn)}</div>'


def working_page(watch: Watch, title: str) -> bytes:
    """One file, which steps on screen and prints every step."""
    board = page_board(watch, 0, most=len(watch.steps))
    body = (
        f'<main class="worksheet"><h1>{escape(title)}</h1>{board}'
        f'<h2 class="on-screen">Every step</h2>{panels(watch.steps)}</main>'
    )
    return document(title, PRINTED + HEAD, body)
