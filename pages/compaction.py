"""Compaction: the curve and the specification, with the laboratory's other tools in tabs."""

import streamlit as st

from engine.project import Project, set_value
from engine.project.model.compaction import POINT_COLUMNS, Material, Point
from engine.sheets import compaction
from pages import main
from pages.parts import compaction_files, compaction_tools
from pages.ui import frame, state
from pages.ui.display import attempt, show, two_sides
from pages.ui.editor import edit_table
from pages.ui.form import Form, chosen_path, row_buttons, tab
from pages.ui.text import markdown
from pages.ui.upload import clear_doubts


def _test_and_peak(form: Form, path: str) -> None:
    material = state.value(path)
    custom = ("rammer_mass", "drop", "layers", "blows") * (material.effort == "custom")
    peaks = ("reported_max", "reported_optimum", *("own_max", "own_optimum") * (material.peak == "own"))
    for _ in form.fold("Test, fit and peak", "peak", *(f"{path}.{name}" for name in (*custom, *peaks, "mould_volume"))):
        form.field(f"{path}.effort")
        form.fields(path, *custom, "entry", *["mould_volume"] * (bool(custom) or material.entry == "masses"))
        if material.entry == "masses":
            st.caption(
                "A blank mould volume takes the test's. Give each point a water content, or its three tin masses."
            )
        form.fields(path, "fit", "peak", *peaks)
    for _ in form.fold("Rename, add or delete materials", "materials"):
        form.field(f"{path}.name", "Name")
        row_buttons("materials", "material", Material(), "New material")


def _feeds(material: str) -> None:
    """Say whether the borrow and water pages rest on what is shown here, and offer to make them."""
    project = state.project()
    source, zone = chosen_path("sources", "source"), chosen_path("zones", "zone")
    specification = state.value(chosen_path("specifications", "specification")).name
    wanted = {
        f"{source}.material": material,
        f"{zone}.specification": specification,
        f"{zone}.given_as": "specification",
        f"{zone}.water_content": None,
    }
    blank_means = {
        f"{source}.material": project.materials[0].name,
        f"{zone}.specification": project.specifications[0].name,
    }
    if all((state.value(path) or blank_means.get(path)) == value for path, value in wanted.items()):
        st.caption(markdown(f"This target feeds the borrow and water pages, for “{state.value(zone).name}”."))
        return

    def feed(project: Project) -> Project:
        for path, value in wanted.items():
            project = set_value(project, path, value)
        return project

    st.button(
        "Use this target on the borrow and water pages",
        icon=":material/arrow_forward:",
        on_click=state.action(feed),
    )


def _curve() -> None:
    left, right = two_sides(0.38)
    path, outcome = chosen_path("materials", "material"), attempt(compaction.compaction_sheet)
    form, material = outcome.form, state.value(path)
    with right:
        show(outcome, "curve")
        if outcome.sheet:
            _feeds(material.name)
        elif (points := attempt(compaction.curve_only_sheet)).sheet:
            show(points, "points")
    with left:
        form.paths("chosen.material", f"{path}.specific_gravity")
        edit_table(form, f"{path}.points", Point(), POINT_COLUMNS[material.entry], "points")
        clear_doubts(path)
        for _ in form.fold("Upload or paste points", "lab-file", icon="upload"):
            compaction_files.upload_tests(int(path.rpartition(".")[2]))
        if len(state.project().specifications) > 1:
            form.field("chosen.specification")
        compaction_tools.limits(form, chosen_path("specifications", "specification"))
        form.fields("laboratory.check", "density", "water_content", "given_as", across=3)
        _test_and_peak(form, path)


def render() -> None:
    frame.header(
        "Compaction specification",
        "From Proctor points to the density and water content that the fill must reach.",
        "compaction",
    )
    tabs = {"Curve": _curve} | compaction_tools.TABS
    tabs[tab(list(tabs), "compaction")]()


if __name__ == "__main__":
    main()
