"""The pieces that cards are built from."""

from html import escape

NO_FIGURE = "&ndash;"


def text(untrusted: str) -> str:
    """For anything that came from a file or a device."""
    return escape("".join(c if c.isprintable() else "\ufffd" for c in untrusted))


def figures(style: str, *entries: tuple[str, str, str]) -> str:
    """Each is a title, a value and its unit."""
    items = (
        f"<div><dt>{title}</dt><dd>{value} <small>{unit}</small></dd></div>"
        for title, value, unit in entries
    )
    return f'<dl class="{style}">{"".join(items)}</dl>'


def key(*entries: tuple[str, str]) -> str:
    """A legend of styles and their names."""
    items = "".join(f'<li><i class="{style}"></i>{text(name)}</li>' for style, name in entries)
    return f'<ul class="key">{items}</ul>'


def caption(words: str) -> str:
    return f'<p class="quiet caption">{words}</p>'


def card(title: str, aside: str, body: str, style: str = "") -> str:
    heading = f'<div class="heading"><h2>{title}</h2>{aside}</div>'
    return f'<section class="card {style}">{heading}{body}</section>\n'
