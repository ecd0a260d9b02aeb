"""The board's buttons and menus. `data-act` names the action that a control asks for."""

from collections.abc import Iterable

from tspkit.views.svg import plain, tag


def button(
    words: str, act: str, value: object = None, *, pressed: bool | None = None, **attributes: object
) -> str:
    """A button with `data_field` sends what is typed in the board's field, in place of a value."""
    if pressed is not None:
        attributes["aria_pressed"] = "true" if pressed else "false"
    return tag("button", plain(words), type="button", data_act=act, data_value=value, **attributes)


def menu(name: str, act: str, choices: Iterable[object], chosen: object) -> str:
    """Its action's value is the position of the choice."""
    options = [
        tag("option", plain(str(choice)), value=k, selected=choice == chosen)
        for k, choice in enumerate(choices)
    ]
    return tag("select", *options, data_act=act, aria_label=name)


def checkbox(words: str, act: str, *, checked: bool) -> str:
    return tag("label", tag("input", type="checkbox", data_act=act, checked=checked), plain(words))


UNDO = button("Undo", "undo")  # The browser greys it out when there is no history.
