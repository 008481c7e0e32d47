"""Field tests: the log and its verdicts, and calculators for raw readings."""

import streamlit as st

from engine import InputError
from engine.files import read_field_log
from engine.files.schemas import FIELD_LOG
from engine.project import set_value
from engine.project.edits import unique_name
from engine.project.imports import add_field_tests
from engine.project.model.declarations import specs
from engine.project.model.field import FieldTest, HilfPoint, Lot
from engine.report import build_daily_report
from engine.sheets import field as sheets
from engine.sheets.base import Sheet, file_name
from engine.sheets.field_daily import MOST_DAILY_TESTS, daily_sheet, dates_of
from pages import main
from pages.ui import frame, state
from pages.ui.answers import read_with_answers
from pages.ui.columns import column_of
from pages.ui.display import attempt, prompt, show, two_sides
from pages.ui.editor import edit_table
from pages.ui.form import Form, tab
from pages.ui.upload import ask_for_file, clear_doubts, preview

_USUAL = ("name", "wet_density", "water_content", "retest_of", "date", "lot", "station")
_READINGS = {
    "sand_cone": ("sand_before", "sand_after", "cone_mass", "cone_volume", "sand_density", "soil_mass", "container"),
    "balloon": ("volume", "soil_mass", "container"),
    "cylinder": ("volume", "soil_mass", "container"),
    "nuclear": ("wet_density",),
}


def _upload() -> None:
    upload = ask_for_file("log", "A table or an AGS file", FIELD_LOG)
    if upload and (table := read_with_answers(upload, FIELD_LOG, read_field_log)):
        preview(table)
        upload.accept("Add to the log", lambda project: add_field_tests(project, table, upload.name), "Added.")
        upload.accept(
            "Replace the log", lambda p: add_field_tests(p, table, upload.name, keep=False), "Replaced.", primary=False
        )


def _log() -> None:
    left, right = two_sides(0.42)
    project = state.project()
    zone, along = (
        st.session_state.get(f"plot-{name}") or default for name, default in (("zone", ""), ("along", "order"))
    )
    # Scrolling a long log reruns the page, which must not sum the log up again.
    outcome = attempt(
        lambda results: results.remember("log", (project, zone, along), lambda: sheets.log_sheet(results, zone, along))
    )
    form = outcome.form
    with left:
        everything = st.toggle(
            "Show every column", help="Material, zone, lift, dry density, a test's own peak and limit, and oversize."
        )
        used = {
            name
            for test in project.fieldwork.tests[:2000]
            for name in specs(FieldTest)
            if getattr(test, name) not in (None, "")
        }
        names = [*_USUAL, *(name for name in specs(FieldTest) if name not in _USUAL and (everything or name in used))]
        edit_table(form, "fieldwork.tests", FieldTest(), [column_of(FieldTest, name, free=True) for name in names])
        clear_doubts("fieldwork")
        for _ in form.fold("Upload or paste a log", "log-file", icon="upload"):
            _upload()
        form.fields("fieldwork", "material", "zone", "rounding")
        for _ in form.fold("Lot volumes, for the tests due", "lots", "fieldwork.lots"):
            edit_table(form, "fieldwork.lots", Lot(), ("name", "volume"))
        with st.container(horizontal=True):
            st.selectbox("Plot along", ("order", "date", "station"), format_func=str.capitalize, key="plot-along")
            if (
                outcome.sheet
                and len(zones := dict.fromkeys(group.zone for group in state.results().field_log().groups)) > 1
            ):
                st.selectbox("Plot zone", list(zones), key="plot-zone")
    with right:
        show(outcome, "log", open_tables=2, side_by_side=True)


def _add_to_log(sheet: Sheet) -> None:
    tests = state.project().fieldwork.tests
    name = unique_name(str(len(tests) + 1), (test.name for test in tests))
    test = FieldTest(name=name, wet_density=sheet.headlines[0].value, water_content=sheet.headlines[1].value)
    state.update(
        lambda project: set_value(project, "fieldwork.tests", (*tests, test)), f"Added to the log as test {name}."
    )


def _readings() -> None:
    left, right = two_sides(0.42)
    outcome, path, method = attempt(sheets.reading_sheet), "fieldwork.reading", state.project().fieldwork.reading.method
    with left:
        outcome.form.switch(f"{path}.method")
        outcome.form.fields(path, *_READINGS[method], "water_content")
        if method != "nuclear":
            st.caption("Or leave the water content blank, and give the oven sample:")
            outcome.form.fields(path, "tin", "tin_wet", "tin_dry", across=3)
    with right:
        show(outcome, "reading")
        if outcome.sheet:
            st.button("Add to the log", type="primary", on_click=_add_to_log, args=(outcome.sheet,))


def _one_point() -> None:
    left, right = two_sides(0.42)
    outcome = attempt(sheets.one_point_sheet)
    with left:
        st.caption("Compact one sample a little dry of optimum. Its peak is interpolated among the project's curves.")
        outcome.form.fields("fieldwork.rapid", "wet_density", "water_content")
        outcome.form.field("fieldwork.material", "Use curves from the same test as")
    with right:
        show(outcome, "one-point")


def _hilf() -> None:
    left, right = two_sides(0.42)
    outcome = attempt(sheets.hilf_sheet)
    with left:
        outcome.form.fields("fieldwork.rapid", "field_wet_density", "field_water_content")
        st.caption("Compact three samples. Added water is a share of the field-moist mass, negative if dried.")
        edit_table(outcome.form, "fieldwork.rapid.points", HilfPoint(), ("added_water", "wet_density"))
    with right:
        show(outcome, "hilf")


def _daily() -> None:
    project, left, right = state.project(), *two_sides(0.25)
    try:
        known = dates_of(state.results().field_log())
    except InputError as error:
        prompt(error)
        return
    with left:
        dates = st.multiselect("Dates", known, known[:1], lambda date: date or "Undated", placeholder="The latest")
        Form().fields("", "job_number", "prepared_by")
    outcome = attempt(lambda results: daily_sheet(results, dates))
    with right:
        show(outcome.part("headlines", "warnings", "statements"), "daily")
    if not outcome.sheet:
        return
    if (count := int(outcome.sheet.headlines[0].value or 0)) > MOST_DAILY_TESTS:
        left.warning(f"That is {count:,} tests, and a daily report holds {MOST_DAILY_TESTS:,}. Choose fewer dates.")
    else:
        left.download_button(
            "Daily report to sign, PDF",
            lambda: build_daily_report(project, dates),
            file_name(f"{project.name[:80]} - field report {(dates or known)[0]}", ".pdf"),
            "application/pdf",
            on_click="ignore",
            type="primary",
            icon=":material/picture_as_pdf:",
        )
    show(outcome.part("tables"), "daily-tables", open_tables=2)


def render() -> None:
    frame.header(
        "Field tests", "Each test judged against its own material and zone, with what to do when it fails.", "field"
    )
    tabs = {
        "Log": _log,
        "Daily report": _daily,
        "From raw readings": _readings,
        "One-point method": _one_point,
        "Hilf's method": _hilf,
    }
    tabs[tab(list(tabs), "field")]()


if __name__ == "__main__":
    main()
