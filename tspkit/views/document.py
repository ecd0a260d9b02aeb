"""A whole web page, from its title and its markup."""

from html import escape


def document(title: str, head: str, body: str) -> str:
    return (
        '<!doctype html>\n<html lang="en" data-theme="light"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{escape(title)}</title><link rel="icon" href="data:,">\n'
        f"{head}\n</head><body>\n{body}\n</body></html>\n"
    )
