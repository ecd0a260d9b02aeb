"""The bar along the top of the board. Every choice that is in force can be seen there."""

from collections.abc import Sequence

from tspkit.api.table import methods_for
from tspkit.board.controls import UNDO, button, checkbox, menu
from tspkit.board.panes import MOST_CITIES
from tspkit.board.state import MODES, State, TieChoice
from tspkit.board.watch import Watch
from tspkit.core.names import short
from tspkit.core.text import listing
from tspkit.views.svg import tag


def bar(
    state: State,
    watch: Watch,
    examples: Sequence[str],
    methods: Sequence[str],
    modes: Sequence[str],
) -> str:
    sheet, parts = state.sheet, []
    if len(examples) > 1:
        parts.append(menu("Example", "example", examples, state.example))
    if len(methods) > 1:
        parts.append(menu("Method", "method", methods, state.method))
    if sheet.is_table or sheet.maximize:
        parts.append(checkbox("Maximise", "maximize", checked=sheet.maximize))
    parts.append(_options(state))
    if len(modes) > 1:
        parts.append(button("Share", "share", title="Make a link that opens this board"))
    if state.attempt.ties:
        parts.append(_ties(state, watch))
    if state.mode == "watch":  # The other modes have it among their tools.
        parts.append(UNDO)
    if len(modes) > 1:
        parts.append(_mode_buttons(state, modes))
    return "".join(parts)


def _mode_buttons(state: State, modes: Sequence[str]) -> str:
    """Make a button for each mode. A table that is too large to show cannot be worked by hand."""
    too_large = state.sheet.is_table and state.sheet.size > MOST_CITIES
    buttons = []
    for mode in modes:
        pressed = mode == state.mode
        disabled = too_large and mode == "turn"
        buttons.append(button(MODES[mode], "mode", mode, pressed=pressed, disabled=disabled))
    return tag("span", *buttons, class_="tb-modes")


def readings_of(state: State) -> dict[str, tuple[object, ...]]:
    return methods_for(state.sheet.problem)[state.method].readings


def _options(state: State) -> str:
    """Make the folded panel of options, whose heading counts the readings that are changed."""
    controls = []
    changed = 0
    for name, values in readings_of(state).items():
        words = name.replace("_", " ").capitalize()
        default = values[0]
        chosen = state.options.get(name, default)
        controls.append(tag("label", words, menu(words, f"read {name}", values, chosen)))
        if chosen != default:
            changed += 1
    if not state.sheet.is_table:
        controls.append(checkbox("One fixed circle", "circle", checked=state.circle))
    if not controls:
        return ""
    summary = f"Options: {changed} changed" if changed else "Options"
    return tag("details", tag("summary", summary), tag("div", *controls))


def _ties(state: State, watch: Watch) -> str:
    """A button that names the ties which the reader has changed, and clears them."""
    names = [_tie_in_words(choice, watch) for choice in state.attempt.ties]
    words = f"Your tie: {short(names[0], 28)}" if len(names) == 1 else f"Your {len(names)} ties"
    about = f"You chose {listing(names)}. Press to let the method choose again."
    return button(
        f"{words} ✕", "clear ties", title=about, aria_label=f"{words}. {about}", class_="tb-ties"
    )


def _tie_in_words(choice: TieChoice, watch: Watch) -> str:
    ties = watch.answer.ties if watch.answer else []
    if 0 <= choice.position < len(ties):
        tie = ties[choice.position]
        if tie.options[tie.taken] == choice.name:
            return f"{choice.name} at step {watch.index_of(tie.step) + 1}"
    return f"{choice.name}, no longer tied"
