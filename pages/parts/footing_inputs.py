"""The Footing stress page's forms."""

from collections.abc import Callable

import streamlit as st

from engine import InputError
from engine.notation import parse_quantity
from engine.project import Project, get_value, set_value
from engine.project.footing_edits import loops_drawn, moved, repeat_on_grid, with_shape
from engine.project.model.declarations import specs
from engine.project.model.footing import (
    SHAPE_FIELDS,
    CheckPoint,
    EmbankmentRow,
    LineRow,
    PointRow,
    SoilLayer,
    StripRow,
    Vertex,
)
from engine.project.typical import typical_footprint
from engine.stress.footprints import MAX_FOOTPRINTS
from pages.parts import footing_schedule
from pages.ui import state
from pages.ui.canvas import reveal_footings
from pages.ui.editor import edit_table
from pages.ui.form import Form, add_row, chosen_path, grid, row_buttons

_OTHER_LOADS = {
    "point_loads": ("Point loads", PointRow),
    "line_loads": ("Line loads", LineRow),
    "strips": ("Strips", StripRow),
    "embankments": ("Embankments", EmbankmentRow),
}


def footprint(form: Form) -> None:
    """The chosen footprint's shape and load."""
    if not (path := chosen_path("stress.footprints", "footprint")):
        st.button(
            "Add a footprint",
            icon=":material/add:",
            on_click=add_row,
            args=("stress.footprints", "footprint", typical_footprint(state.project().system), "F1"),
        )
        return
    chosen = state.value(path)
    with grid("footprint", 3):
        form.field("chosen.footprint")
        form.select(
            f"{path}.shape",
            chosen.field("shape")[1].options,
            "Shape",
            put=lambda shape: state.put(path, with_shape(state.value(path), shape)),
        )
        form.field(f"{path}.given_as")
    sizes = [name for name in SHAPE_FIELDS[chosen.shape] if name not in ("x", "y", "rotation")]
    form.fields(path, *sizes, "depth" if chosen.given_as == "excavation" else chosen.given_as, across=3)
    if chosen.shape == "polygon":
        edit_table(form, f"{path}.vertices", Vertex(), ("x", "y", "opening"), "vertices")


def point(form: Form) -> None:
    if not (path := chosen_path("stress.points", "point")):
        st.button(
            "Add a check point",
            icon=":material/add:",
            on_click=add_row,
            args=("stress.points", "point", CheckPoint(z=2), "A"),
        )
        return
    with grid("point", 4):
        form.field("chosen.point")
        for name, label in (("x", "At x"), ("y", "At y"), ("z", "Depth")):
            form.field(f"{path}.{name}", label)


def _typed(name: str, kind: str) -> float:
    return parse_quantity(st.session_state[f"arrange-{name}"] or "0", kind, state.units())[0]


def _arrange(path: str) -> None:
    """Moving, turning and repeating by the keyboard."""

    def move(project: Project) -> Project:
        return set_value(
            project,
            path,
            moved(
                get_value(project, path), _typed("east", "length"), _typed("north", "length"), _typed("turn", "angle")
            ),
        )

    def repeat(project: Project) -> Project:
        counts, steps = (
            [st.session_state[f"arrange-{name}"] for name in ("columns", "rows")],
            [_typed(name, "length") for name in ("dx", "dy")],
        )
        if any(count > 1 and not step for count, step in zip(counts, steps, strict=True)):
            raise InputError("The copies would lie on top of each other. Enter a spacing.")
        return repeat_on_grid(project, int(path.rpartition(".")[2]), *counts, *steps)

    def apply(change: Callable[[Project], Project]) -> None:
        before = len(state.project().stress.footprints)
        if state.update(change):
            after = len(state.project().stress.footprints)
            done = f"Added {after - before:,}, making {after:,} footprints." if after > before else "Moved."
            state.session().toast = done
            reveal_footings()

    def box(place: st.delta_generator.DeltaGenerator, name: str, label: str, kind: str) -> None:
        place.text_input(state.units().heading(label, kind), key=f"arrange-{name}", placeholder="0", autocomplete="off")

    with st.form("move", border=False, enter_to_submit=False):
        east, north, turn = st.columns(3)
        box(east, "east", "Move east", "length")
        box(north, "north", "Move north", "length")
        box(turn, "turn", "Turn anticlockwise", "angle")
        st.form_submit_button("Move and turn", on_click=apply, args=(move,))
    with st.form("repeat", border=False, enter_to_submit=False):
        for (count, step), (name, spacing, axis) in zip(
            (st.columns(2), st.columns(2)), (("columns", "dx", "x"), ("rows", "dy", "y")), strict=True
        ):
            count.number_input(f"{name.capitalize()}, along {axis}", 1, MAX_FOOTPRINTS, 2, key=f"arrange-{name}")
            box(step, spacing, f"Spacing along {axis}", "length")
        st.form_submit_button("Repeat on a column grid", on_click=apply, args=(repeat,))


def more_about_footprint(form: Form) -> None:
    if not (path := chosen_path("stress.footprints", "footprint")):
        return
    chosen = state.value(path)
    names = ["name", *(name for name in SHAPE_FIELDS[chosen.shape] if name in ("x", "y", "rotation"))]
    names += ["depth", "basis", "moment_x", "moment_y", "horizontal_x", "horizontal_y"] * (
        chosen.given_as != "excavation"
    )
    for _ in form.fold(
        "Name, position, founding depth and moments", "footprint", *(f"{path}.{name}" for name in names)
    ):
        form.fields(path, *names, across=3)
        if chosen.shape != "polygon" and loops_drawn(chosen):
            st.caption(
                f"x and y are {'the outer corner' if chosen.shape == 'ell' else 'the centre'}. Choose "
                "the shape “Vertex table” to edit each corner."
            )
    for _ in form.fold("Add, copy, move or repeat", "arrange"):
        row_buttons(
            "stress.footprints",
            "footprint",
            typical_footprint(state.project().system),
            f"F{len(state.project().stress.footprints) + 1}",
        )
        _arrange(path)


def all_of_them(form: Form) -> None:
    for _ in form.fold("All footprints and check points", "all"):
        footing_schedule.table(Form())
        footing_schedule.several()
        edit_table(form, "stress.points", CheckPoint(), tuple(specs(CheckPoint)))


def tables(form: Form) -> None:
    for _ in form.fold(
        "Point, line, strip and embankment loads", "loads", *(f"stress.{name}" for name in _OTHER_LOADS)
    ):
        st.caption(
            "Lines, strips and embankments are endless. They pass through x, y on their bearing; blank runs north."
        )
        for name, (title, model) in _OTHER_LOADS.items():
            st.markdown(f"**{title}**")
            edit_table(form, f"stress.{name}", model(), tuple(specs(model)))
    for _ in form.fold("Ground: layers and water table", "ground", "stress.layers", "stress.water_table"):
        edit_table(form, "stress.layers", SoilLayer(), ("name", "thickness", "density", "saturated_density", "grain"))
        st.caption(
            "From the surface down. The last layer goes on without end. Settlement and bearing has their other values."
        )
        form.field("stress.water_table")
    names = ("theory", "poisson_ratio", "rings", "sectors")
    for _ in form.fold("Theory and Newmark's grid", "theory", *(f"stress.{name}" for name in names)):
        form.fields("stress", *names)
