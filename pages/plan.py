"""Haul plan: which pits, how many trucks, how much water, how many days, at what cost."""

import streamlit as st

from engine.project.evaluate.inputs import BlankError
from engine.project.model.plan import Range
from engine.sheets import plan as sheets
from engine.sheets.borrow import borrow_sheet
from engine.sheets.plan_bill import bill_sheet
from pages import main
from pages.parts import plan_inputs
from pages.ui import frame, state
from pages.ui.display import Outcome, answer_above, attempt, show, two_sides
from pages.ui.editor import edit_table
from pages.ui.form import Form, tab


def _route_chooser(outcome: Outcome) -> None:
    if outcome.sheet and len((plan := state.results().plan()).volume) > 1:
        Form().select(
            "chosen.route",
            {i: "{} to {}".format(*plan.names(i)) for i in range(len(plan.volume))},
            "Route shown in detail",
        )


def _plan() -> None:
    outcome = attempt(sheets.plan_sheet)
    # The tables are too wide for a side column, so the answer stands above them and its detail below.
    project = state.project()
    simple = isinstance(outcome.error, BlankError) and len(project.sources) == len(project.zones) == 1
    answer_above(outcome, attempt(borrow_sheet).sheet if simple else None)
    plan_inputs.places(outcome.form)
    if not outcome.sheet:
        return
    left, right = st.columns([0.56, 0.44], gap="medium")
    with left:
        st.subheader("Least-cost allocation", anchor=False)
        show(outcome.part("statements", "pictures", "tables", "working", "assumptions"), "plan", open_tables=1)
        _route_chooser(outcome)
    with right:
        st.subheader("Sources compared", anchor=False)
        zones = [zone.name for zone in state.results().plan().job.zones]
        zone = st.selectbox("For zone", range(len(zones)), format_func=zones.__getitem__) if len(zones) > 1 else 0
        show(
            attempt(lambda results: sheets.sources_sheet(results, zone)).part("statements", "pictures", "tables"),
            "sources",
        )


def _fleet() -> None:
    left, right = two_sides(0.33)
    outcome = attempt(sheets.fleet_sheet)
    with left:
        _route_chooser(outcome)
        plan_inputs.fleet(outcome.form)
    with right:
        show(outcome, "fleet", open_tables=1, side_by_side=True)


def _water() -> None:
    left, right = two_sides(0.33)
    outcome = attempt(sheets.crew_water_sheet)
    with left:
        outcome.form.paths(
            "water.added_at", "fleet.tank_volume", "water.loss_allowance", "water.evaporation", "water.lift_area"
        )
        _route_chooser(outcome)
    with right:
        show(outcome, "crew", open_tables=1)


def _costs() -> None:
    left, right = two_sides(0.33)
    outcome = attempt(bill_sheet)
    with left:
        outcome.form.paths("currency", "terms.water_price", "terms.drying_price", "terms.stripping_price")
        st.caption("Soil prices are with the sources, and machine rates with the fleet. A blank price costs nothing.")
        st.subheader("To a bid", anchor=False)
        outcome.form.fields("terms", "mobilisation", "overhead", "contingency", "markup")
    with right:
        show(outcome, "bill", open_tables=2)


def _uncertainty() -> None:
    left, right = two_sides(0.45)
    with right:
        labels = sheets.OUTCOME_LABELS
        shown = st.segmented_control(
            "Total",
            list(labels),
            default="cost",
            format_func=labels.__getitem__,
            required=True,
            label_visibility="collapsed",
        )
        outcome = attempt(lambda results: sheets.spread_sheet(results, shown or "cost"))
        show(outcome, "spread", open_tables=1)
    with left:
        st.caption(
            "Give a low and a high for any input, in that input's unit. “Of” names the zone, source or material."
        )
        edit_table(outcome.form, "uncertainty.ranges", Range(), ("target", "name", "low", "high"))
        outcome.form.fields("uncertainty", "draws", "seed")


def render() -> None:
    frame.header(
        "Haul plan", "The cheapest workable plan: which pits, how many trucks, how much water, how many days.", "plan"
    )
    tabs = {
        "Plan": _plan,
        "Fleet and days": _fleet,
        "Water": _water,
        "Bill of quantities": _costs,
        "How sure": _uncertainty,
    }
    tabs[tab(list(tabs), "plan")]()


if __name__ == "__main__":
    main()
