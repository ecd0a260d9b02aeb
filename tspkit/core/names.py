"""Names that are cut to fit a picture or a sentence."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

IN_A_SENTENCE = 24  # Letters. A longer name would crowd out what is said of it.


def short(words: str, most: int = 12) -> str:
    """A label on one line, cut to fit a picture."""
    words = " ".join(words.split())
    return words if len(words) <= most else words[: most - 1] + "…"


def short_names(names: Sequence[object], most: int = 12) -> list[str]:
    """Names that are cut to fit a picture, and can still be told apart.

    >>> short_names(["Machine 1", "Machine 2", "Lathe"], most=7)
    ['Machi…1', 'Machi…2', 'Lathe']
    """
    return list(_short_names(tuple(map(str, names)), most))


@lru_cache(maxsize=256)
def _short_names(names: tuple[str, ...], most: int) -> tuple[str, ...]:
    if max(map(len, names), default=0) <= most and all(map(str.isalnum, names)):
        return names
    whole = [" ".join(name.split()) for name in names]
    cut = [short(name, most) for name in whole]
    # Names that look alike keep more and more of their ends. If that fails, they are numbered.
    for kept in range(1, most):
        for k in _alike(cut):
            if len(whole[k]) > most:
                cut[k] = whole[k][: most - 1 - kept] + "…" + whole[k][-kept:].lstrip()
    for k in _alike(cut):
        cut[k] = f"{short(whole[k], max(2, most - 2))}#{k + 1}"
    return tuple(cut)


def _alike(names: list[str]) -> list[int]:
    """The positions of the names that occur more than once."""
    counts = Counter(names)
    return [k for k, name in enumerate(names) if counts[name] > 1]
