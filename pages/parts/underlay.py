"""Loading a PDF page or an image to trace over."""

from collections.abc import Sequence

import streamlit as st

from engine import InputError
from engine.files.pictures import read_picture
from engine.project import set_value
from engine.project.model.underlay import Underlay
from engine.project.site_edits import underlay_of
from pages.ui import state
from pages.ui.form import Form
from pages.ui.text import markdown
from pages.ui.upload import ask_for_file


def _load(path: str, bounds: Sequence[float]) -> None:
    if not (upload := ask_for_file("underlay", "A PDF, PNG, JPEG or TIFF", None, paste=False)):
        return
    page = st.session_state.get(f"page-{upload.id}", 1)
    try:
        picture = upload.remember("read", page, lambda: read_picture(upload.data, page))
    except InputError as error:
        st.error(markdown(error.message))
        return
    if picture.pages > 1:
        st.number_input("Page", 1, picture.pages, key=f"page-{upload.id}")
    st.image(picture.jpeg)
    new, old = underlay_of(picture, upload.name, bounds), state.value(path)
    # A link keeps where its underlay lay, for when the same file is loaded again.
    new = old.model_copy(update={"data": new.data}) if (old.file, old.aspect) == (new.file, new.aspect) else new
    upload.accept("Use as the underlay", lambda project: set_value(project, path, new), "Loaded.")


def underlay_fold(form: Form, path: str, bounds: Sequence[float] = (0, 0, 30, 20)) -> None:
    """`bounds` are where a new underlay is put, until it is scaled."""
    for _ in form.fold("Underlay to trace over", "underlay", icon="image"):
        if not state.value(path).data:
            _load(path, bounds)
            return
        st.caption("**Scale** and **Align**, above the plan, size and place it by two clicks.")
        form.fields(path, "width", "rotation", "x", "y")
        st.button("Remove the underlay", icon=":material/delete:", on_click=state.put, args=(path, Underlay()))
