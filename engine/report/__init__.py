"""Calculation reports. Their heavy libraries load only when one is built."""

from collections.abc import Sequence

from ..project import Project, Results
from .contents import TOPICS, chapters_of

__all__ = ["TOPICS", "build_pdf", "build_xlsx"]


def build_pdf(project: Project, topics: Sequence[str] = (), link: str = "") -> bytes:
    """The calculation package for some of `TOPICS`, by default all. `link` is printed if it is short enough."""
    from .pdf import render

    return render(project, chapters_of(Results(project), topics), link)


def build_xlsx(project: Project, topics: Sequence[str] = ()) -> bytes:
    """The same results as a workbook."""
    from .xlsx import render

    results = Results(project)
    return render(results, chapters_of(results, topics))
