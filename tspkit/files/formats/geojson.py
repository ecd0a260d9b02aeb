"""The points of a GeoJSON FeatureCollection."""

import re
from collections.abc import Mapping
from typing import Any

from tspkit.core.errors import InputError
from tspkit.core.text import listing
from tspkit.files.doubts import doubt
from tspkit.files.formats.name_lists import NAMES


def points_of(collection: Mapping[str, Any]) -> list[list[Any]]:
    """A table with a heading, and a row for each Point. Any other feature is warned of."""
    _check_degrees(collection.get("crs"))
    rows: list[list[Any]] = []
    others: list[str] = []
    try:
        for number, feature in enumerate(collection["features"], 1):
            shape = feature["geometry"] or {}
            if shape.get("type") == "Point":
                longitude, latitude = shape["coordinates"][:2]
                rows.append([_name(feature, len(rows) + 1), longitude, latitude])
            else:
                others.append(f"feature {number} ({shape.get('type', 'no geometry')!s:.20})")
    except (TypeError, KeyError, AttributeError, ValueError):
        raise InputError(f"After {len(rows):,} points, a GeoJSON feature is damaged.") from None
    passed_over = listing(
        others if len(others) <= 5 else [*others[:5], f"{len(others) - 5:,} more"]
    )
    if not rows:
        raise InputError(
            f"This GeoJSON has no Point features, only {passed_over or 'an empty list'}."
        )
    if others:
        doubt(f"Only Point features are cities, so this leaves out {passed_over}.")
    return [["name", "longitude", "latitude"], *rows]


def _check_degrees(system: Any) -> None:
    """An older file may name its coordinate system. The codes from 4000 to 4999 are in degrees."""
    code = re.search(r"EPSG:[\d.]{0,9}:(\d{4,6})|EPSG:(\d{4,6})\b", str(system))
    if code and not 4000 <= int(code[1] or code[2]) < 5000:
        doubt(
            f"This GeoJSON has the crs {code[0]}, but its points are taken as degrees. If they are "
            "metres, save them as CSV under the headings x and y."
        )


def _name(feature: Mapping[str, Any], number: int) -> Any:
    """The feature's name: a property such as "name", or else its id, or else its `number`."""
    properties = feature.get("properties") or {}
    keys = [key for key in properties if NAMES.fullmatch(key) or key.lower() in ("title", "index")]
    keys.sort(key=lambda key: key.lower() != "name")  # This brings "name" itself to the front.
    values = [properties[key] for key in keys]
    words = [value for value in values if isinstance(value, str)]
    others = [value for value in values if not isinstance(value, str)]
    best_first = [*words, *others, feature.get("id"), number]
    return next(name for name in best_first if name not in (None, ""))
