"""Keeping an edited matrix, as a file or as code."""

import os
from dataclasses import replace

from tspkit.board.controls import button
from tspkit.board.state import State
from tspkit.core.errors import InputError
from tspkit.files.save import as_code, save
from tspkit.views.sentences import say
from tspkit.views.svg import plain, tag

FIRST_NAME = "my-costs.csv"
CODE_CITIES = 60


def saved(state: State, path: str, *, replacing: bool) -> State:
    """Overwrite only the path that the reader was asked about, and has confirmed."""
    path = path.strip()
    overwrite = replacing and path == state.saving_to
    state = replace(state, saving_to=path)
    if not overwrite and os.path.lexists(os.path.expanduser(path)):
        warning = f"{path} exists already. Replace it, or choose another name."
        return replace(state, warning=warning, file_in_the_way=True)
    try:
        save(state.sheet.problem, path, overwrite=overwrite)
    except InputError as error:
        return replace(state, warning=str(error))
    load = "load_table" if state.sheet.is_table else "load"
    return replace(state, said=f"Saved. To get it back: tspkit.{load}({path!r})")


def saving_panel(state: State) -> str:
    field = tag(
        "input", value=state.saving_to, aria_label="File", class_="tb-field", data_enter="save"
    )
    buttons = button("Save", "save", data_field=True)
    if state.file_in_the_way:
        buttons += " " + button("Replace it", "replace", data_field=True)
    panel = say("Save", "tb-caption") + tag("p", field, buttons)
    if state.sheet.size <= CODE_CITIES:
        panel += say("Or click on this code, and copy it into a cell.", "tb-small")
        panel += tag("pre", plain(as_code(state.sheet.problem)), tabindex=0)
    return panel
