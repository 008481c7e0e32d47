"""The site's elements: the form for one, the table of all, and their way into the haul plan."""

import contextlib
from functools import partial

import streamlit as st

from engine import InputError
from engine.project import Project, get_value
from engine.project.edits import set_rows
from engine.project.following import followers
from engine.project.footing_edits import loops_in
from engine.project.model.quantities_site import ELEMENT_FIELDS, ELEMENT_KINDS, FINDS, Corner, Element
from engine.project.provenance import doubts_from, with_reading
from engine.project.site_edits import ELEMENTS, add_elements, corners_from, follow_element, follow_site, ground_foot
from pages import page
from pages.parts.drawing_files import upload_drawing
from pages.ui import state
from pages.ui.columns import column_of
from pages.ui.editor import edit_table
from pages.ui.form import Form, chosen_path, grid, row_buttons
from pages.ui.text import markdown
from pages.ui.upload import clear_doubts, pick

_USUAL = ("required_volume", "lowest", "width", "thickness", "cut_slope", "fill_slope")


def _found_level(element: Element) -> str:
    with contextlib.suppress(InputError):
        for record in state.results().grading().records:
            if record.name == element.name and record.level is not None and element.find != "level":
                return f"{state.units().number(record.level, 'length')}, found"
    return ""


def _moved(project: Project, index: int, step: int) -> Project:
    rows = list(get_value(project, ELEMENTS))
    rows.insert(index + step, rows.pop(index))
    return set_rows(project, ELEMENTS, rows)


def _more(form: Form, path: str, rare: list[str]) -> None:
    element, index = state.value(path), int(path.rpartition(".")[2])
    form.fields(path, "name", "kind", *(name for name in rare if name != "walled"))
    form.fields(path, *["walled"] * ("walled" in rare), across=1)
    row_buttons(ELEMENTS, "element", Element(), "Pad")
    with st.container(horizontal=True):
        for label, step in (("Earlier", -1), ("Later", 1)):
            fits = 0 <= index + step < len(state.value(ELEMENTS))
            st.button(label, disabled=not fits, on_click=state.action(partial(_moved, index=index, step=step)))
    if "find" in element.in_use():
        st.caption("Give this element a row of its own in the haul plan:")
        with st.container(horizontal=True):
            roles = {"pit": "As a pit"} if element.kind == "pit" else {"zone": "Its fill as a zone", "cut": "Its cut"}
            for role, label in roles.items():
                follow = partial(follow_element, role=role, element=element.name)
                st.button(label, on_click=state.action(follow, "The haul plan follows it."))


def element_form(form: Form) -> None:
    if not (path := chosen_path(ELEMENTS, "element")):
        st.menu_button(
            "Add an element by its numbers",
            list(ELEMENT_KINDS),
            format_func=ELEMENT_KINDS.__getitem__,
            key="add-element",
            on_click=state.action(_with_new),
        )
        return
    element = state.value(path)
    used = element.in_use()
    with grid("element"):
        form.field("chosen.element")
        if "find" in used:
            unfit = {"pit": ("balance",), "pad": ("plan",)}.get(element.kind, ("plan", "volume"))
            form.select(
                f"{path}.find", {k: v for k, v in FINDS.items() if k not in unfit or k == element.find}, "Its level is"
            )
        if "level" in ELEMENT_FIELDS[element.kind]:
            form.field(f"{path}.level", placeholder=_found_level(element))
        for name in (name for name in used if name in _USUAL):
            form.field(f"{path}.{name}")
    if element.find == "balance" and len(state.value(ELEMENTS)) > 1:
        st.caption("This balances the element's own cut and fill, without those of the others, such as a pavement.")
    clear_doubts(path)
    is_road = element.kind == "road"
    for _ in form.fold("Line and levels" if is_road else "Outline", "corners", f"{path}.vertices"):
        edit_table(form, f"{path}.vertices", Corner(), ("x", "y", "level" if is_road else "opening"), "corners")
    rare = [name for name in used if name not in (*_USUAL, "find", "level")]
    for _ in form.fold("More about this element", "element", *(f"{path}.{name}" for name in (*rare, "kind"))):
        _more(form, path, rare)


def _with_new(project: Project) -> Project:
    kind = st.session_state["add-element"]
    return add_elements(project, [Element(name=ELEMENT_KINDS[kind].split(",")[0], kind=kind)])


def elements_table() -> None:
    st.caption("Elements apply from the top down. Each uses only the columns that suit its kind.")
    find = column_of(Element, "find")
    edit_table(Form(), ELEMENTS, Element(), ("name", "kind", find, "level", *_USUAL), "elements")


def import_elements() -> None:
    if not (found := upload_drawing("outline", ground_foot(state.project()))):
        return
    upload, drawing = found
    kind = pick(upload, "kind", "Each outline is a", {k: v for k, v in ELEMENT_KINDS.items() if k != "road"})

    def add(project: Project) -> Project:
        doubts = doubts_from(drawing.warnings, upload.name, project.units)
        elements = [
            Element(name=shape.name[:190], kind=kind, vertices=corners_from(loops_in(shape.footprint)), doubts=doubts)
            for shape in drawing.shapes
        ]
        return with_reading(add_elements(project, elements), "vertices", drawing.reading, drawing.origin)

    upload.accept("Add these elements", add, "Added.")


def send_site() -> None:
    """A button until all of the site is in the haul plan, and then a line on what follows it."""
    project = state.project()
    if follow_site(project) != project:
        done = "The haul plan now follows the site."
        st.button("Send the site to the plan", type="primary", on_click=state.action(follow_site, done))
    if names := [f"“{row.name}”" for _, row in followers(project, "surfaces")]:
        st.page_link(page("plan"), label=markdown(f"In the haul plan as {', '.join(names[:6])} →"))
