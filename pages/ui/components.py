"""What our own browser components share: their sources, and the receiving end of outbox.js."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from pages.ui import state

Edit = dict[str, Any]


def source(*names: str) -> str:
    """Files of this folder as one, because an inline component cannot import its neighbours."""
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


def receipt(key: str, apply: Callable[[Edit], None]) -> dict[str, Any]:
    """Say what applies a component's edits, and get what its outbox needs to know.

    Streamlit may stop a callback wherever it touches session state, so `apply` must not do that after its change.
    """
    session = state.session()
    session.appliers[key] = apply
    return {"key": key, "opened": session.opened, "seen": session.seen.get(key, 0)}


def deliver(key: str, message: dict[str, Any] | None = None) -> None:
    """Apply the edits that have not been seen yet. On a change of page they may be missing, and are then sent again."""
    session, message = state.session(), message or (st.session_state.get(key) or {}).get("edits") or {}
    for edit in message.get("edits", ()):
        if message["opened"] == session.opened and edit["number"] > session.seen.get(key, 0):
            session.appliers[key](edit)
            session.seen[key] = edit["number"]
