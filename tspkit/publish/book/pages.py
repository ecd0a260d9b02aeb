"""The book's pages that are no lessons, as Markdown."""

import importlib
import re

from tspkit.files.bundled import bundled
from tspkit.publish.lessons import COURSE, Lesson, tagged
from tspkit.publish.site import OURS

PUBLIC = ("tspkit", "tspkit.core", "tspkit.views", "tspkit.course", "tspkit.audit")
OUT_OF_THE_SIDEBAR = "---\norphan: true\n---\n"
READING_EDITION = (
    "This edition of the book has no Python in it. Its boards step, with their buttons or the arrow "
    "keys. To edit costs, make the moves yourself and check your answers, open the course in JupyterLab."
)


def texts(lessons: list[Lesson], *, is_live: bool) -> dict[str, str]:
    """By each page's name. A student's sidebar has one link for the whole manual."""
    manual = {path.stem: path.read_text("utf-8") for path in sorted(bundled("docs").glob("*.md"))}
    glossary = manual.pop("glossary")
    manual["reference"] = _reference()
    pages = {name: OUT_OF_THE_SIDEBAR + text for name, text in manual.items()}
    pages |= {"summary-cards": _cards(lessons), "glossary": glossary, "manual": _list_of(manual)}
    if is_live:
        pages["solve"] = _our_text("solve.md")
    else:  # A shared link may still lead here.
        pages["solve"] = f"{OUT_OF_THE_SIDEBAR}# Solve your own problem\n\n{READING_EDITION}"
    return pages | {"index": _front_page(lessons, is_live=is_live)}


def _our_text(name: str) -> str:
    return (OURS / name).read_text(encoding="utf-8")


def _contents(caption: str, names: list[str]) -> str:
    return "\n".join(["```{toctree}", f":caption: {caption}", ":maxdepth: 1", "", *names, "```"])


def _front_page(lessons: list[Lesson], *, is_live: bool) -> str:
    at_hand = ["summary-cards", "glossary", "manual"]
    parts = [
        f"# {COURSE}",
        _our_text("front-page.md"),
        _our_text("front-page-live.md") if is_live else READING_EDITION,
        _contents("Lessons", [lesson.name for lesson in lessons]),
        _contents("To keep at hand", ["solve", *at_hand] if is_live else at_hand),
        _our_text("your-work.md") if is_live else "",
    ]
    return "\n\n".join(parts)


def _list_of(manual: dict[str, str]) -> str:
    titles = {name: text.partition("\n")[0].lstrip("# ") for name, text in manual.items()}
    links = [
        f"- [{title}]({name}.md)" for name, title in sorted(titles.items(), key=lambda x: x[1])
    ]
    opening = (
        "These pages are for those who install, teach or extend the course. No lesson needs them."
    )
    return "\n".join(["# Manual", "", opening, "", *links])


def _cards(lessons: list[Lesson]) -> str:
    parts = ["# Summary cards", "Each lesson on one page, enough to work from."]
    for lesson in lessons:
        if cards := [cell.source for cell in lesson.cells if tagged(cell, "summary-card")]:
            text = re.sub(r"^##", "###", "\n\n".join(cards), flags=re.MULTILINE)
            parts += [f"## [{lesson.title}](<{lesson.name}.ipynb>)", text]
    return "\n\n".join(parts)


def _reference() -> str:
    """Write the reference page, with a section for each public module."""
    parts = ["# Reference", "Every public name, from its docstring."]
    for module_name in PUBLIC:
        module = importlib.import_module(module_name)
        directives = []  # Each asks Sphinx's autodoc for the docstring of one class or function.
        for name in module.__all__:
            value = getattr(module, name)
            if not callable(value):
                continue
            kind = "class" if isinstance(value, type) else "function"
            directives.append(f".. auto{kind}:: {module_name}.{name}")
            if name in ("Problem", "Table"):
                directives.append("   :members:")
        parts.append(f"## `{module_name}`")
        parts.append(module.__doc__ or "")
        parts.append("```{eval-rst}\n" + "\n".join(directives) + "\n```")
    return "\n\n".join(parts)
