"""Reading TSPLIB problems and tours (G. Reinelt, 1991)."""

import re
from array import array
from dataclasses import dataclass, field

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.text import listing
from tspkit.files.distances import Metric, distances, flat_map, straight_line
from tspkit.files.limits import check_cities
from tspkit.files.notes import Notes, noted

KEYS = (
    *("NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"),
    *("NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_DATA_FORMAT", "CAPACITY"),
)
EVERYDAY_KEYS = ("NAME", "TYPE", "COMMENT")  # The title of any table might use these.
SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "TOUR_SECTION")
SEVERAL = "If the file holds several problems, keep only one."
KEYWORD = re.compile(r"\s*([A-Za-z]\w*)\s*:?(.*)")
NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
NOT_NUMERIC = re.compile(r"[^-+.0-9eE\s]")


def nearest(values: Matrix) -> Matrix:
    """TSPLIB rounds halves up, where Python rounds them to even."""
    return np.floor(values + 0.5)


def degrees(points: Matrix) -> Matrix:
    """From degrees.minutes. The manual rounds the degrees, but the published optima truncate."""
    whole = np.trunc(points)
    return whole + 5 * (points - whole) / 3


def geo(a: Matrix, b: Matrix) -> Matrix:
    """TSPLIB's own formula for places on the globe, with its own values of π and the radius."""
    a, b = (3.141592 * degrees(points) / 180 for points in (a, b))
    q1, q2, q3 = np.cos(a[1] - b[:, 1]), np.cos(a[0] - b[:, 0]), np.cos(a[0] + b[:, 0])
    return np.floor(6378.388 * np.arccos((0.5 * ((1 + q1) * q2 - (1 - q1) * q3)).clip(-1, 1)) + 1)


METRICS: dict[str, Metric] = {
    "EUC": lambda a, b: nearest(straight_line(a, b)),
    "CEIL": lambda a, b: np.ceil(straight_line(a, b)),
    "MAN": lambda a, b: nearest(np.abs(a - b).sum(axis=1)),
    "MAX": lambda a, b: nearest(np.abs(a - b).max(axis=1)),
    "ATT": lambda a, b: np.ceil(np.sqrt(((a - b) ** 2).sum(axis=1) / 10)),
    "GEO": geo,
}


@dataclass
class Parts:
    keys: dict[str, str] = field(default_factory=dict)
    sections: dict[str, "array[float]"] = field(default_factory=dict)

    def key(self, name: str) -> str:
        """The first word: a remark may follow it."""
        if not self.keys.get(name):
            raise InputError(f"The {name} line is missing or empty.")
        return self.keys[name].split()[0].upper()

    def dimension(self) -> int:
        word = self.key("DIMENSION")
        if not re.fullmatch("0*[1-9][0-9]{0,17}", word) or len(word) > 30:
            raise InputError(f"DIMENSION must be a number of cities, not {word[:30]!r}.")
        check_cities(int(word))
        return int(word)

    def numbers(self, section: str, count: int | None = None) -> Matrix:
        if section not in self.sections:
            raise InputError(f"The {section} is missing.")
        values = np.asarray(self.sections[section])
        if count is not None and len(values) != count:
            raise InputError(
                f"With DIMENSION {self.dimension()}, the {section} needs {count:,} numbers, "
                f"but it has {len(values):,}."
            )
        return values


def is_tsplib(lines: list[str]) -> bool:
    """Whether the first lines have two of TSPLIB's own keywords, or start one of its sections."""
    opening = [line.strip().upper() for line in lines[:50] if line.strip()]
    before_colons = [line.partition(":")[0].strip() for line in opening if ":" in line]
    telling_keys = [key for key in before_colons if key in KEYS and key not in EVERYDAY_KEYS]
    return len(telling_keys) > 1 or any(line.rstrip(": ") in SECTIONS for line in opening)


