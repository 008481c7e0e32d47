"""What surrounds every page: the styles, the autosave, the title, and the units, share and report controls."""

import contextlib
from pathlib import Path
from urllib.parse import urlsplit, urlunsplit

import streamlit as st

from engine import InputError
from engine.project import dump_project, encode_link
from engine.project.differences import differences
from engine.report import PARTS, TOPICS, build_pdf, build_xlsx
from engine.report.contents import Comparison
from engine.sheets.base import file_name
from pages.ui import keeper, state, team, team_controls
from pages.ui.form import Form
from pages.ui.text import markdown

_STYLES = f"<style>{Path(__file__).with_name('app.css').read_text(encoding='utf-8')}</style>"
_PLAIN_PROXY_LIMIT = 8000


def run(page: st.Page) -> None:
    st.html(_STYLES)
    if not keeper.keep():
        st.caption("Opening your work…")
        return
    session = state.session()
    session.page = page.url_path
    with st.container():  # always present, so that a notice does not move the page's widgets
        if session.notice:
            st.error(markdown(session.notice), icon=":material/error:")
        if session.toast:
            st.toast(markdown(session.toast), icon=":material/check:")
        if session.refusal:  # a toast, because the top of the page may be out of sight
            st.toast(markdown(session.refusal), icon=":material/error:", duration="long")
        session.toast = session.refusal = ""
        team_controls.line()
    with st.container(key=f"page-{page.url_path}"):
        page.run()


def link_to(address: str, query: str) -> str:
    """The address of a page of this copy of the app."""
    here = urlsplit(st.context.url or "http://localhost:8501")
    # Community Cloud shows the app in a frame under /~/+.
    base = here.path.rstrip("/").removesuffix(f"/{state.session().page}").removeprefix("/~/+")
    return urlunsplit((here.scheme, here.netloc, f"{base}/{address}", query, ""))


def _link(address: str) -> str:
    """A snapshot, with the whole project in it."""
    results = state.results()
    return link_to(address, "p=" + results.remember("link", results.project, lambda: encode_link(results)))


def _cited(address: str) -> str:
    """For a report: the view link to this very revision, or else a snapshot."""
    if (shared := state.session().team) and not team.is_changed(shared):
        return link_to(address, team_controls.view_query(shared, shared.number))
    with contextlib.suppress(InputError):
        return _link(address)
    return ""


def _compared() -> Comparison | None:
    """What the Compare page last showed, unless the project has changed since."""
    session = state.session()
    if not session.comparison or any(differences(session.comparison[2], session.project)):
        return None
    return session.comparison[:2] if st.checkbox("With the comparison", True, key="report-comparison") else None


def save_button(key: str) -> None:
    project = state.project()
    st.download_button(
        "Save project file",
        lambda: dump_project(project),
        file_name(project.name, ".earthwork.json"),
        "application/json",
        key=key,
        on_click="ignore",
        icon=":material/save:",
    )


def _share(address: str) -> None:
    team_controls.links(lambda query: link_to(address, query))
    try:
        link = _link(address)
    except InputError as error:
        st.warning(markdown(error.message))
    else:
        st.markdown(
            "This **snapshot** link holds the whole project as it is now, and opens on this page. "
            "Anyone who has it can read it."
        )
        with st.container(key="link"):
            st.code(link, language=None, wrap_lines=True)
        notes = [f"{len(link):,} characters."]
        if state.project().quantities.surfaces.existing.data or state.project().quantities.surfaces.design.data:
            notes.append(
                "It keeps the survey's quantities, file names and a small map, but not the surfaces; "
                "the project file has those."
            )
        if len(link) > _PLAIN_PROXY_LIMIT:
            notes.append("Some mail programs and servers cut off a link this long, so the project file is safer.")
        if urlsplit(link).hostname in ("localhost", "127.0.0.1"):
            notes.append(
                "This copy runs on your computer, so a colleague needs their own running, or a "
                "hosted copy's address in front."
            )
        st.caption(" ".join(notes))
    save_button("save-shared")


def _report(address: str) -> None:
    project, link, compared = state.project(), _cited(address), _compared()
    topics = st.pills(
        "Topics",
        list(TOPICS),
        default=[address] if address in TOPICS else list(TOPICS),
        format_func=TOPICS.__getitem__,
        selection_mode="multi",
        key=f"report-topics-{address}",
    )
    parts = st.pills(
        "In the PDF, after its page of answers",
        list(PARTS),
        default=list(PARTS),
        format_func=PARTS.__getitem__,
        selection_mode="multi",
        key="report-parts",
    )
    if not topics:
        st.caption("Choose at least one topic.")
        return
    topics = [topic for topic in TOPICS if topic in topics]
    name = f"{project.name[:90]} - {TOPICS[topics[0]]}" if len(topics) == 1 else project.name
    st.download_button(
        "PDF calculation package",
        lambda: build_pdf(project, topics, link, parts, compared),
        file_name(name, ".pdf"),
        "application/pdf",
        on_click="ignore",
        icon=":material/picture_as_pdf:",
        width="stretch",
    )
    st.download_button(
        "XLSX workbook",
        lambda: build_xlsx(project, topics, compared),
        file_name(name, ".xlsx"),
        on_click="ignore",
        icon=":material/table:",
        width="stretch",
    )


def header(title: str, purpose: str, address: str = "") -> None:
    """The top of a page. `address` is the page's own, blank for the Overview."""
    with st.container(horizontal=True, vertical_alignment="center", key="title"):
        st.html(f'<h1>{title}</h1><p class="purpose">{purpose}</p>')
        with st.container(horizontal=True, width="content", vertical_alignment="center"):
            Form().switch("system", {"SI": "SI", "US": "US"})
            for label, icon, draw in (("Share", "link", _share), ("Report", "description", _report)):
                popover = st.popover(label, icon=f":material/{icon}:", key=f"{label}-{address}", on_change="rerun")
                if popover.open:
                    with popover:
                        draw(address)
