"""Every step of a run, drawn sharply for print: in a worksheet's key, or on a page of its own."""

from html import escape

from tspkit.core.steps import Step
from tspkit.publish.site import OURS, document
from tspkit.views.board.page import HEAD, page_board
from tspkit.views.board.watch import Watch
from tspkit.views.cities import draw_network
from tspkit.views.picture import STYLE
from tspkit.views.sentences import sentence
from tspkit.views.steps import part

PRINTED = f"<style>{STYLE}{(OURS / 'page.css').read_text(encoding='utf-8')}</style>"
GRAPH = (260, 240)


def panels(steps: list[Step]) -> str:
    """A panel to a step, with the last search tree before the result."""

    def panel(step: Step, *parts: str) -> str:
        pictures = [part(step, name) for name in parts if name != "graph"]
        if step.problem and ("graph" in parts or not any(pictures)):
            pictures.append(draw_network(step, GRAPH))
        drawn = (p.svg(0.75, role="img", aria_label=p.description) for p in pictures if p)
        return f'<div class="panel">{sentence(step)}{"".join(drawn)}</div>'

    *working, result = steps
    made = [panel(step, "tableau") for step in working]
    if working and len((last := working[-1]).tree) > 1:
        tree = Step("The tree", "", tree=last.tree, node=last.node, problem=last.problem)
        made.append(panel(tree, "tree"))
    return f"<div>{''.join(made)}{panel(result, 'tableau', 'graph', 'pairs')}</div>"


def working_page(watch: Watch, title: str) -> bytes:
    """One file, which steps on screen and prints every step."""
    board = page_board(watch, 0, most=len(watch.steps))
    body = (
        f'<main class="worksheet"><h1>{escape(title)}</h1>{board}'
        f'<h2 class="on-screen">Every step</h2>{panels(watch.steps)}</main>'
    )
    return document(title, PRINTED + HEAD, body)
