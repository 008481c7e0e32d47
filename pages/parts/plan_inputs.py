"""The haul plan's inputs: its places, its fleet and its terms."""

from dataclasses import replace

import streamlit as st

from engine.project import set_value
from engine.project.edits import changed
from engine.project.model.borrow import Source, Zone
from engine.project.model.plan import Bar, WasteSite
from engine.project.presets import PRESETS
from pages.ui import state
from pages.ui.columns import column_of, distance_column
from pages.ui.editor import edit_table
from pages.ui.form import Form
from pages.ui.upload import clear_doubts

_MACHINES = {
    "Truck": (
        "payload",
        "body_volume",
        "haul_speed",
        "return_speed",
        "dump_time",
        "trucks",
        "truck_cost",
        "truck_fuel",
    ),
    "Loader": ("loader_output", "loader_cost", "loader_fuel"),
    "Roller": ("roller_width", "roller_speed", "roller_cost", "roller_fuel", "rollers"),
    "Water truck": ("tank_volume", "water_cycle", "water_truck_cost", "water_truck_fuel", "water_trucks"),
}


def places(form: Form) -> None:
    project = state.project()
    st.subheader("Sources", anchor=False)
    value = column_of(Source, "value", "Its value")
    columns = (
        "name",
        "material",
        "capacity",
        "price",
        "kind",
        column_of(Source, "given_as", "Given as"),
        value,
        column_of(Source, "water_content", "Water"),
        "swell",
        column_of(Source, "unusable_share", "Unusable"),
        "stripping",
    )
    edit_table(form, "sources", Source(), columns)
    clear_doubts(*(f"{rows}.{i}" for rows in ("sources", "zones") for i in range(len(state.value(rows)))))
    left, right = st.columns([0.56, 0.44], gap="medium")
    with left:
        st.subheader("Fill zones", anchor=False)
        own = any(zone.given_as != "specification" or zone.water_content is not None for zone in project.zones)
        own = own or not any(material.points or material.peak != "fit" for material in project.materials)
        state_columns = (
            column_of(Zone, "given_as", "Given as"),
            column_of(Zone, "value", "Its value"),
            column_of(Zone, "water_content", "Water"),
        )
        edit_table(form, "zones", Zone(), ("name", "volume", "specification", *state_columns[: 3 if own else 1]))
    with right:
        st.subheader("Haul distances", anchor=False)
        destinations = [distance_column(place.name) for path in ("zones", "waste_sites") for place in state.value(path)]
        edit_table(
            form,
            "sources",
            Source(),
            (replace(column_of(Source, "name", "From"), locked=True), *destinations),
            "distances",
            grows=False,
        )
    for _ in form.fold("Waste sites and barred materials", "waste", "waste_sites", "bars"):
        left, right = st.columns(2, gap="medium")
        with left:
            st.caption("Where site cuts send what the fills do not take.")
            edit_table(form, "waste_sites", WasteSite(), ("name", "capacity", "price"))
        with right:
            st.caption("Materials that a zone may not take.")
            edit_table(
                form, "bars", Bar(material=project.materials[0].name, zone=project.zones[0].name), ("material", "zone")
            )


def _apply_preset(machine: str) -> None:
    name = st.session_state[f"preset-{machine}"]
    state.update(
        lambda project: set_value(project, "fleet", changed(project.fleet, **PRESETS[machine][name])),
        f"Filled in for: {name}.",
    )


def fleet(form: Form) -> None:
    form.paths("fleet.efficiency", "terms.start", "terms.day_length", "terms.days_per_week")
    form.field("fleet.queueing")
    for machine, names in _MACHINES.items():
        for _ in form.fold(machine, f"machine-{machine}", *(f"fleet.{name}" for name in names)):
            st.menu_button(
                "Fill in from a list",
                list(PRESETS[machine]),
                key=f"preset-{machine}",
                on_click=_apply_preset,
                args=(machine,),
            )
            form.fields("fleet", *names)
    form.field("terms.emission")
    st.caption("A box marked “typical” uses that value until you type your own.")
