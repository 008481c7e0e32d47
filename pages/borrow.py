"""Borrow pit and trucks."""

import streamlit as st

from engine.sheets.borrow import borrow_sheet
from pages import main
from pages.parts.borrow_inputs import SoilStates
from pages.ui import frame
from pages.ui.display import attempt, show, two_sides
from pages.ui.form import grid
from pages.ui.upload import clear_doubts


def render() -> None:
    frame.header(
        "Borrow pit and trucks", "How much to dig for a compacted fill, and how many loads that makes.", "borrow"
    )
    left, right = two_sides(0.38)
    outcome = attempt(borrow_sheet)
    form = outcome.form
    with right:
        show(outcome, "borrow")
    with left:
        soil = SoilStates(form)
        soil.choosers()
        soil.fill()
        soil.pit("swell")
        st.subheader("Truck", anchor=False)
        form.fields("fleet", "payload", "body_volume")
        clear_doubts(soil.source, soil.zone)
        rare = (
            f"{soil.source}.capacity",
            f"{soil.source}.unusable_share",
            f"{soil.material}.specific_gravity",
            "water.added_at",
        )
        for _ in form.fold("More about the pit", "pit", *set(rare) - soil.drawn):
            with grid("rare"):
                soil.once(*rare)


if __name__ == "__main__":
    main()
