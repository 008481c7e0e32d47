"""Calculation reports. Their heavy libraries load only when one is built."""

from collections.abc import Collection, Sequence

from ..errors import InputError
from ..project import Project, Results
from ..sheets.field_daily import daily_sheet
from ..sheets.origins import with_origins
from .contents import PARTS, TOPICS, Comparison, chapters_of

__all__ = ["PARTS", "TOPICS", "build_daily_report", "build_pdf", "build_xlsx"]


def build_pdf(
    project: Project,
    topics: Sequence[str] = (),
    link: str = "",
    parts: Collection[str] | None = None,
    compared: Comparison | None = None,
) -> bytes:
    """The calculation package for some of `TOPICS`, by default all. `link` is printed if it is short enough.

    It opens with a page of answers. What follows has some of `PARTS`, by default all; with none, that page is all.
    `compared` adds a chapter on two projects, each given with its label.
    """
    from .pdf import render

    if unknown := set(parts or ()) - set(PARTS):
        raise InputError(f"“{min(unknown)}” is not a part. Use any of {', '.join(PARTS)}.", "parts")
    return render(project, chapters_of(Results(project), topics, compared), link, PARTS if parts is None else parts)


def build_daily_report(project: Project, dates: Collection[str] = ()) -> bytes:
    """A PDF of the field tests of some dates, by default the latest, with lines to sign."""
    from .pdf import render_daily

    return render_daily(project, with_origins(Results(project), lambda results: daily_sheet(results, dates)))


def build_xlsx(project: Project, topics: Sequence[str] = (), compared: Comparison | None = None) -> bytes:
    """The same results as a workbook."""
    from .xlsx import render

    results = Results(project)
    return render(results, chapters_of(results, topics, compared))
