"""Water to add."""

import streamlit as st

from engine.project.evaluate.borrow import FACTORS
from engine.sheets.water import water_sheet
from pages import main
from pages.parts.borrow_inputs import SoilStates
from pages.ui import frame, state
from pages.ui.display import attempt, show, two_sides
from pages.ui.form import grid


def render() -> None:
    frame.header("Water to add", "What it takes to bring the soil from the pit's water content to the fill's.", "water")
    left, right = two_sides(0.38)
    outcome = attempt(water_sheet)
    form, excavated = outcome.form, state.project().water.basis == "excavated"
    with right:
        show(outcome, "water")
    with left:
        soil = SoilStates(form)
        form.switch("water.basis", {"fill": "From the fill volume", "excavated": "From an excavated volume"})
        soil.choosers()
        soil.fill("water.excavated_volume" if excavated else "")
        soil.pit(with_density=excavated or state.value(soil.zone).given_as in FACTORS)
        st.subheader("Delivery", anchor=False)
        form.paths("fleet.tank_volume", "water.loss_allowance")
        rare = (
            *(f"{soil.specification}.{name}" for name in ("dry_side", "wet_side", "lift")),
            "water.evaporation",
            f"{soil.material}.specific_gravity",
        )
        for _ in form.fold("Moisture window, evaporation and Gs", "window", *set(rare) - soil.drawn):
            with grid("rare"):
                soil.once(*rare)
            st.caption(
                "The window and the lift belong to the specification. If the fill is given by its "
                "own density, the window lies about the water content above."
            )


if __name__ == "__main__":
    main()
