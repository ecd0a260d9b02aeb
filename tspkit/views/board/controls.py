"""The board's buttons and menus. `data-act` names the action that a control asks for."""

from collections.abc import Iterable

from tspkit.views.svg import plain, tag


def button(words: str, act: str, value: object = None, **attributes: object) -> str:
    return tag("button", plain(words), type="button", data_act=act, data_value=value, **attributes)


def menu(name: str, act: str, choices: Iterable[object], chosen: object) -> str:
    options = (
        tag("option", plain(str(x)), value=k, selected=x == chosen) for k, x in enumerate(choices)
    )
    return tag("select", *options, data_act=act, aria_label=name)


def checkbox(words: str, act: str, checked: bool) -> str:
    return tag("label", tag("input", type="checkbox", data_act=act, checked=checked), plain(words))
