"""Keeping an edited matrix, as a file or as code."""

import os

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.files.save import as_code, save
from tspkit.views.board.controls import button
from tspkit.views.sentences import alert, say
from tspkit.views.svg import plain, tag

CODE_CITIES = 60


class Saving:
    def __init__(self) -> None:
        self.path, self.said = "my-costs.csv", ""

    def save(self, problem: Problem | Table, path: str, overwrite: bool) -> None:
        # Leave to replace a file is for the one that was asked about.
        overwrite, self.path = overwrite and path.strip() == self.path, path.strip()
        if not overwrite and os.path.lexists(os.path.expanduser(self.path)):
            self.said = alert(f"{self.path} exists already. Replace it, or choose another name.")
            self.said += button("Replace it", "replace", data_field=True)
            return
        try:
            save(problem, self.path, overwrite=overwrite)
            load = "load_table" if isinstance(problem, Table) else "load"
            self.said = say(f"Saved. To get it back: tspkit.{load}({self.path!r})")
        except InputError as error:
            self.said = alert(str(error))

    def markup(self, problem: Problem | Table) -> str:
        field = tag(
            "input", value=self.path, aria_label="File", class_="tb-field", data_enter="save"
        )
        parts = [
            say("Save", "tb-caption"),
            tag("p", field, button("Save", "save", data_field=True)),
            self.said,
        ]
        if max(problem.costs.shape) <= CODE_CITIES:
            code = tag("pre", plain(as_code(problem)), tabindex=0)
            parts += [say("Or click on this code, and copy it into a cell.", "tb-small"), code]
        return "".join(parts)
