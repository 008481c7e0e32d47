"""Shows sheets: headline figures, pictures, tables and working."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import streamlit as st

from engine import InputError, Step
from engine.formula import LATEX, typeset
from engine.project import Results
from engine.project.evaluate.inputs import BlankError
from engine.sheets.base import Headline, Listing, Sheet, file_name
from engine.sheets.origins import with_origins
from engine.units import KINDS
from pages import PAGES, home_of, page
from pages.ui import state
from pages.ui.chart import chart
from pages.ui.form import Form, lazy_fold
from pages.ui.text import markdown, markup

_PLAIN_ROWS, _QUICK_ROWS, _LONGEST_OPEN = 100, 2000, 200
_VERDICTS = {"Pass": "pass", "Fail": "fail", "Lifts off": "fail", "No hold": "fail"}
_VERDICTS |= {"Passed": "pass", "Failed": "fail", "Error": "fail", "Incomplete": "open", "Not checked": "open"}
_VERDICTS |= {"Qualified pass": "accepted", "Accepted": "accepted"}


@dataclass(frozen=True)
class Outcome:
    """A sheet, or the reason why there is none."""

    sheet: Sheet | None = None
    error: InputError | None = None

    @property
    def form(self) -> Form:
        return Form(self.error)

    def part(self, *names: str) -> "Outcome":
        """The same, with only some parts of its sheet."""
        if self.sheet is None:
            return self
        names += ("origins", "from_sample") * ("headlines" in names)
        return Outcome(Sheet(self.sheet.title, **{name: getattr(self.sheet, name) for name in names}))


def attempt(build: Callable[[Results], Sheet], slot: Any = None) -> Outcome:
    """Build a sheet. Work that takes more than a moment shows its progress in `slot`."""
    started = time.monotonic()

    def progress(share: float) -> None:
        if time.monotonic() - started > 0.4:
            slot.progress(share, "Calculating…")

    try:
        return Outcome(with_origins(state.results(progress if slot else None), build))
    except InputError as error:
        return Outcome(error=error)
    finally:
        if slot:
            slot.empty()


def two_sides(inputs: float = 0.36) -> Sequence[Any]:
    """Inputs at the left and the answer at the right. Filling the right first gets the answer on screen sooner."""
    return st.columns([inputs, 1 - inputs], gap="large")


def figure_cards(figures: Sequence[Headline]) -> str:
    units, cards = state.units(), []
    for figure in figures:
        text, unit = figure.text(units), units.label(figure.kind) if figure.kind in KINDS else ""
        value = markup(text)
        if unit and text.endswith(f" {unit}"):
            value = f"{markup(text.removesuffix(unit))}<small>{markup(unit)}</small>"
        label = markup(units.label_for(figure.label, figure.kind))
        cards.append(
            f'<div class="figure {_VERDICTS.get(text, "")}" data-figure="{label}"><div class="label">{label}</div>'
            f'<div class="value">{value}</div><div class="note">{markup(figure.note)}</div></div>'
        )
    return f'<div class="figures" aria-live="polite">{"".join(cards)}</div>' * bool(cards)


def _origins(sheet: Sheet) -> str:
    """Whose numbers a result rests on. A long list shows its first line, and opens."""
    lines = []
    for style, text in (("sample", sheet.from_sample), *(("", text) for text in sheet.origins)):
        if len(text := markup(text)) > _LONGEST_OPEN:
            lines.append(f'<details class="{style}"><summary>{text}</summary></details>')
        elif text:
            lines.append(f'<p class="{style}">{text}</p>')
    return f'<div class="origins">{"".join(lines)}</div>' * bool(lines)


def _warnings(sheet: Sheet) -> None:
    for warning in sheet.warnings[:6]:
        st.warning(markdown(warning), icon=":material/warning:")
    if len(sheet.warnings) > 6:
        with st.expander(f"{len(sheet.warnings) - 6} more warnings"):
            words(*sheet.warnings[6:])


def prompt(error: InputError) -> None:
    """In place of a result. A mistake is red only beside its field."""
    lead = "Next:" if isinstance(error, BlankError) else "No result until this is corrected."
    st.info(f"**{lead}** {markdown(error.message)}")
    if (home := home_of(error.field)) not in ("", state.session().page):
        st.page_link(page(home), label=f"Open {PAGES[home][0]} →")


def answer_above(outcome: Outcome, meanwhile: Sheet | None = None) -> None:
    """Headlines with their warnings beside them, at one height, so that tables below stay where they are.

    `meanwhile` is what can be said while the outcome has no sheet.
    """
    sheet = outcome.sheet or meanwhile or Sheet("")
    left, right = st.container(key="answer" if sheet.headlines else "answer-none").columns([0.6, 0.4])
    if sheet.headlines:
        left.html(figure_cards(sheet.headlines))
    with right if sheet.headlines else left:
        if outcome.error:
            prompt(outcome.error)
        if len(sheet.warnings) > 1:
            st.caption(f"{len(sheet.warnings)} warnings")
        _warnings(sheet)
        if origins := _origins(sheet):
            st.html(origins)


def words(*paragraphs: object) -> None:
    st.html(f'<div class="words">{"".join(f"<p>{markup(text)}</p>" for text in paragraphs)}</div>')


def listing(table: Listing, key: str, download: bool = True) -> None:
    units, whole, rows = state.units(), table, list(islice(table.rows(), _QUICK_ROWS + 1))
    if len(rows) > _QUICK_ROWS:
        label = f"Show all rows of “{table.title}”, not just the first {_QUICK_ROWS:,}. Edits will be slower."
        rows = list(table.rows()) if st.toggle(markdown(label), key=f"all-{key}") else rows[:-1]
    table = replace(table, rows=lambda: rows)
    numeric = [kind != "text" for _, kind in table.columns]
    # Utilisations have words among their figures, and marks, which a data frame cannot show.
    if len(rows) <= _PLAIN_ROWS or table.utilisations:
        failures = table.failures()

        def cell(tag: str, row: int, column: int, text: str) -> str:
            styles = ["fail" if (row, column) in failures else _VERDICTS.get(text, "")] if tag == "td" else []
            if numeric[column]:
                styles.append("number")
            elif len(text) > 36:
                styles.append("long")
            return f'<{tag} class="{" ".join(filter(None, styles))}">{markup(text)}</{tag}>'

        lines = [("th", table.headings(units)), *(("td", row) for row in table.texts(units))]
        body = "".join(
            f"<tr>{''.join(cell(tag, row, column, text) for column, text in enumerate(texts))}</tr>"
            for row, (tag, texts) in enumerate(lines, -1)
        )
        st.html(
            f'<div class="listing" tabindex="0"><table><caption>{markup(table.title)}</caption>{body}</table></div>'
        )
    else:
        import pandas as pd

        config = {
            str(i): st.column_config.NumberColumn(heading, format=f"%.{units.decimals(kind) if kind in KINDS else 2}f")
            if numeric[i]
            else heading
            for i, (heading, (_, kind)) in enumerate(zip(table.headings(units), table.columns, strict=True))
        }
        st.markdown(f"**{markdown(table.title)}**")
        st.dataframe(
            pd.DataFrame(table.cells(units), columns=list(config)),
            column_config=config,
            hide_index=True,
            placeholder="",
            key=f"rows-{key}",
        )
    if download:
        st.download_button(
            "Download CSV",
            lambda: whole.csv(units),
            file_name(table.title, ".csv"),
            "text/csv",
            key=f"csv-{key}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )


def working(steps: Sequence[Step], assumptions: Sequence[str], key: str) -> None:
    units, lines = state.units(), []
    for step in steps:
        name, result = markdown(units.label_for(step.name, step.kind)), markdown(units.format(step.value, step.kind, 6))
        maths = " = ".join(typeset(step, units, LATEX))
        lines.append(f"**{name}**  \n${maths} =$ **{result}**" if step.formula else f"{name}: ${maths} =$ {result}")
    with st.container(key=f"working-{key}"):
        st.markdown("\n\n".join(lines))
    reading = ["Percentages enter formulas as fractions, and a number in square brackets converts units."] * bool(steps)
    st.caption(markdown(" ".join([*reading, *map(units.text, assumptions)])))


def show(outcome: Outcome, key: str, open_tables: int = 0, side_by_side: bool = False) -> None:
    """The answer, then the picture, with the rest folded. The first `open_tables` tables stand in the open."""
    if (sheet := outcome.sheet) is None:
        assert outcome.error
        prompt(outcome.error)
        return
    with st.container():
        if top := figure_cards(sheet.headlines) + _origins(sheet):
            st.html(top)
        _warnings(sheet)
        if sheet.statements:
            words(*sheet.statements)
    places = (
        st.container(key="pictures").columns(len(sheet.pictures))
        if side_by_side and sheet.pictures
        else [st.container() for _ in sheet.pictures]
    )
    for index, (place, (title, build)) in enumerate(zip(places, sheet.pictures.items(), strict=True)):
        with place:
            if len(places) > 1 and not side_by_side:
                st.markdown(f"**{markdown(title)}**")
            chart(title, build(), f"{key}-{index}")
    for index, table in enumerate(sheet.tables[:open_tables]):
        listing(table, f"{key}-{index}")
    if sheet.working or sheet.assumptions:
        for _ in lazy_fold("Show working" if sheet.working else "Assumptions", f"working-{key}", "function"):
            working(sheet.working, sheet.assumptions, key)
    if folded := sheet.tables[open_tables:]:
        for _ in lazy_fold("Tables", f"tables-{key}", "table"):
            for index, table in enumerate(folded, open_tables):
                listing(table, f"{key}-{index}")
