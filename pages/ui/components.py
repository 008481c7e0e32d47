"""What our own browser components share: their sources, and the receiving end of outbox.js."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import streamlit as st

from pages.ui import state


def source(*names: str) -> str:
    """Files of this folder as one, because an inline component cannot import its neighbours."""
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


def receipt(key: str) -> dict[str, Any]:
    """What a component's outbox needs to know."""
    session = state.session()
    return {"opened": session.opened, "seen": session.seen.get(key, 0)}


def new_edits(key: str) -> Iterator[dict[str, Any]]:
    """The edits that have not been applied yet. Each counts as seen when the next is asked for.

    Streamlit may stop a callback wherever it touches session state, so nothing may touch it after applying an edit.
    """
    session, message = state.session(), st.session_state[key].get("edits") or {}
    for edit in message.get("edits", ()):
        if message["opened"] == session.opened and edit["number"] > session.seen.get(key, 0):
            yield edit
            session.seen[key] = edit["number"]
