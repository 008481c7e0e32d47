"""The soil, and how the footings are checked. Only what the chosen checks need is asked for."""

import streamlit as st

from engine.project.model.footing import STIFFNESS_FIELDS, SoilLayer
from pages.ui import state
from pages.ui.editor import edit_table
from pages.ui.form import Form

PATH = "settlement"
_RARE = ("undrained_modulus", "preoverburden_pressure", "preconsolidation_pressure")


def soil(form: Form, with_strength: bool, with_time: bool) -> None:
    stress, checks = state.project().stress, state.project().settlement
    kinds, strengths = {layer.stiffness for layer in stress.layers}, list[str]()
    if with_strength and checks.method != "allowable":
        strengths += ["grain"] * (checks.conditions == "soil") + ["friction_angle", "cohesion"] * (
            checks.conditions != "undrained"
        )
        fine = any(layer.grain == "fine" for layer in stress.layers) or not stress.layers
        strengths += ["undrained_strength"] * (
            checks.conditions == "undrained" or (checks.conditions == "soil" and fine)
        )
    table, more = st.container(), st.session_state.get("soil-more")
    names = [name for kind, own in STIFFNESS_FIELDS.items() if kind in kinds for name in own]
    names = [
        name
        for name in names
        if name not in _RARE or more or any(getattr(row, name) is not None for row in stress.layers)
    ]
    timed = ["consolidation_coefficient", "creep_index", "void_ratio"] * bool(with_time and kinds & {"mv", "cc"})
    wet = ["saturated_density"] * (stress.water_table is not None)
    with table:
        columns = dict.fromkeys(["name", "thickness", "density", *wet, "stiffness", *names, *timed, *strengths])
        edit_table(form, "stress.layers", SoilLayer(), list(columns), "layers")
    if kinds & {"mv", "cc"}:
        st.toggle("Show undrained modulus, and other ways to give preconsolidation", key="soil-more")


def checks(form: Form) -> None:
    settings = state.project().settlement
    by_formula = settings.method != "allowable"
    form.fields(
        PATH,
        "method",
        *(("conditions", "safety") if by_formula else ("allowable", "allowable_is")),
        "footings",
        "limit",
        "distortion",
    )
    pushed = any(row.horizontal_x or row.horizontal_y for row in state.project().stress.footprints)
    form.fields(PATH, *["base_friction"] * pushed)
    factors = [name for name in settings.factors_in_use() if pushed or "sliding" not in name]
    for _ in form.fold("Factors and options", "factors", *(f"{PATH}.{name}" for name in (*factors, "pore_factor"))):
        form.fields(PATH, *factors, "pore_factor")
        form.fields(PATH, "less_tilt", *["without_depth"] * (settings.method == "vesic"), across=1)
