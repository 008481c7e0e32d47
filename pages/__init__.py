"""The app's pages. Each file here is named as its address, lays out one page, and holds no formulas."""

import importlib
from functools import partial
from pathlib import Path

import streamlit as st

__all__ = ["main"]

# Address, name in the menu, and icon.
PAGES = {
    "overview": ("Overview", "home"),
    "quantities": ("Quantities", "landscape"),
    "compaction": ("Compaction", "science"),
    "borrow": ("Borrow", "local_shipping"),
    "water": ("Water", "water_drop"),
    "plan": ("Haul plan", "route"),
    "field": ("Field tests", "fact_check"),
    "footing": ("Footing stress", "foundation"),
    "settlement": ("Settlement and bearing", "vertical_align_bottom"),
    "compare": ("Compare", "difference"),
}
# The page on which each part of the project is entered. Other parts are on several.
_HOMES = {"materials": "compaction", "specifications": "compaction", "quantities": "quantities", "fieldwork": "field"}


def home_of(path: str) -> str:
    """The address of the page that has a field, or nothing if several may."""
    return _HOMES.get(path.partition(".")[0], "")


def _render(address: str) -> None:
    importlib.import_module(f"pages.{address}").render()


def page(address: str) -> st.Page:
    title, icon = PAGES[address]
    return st.Page(
        partial(_render, address),
        title=title,
        icon=f":material/{icon}:",
        url_path=address,
        default=address == "overview",
    )


def main() -> None:
    """Run the app. Streamlit sends a cold request for /borrow straight to borrow.py, so every page calls this too."""
    # Set first, and from a file of our own: a Material icon would be fetched from another site.
    st.set_page_config(page_icon=str(Path(__file__).with_name("ui") / "icon.svg"), layout="wide")
    current = st.navigation([page(address) for address in PAGES], position="top")
    st.set_page_config(f"{current.title} · Earthwork Planner")
    from pages.ui import frame

    frame.run(current)
