"""The Compaction page's other tabs."""

import streamlit as st

from engine.project.model.compaction import IndexTests, Specification, StateCalculator
from engine.project.model.declarations import specs
from engine.sheets import compaction, compaction_tools
from pages.ui import state
from pages.ui.display import Outcome, attempt, show, two_sides
from pages.ui.form import Form, chosen_path, row_buttons


def limits(form: Form, path: str) -> None:
    """A specification's limit and moisture window."""
    limit = state.value(path).kind.replace("method", "relative_compaction")
    form.fields(path, limit, "dry_side", "wet_side", across=3)


def _material(outcome: Outcome) -> tuple[Form, str]:
    outcome.form.field("chosen.material")
    return outcome.form, chosen_path("materials", "material")


def _specifications() -> None:
    left, right = two_sides(0.38)
    outcome, path = attempt(compaction.specifications_sheet), chosen_path("specifications", "specification")
    form, method = outcome.form, state.value(path).kind == "method"
    with left:
        form.field("chosen.specification")
        row_buttons("specifications", "specification", Specification(dry_side=0.02, wet_side=0.02), "New specification")
        form.field(f"{path}.name", "Name")
        form.field(f"{path}.kind")
        limits(form, path)
        if method:
            st.caption("A method sets no limit on density. The compaction above is what you expect, for quantities.")
        form.fields(path, "lift", "passes", "volume_per_test", *["plant"] * method)
        form.field(f"{path}.counts_loose_volume")
    with right:
        if outcome.sheet:
            st.code(
                state.units().text(
                    compaction.clause_of(state.results(), compaction.chosen_specification(state.results()))
                ),
                language=None,
                wrap_lines=True,
            )
        show(attempt(compaction.zones_sheet) if outcome.sheet else outcome, "zones", open_tables=1)
        zone = chosen_path("zones", "zone")
        form.paths("chosen.zone", f"{zone}.specification")


def _oversize() -> None:
    left, right = two_sides(0.38)
    outcome = attempt(compaction.oversize_sheet)
    with left:
        form, path = _material(outcome)
        form.fields(path, "oversize", "sieve", "oversize_method", "oversize_gravity", "oversize_water", "absorption")
        if state.value(path).peak != "fit":
            form.field(f"{path}.already_corrected")
        names = ("coarse_compacted_density", "coarse_loose_density", "fine_loose_density", "specific_gravity")
        for _ in form.fold("For Humphres' method", "humphres", *(f"{path}.{name}" for name in names)):
            form.fields(path, *names)
    with right:
        show(outcome, "oversize", open_tables=1)


def _compare() -> None:
    names = st.multiselect(
        "Curves to show", [material.name for material in state.project().materials], placeholder="All"
    )
    show(attempt(lambda results: compaction.materials_sheet(results, names)), "family", open_tables=1)


def _relative_density() -> None:
    left, right = two_sides(0.38)
    outcome = attempt(compaction_tools.cohesionless_sheet)
    with left:
        form, path = _material(outcome)
        form.fields(path, "max_void_ratio", "min_void_ratio", "loosest_density", "densest_density", "specific_gravity")
        form.fields("laboratory.cohesionless", "given_as", state.project().laboratory.cohesionless.given_as)
    with right:
        show(outcome, "cohesionless")


def _estimates() -> None:
    left, right = two_sides(0.38)
    outcome = attempt(compaction_tools.estimates_sheet)
    with left:
        st.subheader("Before there is a test", anchor=False)
        outcome.form.fields("laboratory.index", *specs(IndexTests))
    with right:
        show(outcome, "estimates")
    left, right = two_sides(0.38)
    with left:
        st.subheader("Soil type and plant", anchor=False)
        Form().paths("chosen.material", f"{chosen_path('materials', 'material')}.soil_group")
    with right:
        show(attempt(compaction_tools.plant_sheet), "plant")


def _soil_state() -> None:
    left, right = two_sides(0.38)
    outcome = attempt(compaction_tools.soil_state_sheet)
    with left:
        outcome.form.fields("laboratory.state", *specs(StateCalculator))
        st.button(
            "Clear", icon=":material/backspace:", on_click=state.put, args=("laboratory.state", StateCalculator())
        )
    with right:
        show(outcome, "state", open_tables=1)


TABS = {
    "Specifications": _specifications,
    "Oversize": _oversize,
    "Compare": _compare,
    "Relative density": _relative_density,
    "Estimates": _estimates,
    "Soil state": _soil_state,
}
