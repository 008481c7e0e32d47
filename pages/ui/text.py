"""The one place where users' text is made safe for Markdown and HTML."""

import html
import re

from pages.ui import state


def markdown(message: object) -> str:
    """Text that Markdown shows as it is, with its quantities in the project's units."""
    text = " ".join(state.units().text(message).split())
    # Streamlit finds addresses, icons and arrows after it has removed escapes, so a word joiner must break them up.
    text = re.sub(r"(:(?=\S)|@|(?<=www)(?=\.)|-(?=[->])|[<>](?=[-=])|~(?==))", "\\1\u2060", text, flags=re.I)
    return re.sub(r"([!#$&*+:<=>@\[-`|~]|^[-(]|(?<=\d)[.)](?=\s|$))", r"\\\1", text)


def markup(message: object) -> str:
    return html.escape(state.units().text(message))
