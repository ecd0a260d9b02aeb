"""The still picture that every widget carries."""

from dataclasses import replace
from typing import Any

from tspkit.views.picture import Picture, collage, pieces_at, words

ALIVE = "▶ This is a still picture. To bring it to life in JupyterLab, choose Run > Run All Cells."


class Still:
    """A widget that carries a still picture of itself, for readers who have no kernel."""

    def picture(self) -> Picture:
        raise NotImplementedError

    def replay(self) -> str:
        """What an exported page needs in order to play this widget's steps, if it has any."""
        return ""

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        picture = self.picture()
        whole = collage(
            [(0, 0, picture), (0, picture.height, words(ALIVE, 120, "start score"))], repr(picture)
        )
        data, metadata = replace(whole, pieces=tuple(pieces_at(picture, 0, 0)))._repr_mimebundle_()
        data["text/plain"] = (
            f"{type(self).__name__} (run this cell to use it)\n{data['text/plain']}"
        )
        model = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}  # type: ignore[attr-defined]
        data["application/vnd.jupyter.widget-view+json"] = model
        return data, metadata | {"tspkit": {"replay": self.replay()}}
