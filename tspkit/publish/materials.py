"""The pictures and files that a notebook points to. Each is copied into the export, or is warned of."""

import base64
import hashlib
import mimetypes
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from tspkit.publish.site import Site

MOST_BYTES = 100_000_000  # Of one file.
SHOWN = re.compile(r"""(<(?:img|video|audio|source|iframe|embed|object)\b[^<>]*>)""", re.IGNORECASE)
SOURCE = re.compile(r"""(\s(?:src|poster|data)\s*=\s*)("[^"]*"|'[^']*'|[^\s"'>]+)""", re.IGNORECASE)
LINK = re.compile(r"""(<a\b[^<>]*?)\shref\s*=\s*("[^"]*"|'[^']*'|[^\s"'>]+)""", re.IGNORECASE)
# Where an export lacks these parts of the project, a link to them becomes its words, with no warning.
OUR_OWN = re.compile(
    r"(\.\./)+(README\.md|(docs|tspkit|notebooks|data|tests|tools|benchmarks)\b.*)"
)

NO_PICTURE = "data:,"  # This empty address keeps a browser from asking for a missing file.


def course_folder(notebooks: Path) -> Path:
    """A course has data/ and docs/ beside its notebooks/. Any other folder of notebooks stands alone."""
    notebooks = notebooks.resolve()
    if notebooks.name == "slides" and notebooks.parent.name == "notebooks":
        notebooks = notebooks.parent
    is_a_course = notebooks.name == "notebooks" and (notebooks.parent / "data").is_dir()
    return notebooks.parent if is_a_course else notebooks


@dataclass(frozen=True)
class Materials:
    """For one notebook, which lies in `folder`. Nothing is copied from outside the `course` folder.

    `page_for` gives the export's own page for a file that is linked to, if it has one.
    """

    site: Site
    folder: Path
    course: Path
    page_for: Callable[[str], str | None]
    warn: Callable[[str], None]

    def in_markup(self, markup: str) -> str:
        """The same markup, pointing to the export's copies."""

        def shown(found: re.Match[str]) -> str:
            attribute, address = found.groups()
            return f'{attribute}"{escape(self.source(_value(address)))}"'

        def linked(found: re.Match[str]) -> str:
            start_of_tag, address = found.groups()
            target = self.target(_value(address))
            return f'{start_of_tag} href="{escape(target)}"' if target else start_of_tag

        markup = SHOWN.sub(lambda element: SOURCE.sub(shown, element[0]), markup)
        return LINK.sub(linked, markup)

    def source(self, address: str) -> str:
        """The address in the export of a picture, a film or the like."""
        if address in self.site.files or address.startswith("data:"):
            return address
        if address.startswith("attachment:"):
            self.warn(f"the pasted picture {address!r} is no longer in its cell.")
            return NO_PICTURE
        if _is_remote(address):
            self.warn(f"{address[:100]} is on another host, so it shows only with a network.")
            return address
        return self._copied(address) or NO_PICTURE

    def target(self, address: str) -> str | None:
        """Where a link leads in the export. None if it should become plain words."""
        if address.startswith("#") or _is_remote(address) or address in self.site.files:
            return address
        name, hash_sign, anchor = address.partition("#")
        if page := self.page_for(unquote(name)):
            return quote(page) + hash_sign + anchor
        is_page_or_code = name.endswith((".md", ".py", ".ipynb"))
        looks_like_a_folder = "." not in name[-5:]  # A file would have a suffix there.
        if OUR_OWN.fullmatch(name) and (is_page_or_code or looks_like_a_folder):
            return None
        return self._copied(address)

    def _copied(self, address: str) -> str | None:
        """Copy a file into the export and return its new address, or warn why not and return None."""
        name = unquote(re.split("[?#]", address)[0])
        path = (self.folder / name.replace("\0", "")).resolve()
        if not path.is_relative_to(self.course):
            fault = f"lies outside {self.course}"
        elif any(part.startswith(".") for part in path.relative_to(self.course).parts):
            fault = "is a hidden file"
        elif not path.is_file():
            fault = "was not found"
        elif path.stat().st_size > MOST_BYTES:
            fault = f"is over {MOST_BYTES // 10**6} MB"
        else:
            content = path.read_bytes()
            copy = f"files/{hashlib.sha256(content).hexdigest()[:16]}/{path.name}"
            self.site.files[copy] = content
            return quote(copy)
        self.warn(f"{name} {fault}, so it was left out.")
        return None


def with_attachments(cell: Any, site: Site) -> str:
    """A Markdown cell's text, with the address in the export of each picture that was pasted into it."""
    text: str = cell.source
    attachments: Mapping[str, Any] = cell.get("attachments", {})
    # Longer names go first, or replacing "a.png" would spoil "a.png.png".
    for name in sorted(attachments, key=len, reverse=True):
        forms = attachments[name]  # A picture may be saved in several forms, and we take the first.
        if not forms:
            continue
        kind, content = next(iter(forms.items()))
        is_text = content.lstrip().startswith("<")  # SVG may be saved as it is, and not in base64.
        picture = content.encode() if is_text else base64.b64decode(content)
        address = site.stored(picture, mimetypes.guess_extension(kind) or "")
        for spelling in (name, quote(name)):
            text = text.replace(f"attachment:{spelling}", address)
    return text


def _is_remote(address: str) -> bool:
    return address.startswith("//") or bool(re.match(r"[a-z][a-z\d+.-]+:", address, re.IGNORECASE))


def _value(attribute: str) -> str:
    return unescape(attribute.strip("\"'"))
