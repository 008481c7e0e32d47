"""The soil, and how the footings are checked. Only what the chosen checks need is asked for."""

import math

import streamlit as st

from engine.foundation.soil_kinds import creeps_much
from engine.foundation.soil_names import may_be_fine
from engine.project.evaluate.settlement import STRENGTHS
from engine.project.model.footing import STIFFNESS_FIELDS, SoilLayer, Stress
from engine.project.model.settlement import BALANCE_FACTORS, FootingChecks
from pages.ui import state
from pages.ui.editor import edit_table
from pages.ui.form import Form

PATH = "settlement"
_RARE = ("undrained_modulus", "preoverburden_pressure", "preconsolidation_pressure")


def _strength_columns(stress: Stress, checks: FootingChecks) -> list[str]:
    """A strength that has been entered stays in view, since it is never set aside in silence."""
    layers = stress.layers
    entered = [name for name in STRENGTHS if any(getattr(layer, name) is not None for layer in layers)]
    pushed = any(row.horizontal_x or row.horizontal_y for row in stress.footprints)
    may_be_dug = any(row.given_as == "excavation" or row.basis == "gross" for row in stress.footprints)
    if checks.method == "allowable" and len(layers) < 2 and not (pushed or may_be_dug or entered):
        return []
    wanted = {*entered, "friction_angle", "cohesion"}
    if not layers or any(layer.grain == "fine" or may_be_fine(layer.name) for layer in layers):
        wanted.add("undrained_strength")
    return ["grain", *(name for name in STRENGTHS if name in wanted)]


def _creeps_much(layer: SoilLayer) -> bool:
    def entered(value: object, blank: float) -> float:
        return value if isinstance(value, float) else blank

    density = entered(layer.density, math.inf)
    return creeps_much(
        layer.name, density, entered(layer.volume_compressibility, 0), entered(layer.compression_index, 0)
    )


def soil(form: Form, with_strength: bool, with_time: bool) -> None:
    stress = state.project().stress
    kinds = {layer.stiffness for layer in stress.layers}
    consolidates = bool(kinds & {"mv", "cc"})
    table, more = st.container(), st.session_state.get("soil-more")

    def is_entered(name: str) -> bool:
        return any(getattr(layer, name) is not None for layer in stress.layers)

    columns = ["name", "thickness", "density"]
    if stress.water_table is not None:
        columns.append("saturated_density")
    columns.append("stiffness")
    for kind, names in STIFFNESS_FIELDS.items():
        columns += [name for name in names if kind in kinds and (name not in _RARE or more or is_entered(name))]
    if consolidates and state.project().settlement.pore_factor is not None:
        columns.append("undrained_modulus")
    if with_strength:
        columns += _strength_columns(stress, state.project().settlement)
    has_peat = any(map(_creeps_much, stress.layers))
    if is_entered("creep_index") or has_peat or (consolidates and (with_time or more)):
        columns += ["consolidation_coefficient", "creep_index", "void_ratio"]
    with table:
        edit_table(form, "stress.layers", SoilLayer(), list(dict.fromkeys(columns)), "layers")
    if consolidates:
        st.toggle("Show creep, undrained modulus, and other ways to give preconsolidation", key="soil-more")


def checks(form: Form) -> None:
    settings, stress = state.project().settlement, state.project().stress
    pushed = any(row.horizontal_x or row.horizontal_y for row in stress.footprints)
    names = ["method", "allowable", "allowable_is"] if settings.method == "allowable" else ["method", "safety"]
    names += ["conditions", "footings", "limit", "distortion", "tilt"]
    if pushed:
        names.append("base_friction")
    if any(layer.creep_index for layer in stress.layers):
        names.append("life")
    form.fields(PATH, *names)

    options = [name for name in settings.factors_in_use() if pushed or "sliding" not in name]
    options += [*BALANCE_FACTORS, "pore_factor"]
    for _ in form.fold("Factors and options", "factors", *(f"{PATH}.{name}" for name in options)):
        form.fields(PATH, *options)
        form.field(f"{PATH}.less_tilt")
        if settings.method == "vesic":
            form.field(f"{PATH}.without_depth")
