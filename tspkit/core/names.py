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
    """Do the work of `short_names`, on a tuple so that the answer can be cached."""
    all_fit = max(map(len, names), default=0) <= most
    if all_fit and all(map(str.isalnum, names)):  # There is nothing to cut, and no space to tidy.
        return names
    whole = [" ".join(name.split()) for name in names]
    cut = [short(name, most) for name in whole]

    # Names that look alike once they are cut keep more and more of their last letters.
    for end_length in range(1, most):
        start_length = most - 1 - end_length  # The ellipsis takes one place.
        for k in _alike(cut):
            name = whole[k]
            if len(name) > most:
                cut[k] = name[:start_length] + "…" + name[-end_length:].lstrip()

    # Any names that still look alike are told apart by their positions, as in "Lathe#3".
    for k in _alike(cut):
        start = short(whole[k], max(2, most - 2))
        cut[k] = f"{start}#{k + 1}"
    return tuple(cut)


def _alike(names: list[str]) -> list[int]:
    """The positions of the names that occur more than once."""
    counts = Counter(names)
    return [k for k, name in enumerate(names) if counts[name] > 1]