def half_a_header(lines: list[str]) -> str | None:
    """For a text that is no table: what it lacks as a TSPLIB file, if it has some of the keywords."""
    before_colons = {line.partition(":")[0].strip().upper() for line in lines[:50] if ":" in line}
    keys = before_colons & set(KEYS)
    if len(keys) < 2 and not keys & {"DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}:
        return None
    lacking = [f"a line {key}: ..." for key in ("DIMENSION", "EDGE_WEIGHT_TYPE") if key not in keys]
    lacking.append("a line NODE_COORD_SECTION or EDGE_WEIGHT_SECTION above its numbers")
    return f"This starts like a TSPLIB file, but it lacks {listing(lacking)}."


def read_problem(
    lines: list[str], name: str, notes: Notes, no_road: float | None = None
) -> Problem:
    parts = _parts(lines)
    if "TOUR_SECTION" in parts.sections and "EDGE_WEIGHT_TYPE" not in parts.keys:
        raise InputError("This is a tour, with no costs. Read it with load_route(path, problem).")
    n, kind = parts.dimension(), parts.key("EDGE_WEIGHT_TYPE")
    costs, coordinates, first = _costs_and_map(parts, n, kind)
    if "DISPLAY_DATA_SECTION" in parts.sections:
        coordinates = _points(parts, "DISPLAY_DATA_SECTION", 2)[0]
    if NUMBER.fullmatch(forbidden := noted(notes, "forbidden")):
        costs[costs == float(forbidden)] = np.inf
    if no_road is not None:
        costs[costs == no_road] = np.inf
    named = {words[0]: words[1] for words in notes.get("label", ()) if len(words) == 2}
    labels = [named.get(str(k + 1), k + first) for k in range(n)]
    name = noted(notes, "name", name or parts.keys.get("NAME", ""))
    problem = Problem(costs, labels, name=name, coordinates=coordinates)
    problem.reading = f"Read as a TSPLIB problem of {n:,} cities."
    own_keywords = [key for key in parts.keys if key not in KEYS]
    if own_keywords:
        problem.reading += (
            f" The line {listing(own_keywords)} is not TSPLIB's, and was passed over."
        )
    return problem


def _costs_and_map(parts: Parts, n: int, kind: str) -> tuple[Matrix, Matrix | None, int]:
    """The costs, any coordinates to draw with, and the id of the first city."""
    if kind == "EXPLICIT":
        costs = _explicit(parts, n)
        if "NODE_COORD_SECTION" not in parts.sections:
            return costs, None, 1
        axes = 3 if parts.keys.get("NODE_COORD_TYPE", "").upper() == "THREED_COORDS" else 2
        points, _ = _points(parts, "NODE_COORD_SECTION", axes)
        return costs, points[:, :2], 1
    if not re.fullmatch("(EUC|CEIL|MAN|MAX)_[23]D|ATT|GEO", kind):
        raise InputError(
            f"EDGE_WEIGHT_TYPE {kind[:30]} is not supported. These are: EXPLICIT, GEO, ATT, and "
            "EUC, CEIL, MAN or MAX with _2D or _3D."
        )
    if "EDGE_WEIGHT_SECTION" in parts.sections:
        raise InputError(f"With an EDGE_WEIGHT_SECTION, the type must be EXPLICIT, not {kind}.")
    points, first = _points(parts, "NODE_COORD_SECTION", 3 if kind.endswith("3D") else 2)
    costs = distances(points, METRICS[kind.partition("_")[0]])
    return costs, flat_map(degrees(points)) if kind == "GEO" else points[:, :2], first


def read_tour(lines: list[str]) -> list[int]:
    """The cities of the one tour in a file, counted from 0."""
    parts = _parts(lines)
    ids = parts.numbers("TOUR_SECTION").tolist()
    while ids and ids[-1] == -1:
        ids.pop()
    if -1 in ids or not ids:
        raise InputError(
            f"The TOUR_SECTION holds {'several tours' if ids else 'no tour'}, not one."
        )
    if len(ids) > 1 and ids[0] == ids[-1]:
        ids.pop()
    first = _first_id(ids, parts.dimension() if "DIMENSION" in parts.keys else len(ids), "TOUR")
    return [int(city) - first for city in ids]


def _parts(lines: list[str]) -> Parts:
    """Sort the lines into keywords, with their values, and sections, with their numbers."""
    parts, section = Parts(), None
    for row, line in enumerate(lines, 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if match := KEYWORD.match(line):
            key, line = match[1].upper(), match[2].strip()
            if key == "EOF":
                if any(rest.strip(" \t\x1a") for rest in lines[row:]):
                    raise InputError(f"Row {row} says EOF, but more follows it. {SEVERAL}")
                break
            section = _begin(parts, key, line, row, has_value=bool(re.search("[:=]", match[0])))
            if section is None:
                continue
        elif section is None:
            raise InputError(
                f"Row {row}: {line.strip()[:30]!r} stands outside any section. Is a line such as "
                "NODE_COORD_SECTION or EDGE_WEIGHT_SECTION missing above it?"
            )
        section.extend(_numbers(line, row))
    return parts


def _begin(
    parts: Parts, key: str, value: str, row: int, *, has_value: bool
) -> "array[float] | None":
    """Check the line of a keyword, and record it in `parts`.

    If the keyword starts a section, the answer is the array that its numbers go in. Otherwise it is
    None.
    """
    if key == "FIXED_EDGES_SECTION":
        raise InputError(
            f"Row {row}: a FIXED_EDGES_SECTION is not supported. Remove it, and give the arcs to "
            "best_route(problem, required=...)."
        )
    # Authors add remarks such as BEST_KNOWN: 1500. A section or a scale would change the problem.
    is_a_remark = has_value and not re.search("SECTION|SCALE", key)
    if key not in KEYS + SECTIONS and not is_a_remark:
        raise InputError(f"Row {row}: {key[:30]} is not a keyword of a TSP, ATSP or TOUR file.")
    takes_one_value = key in KEYS and key != "COMMENT"
    had_another_value = parts.keys.get(key, value) != value
    if key in parts.sections or (takes_one_value and had_another_value):
        raise InputError(f"Row {row}: {key} is given twice. {SEVERAL}")
    if key in SECTIONS:
        return parts.sections.setdefault(key, array("d"))
    parts.keys[key] = value
    if key == "TYPE" and parts.key(key) not in ("TSP", "ATSP", "TOUR"):
        raise InputError(f"Row {row}: TYPE {value[:30]} is not supported, only TSP, ATSP and TOUR.")
    if key == "DIMENSION":
        parts.dimension()  # This refuses too many cities before their numbers are read.
    return None


def _numbers(line: str, row: int) -> list[float]:
    """The numbers on a line. It is checked whole, for speed, and word by word only to name a fault."""
    words = line.split()
    try:
        values = list(map(float, words))
        if not NOT_NUMERIC.search(line) and max(map(abs, values), default=0) < 1e300:
            return values
    except ValueError:
        pass
    usable = [bool(NUMBER.fullmatch(word)) and abs(float(word)) < 1e300 for word in words]
    k = usable.index(False)
    raise InputError(f"Row {row}, column {k + 1}: {words[k][:30]!r} is not a usable number.")


def _explicit(parts: Parts, n: int) -> Matrix:
    layout = parts.key("EDGE_WEIGHT_FORMAT")
    if layout == "FULL_MATRIX":
        return parts.numbers("EDGE_WEIGHT_SECTION", n * n).reshape(n, n)
    if not (match := re.fullmatch("(UPPER|LOWER)(_DIAG)?_(ROW|COL)", layout)):
        raise InputError(f"EDGE_WEIGHT_FORMAT {layout[:30]} is not a layout of explicit costs.")
    side, diagonal, order = match.groups()
    values = parts.numbers("EDGE_WEIGHT_SECTION", n * (n + 1 if diagonal else n - 1) // 2)
    cells = np.tri(n, k=0 if diagonal else -1, dtype=bool)
    if (side == "UPPER") == (order == "ROW"):  # One triangle's columns are the other's rows.
        cells = cells.T
    costs = np.zeros((n, n))
    costs[cells] = costs.T[cells] = values
    return costs


def _points(parts: Parts, section: str, axes: int) -> tuple[Matrix, int]:
    """Coordinates in the order of their ids, and the first id."""
    n = parts.dimension()
    rows = parts.numbers(section, n * (axes + 1)).reshape(n, axes + 1)
    first = _first_id(rows[:, 0].tolist(), n, section.removesuffix("_SECTION"))
    return rows[rows[:, 0].argsort(), 1:], first


def _first_id(ids: list[float], n: int, section: str) -> int:
    """The id of the first city, which is 1 or, from some programs, 0. Each id must come just once."""
    first = 0 if 0 in ids and n not in ids else 1
    if missing := set(range(first, first + n)) - set(ids):
        raise InputError(f"The {section}_SECTION lacks city {min(missing)}.")
    if len(ids) != n:
        raise InputError(f"The {section}_SECTION lists {len(ids):,} cities, not {n:,}.")
    return first
