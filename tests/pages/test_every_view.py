"""Every page, tab and fold draws without an exception. The browser tests show that they are usable."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from engine.project import new_project, set_value
from engine.project.model.quantities import METHODS
from pages import PAGES
from pages.ui.state import Session
from tests.projects import full_project

ROOT = Path(__file__).parents[2]
PROJECTS = {"full": full_project(), "blank": set_value(new_project(), "system", "US")}


def show(address):
    import importlib

    importlib.import_module(f"pages.{address}").render()


@pytest.mark.parametrize("project", PROJECTS)
@pytest.mark.parametrize("address", PAGES)
def test_every_view(address, project, monkeypatch):
    monkeypatch.setattr("streamlit.page_link", lambda *_, **__: None)
    for module in ("ui.form", "ui.display", "overview"):
        monkeypatch.setattr(f"pages.{module}.lazy_fold", lambda *_: iter([None]))
    for method in METHODS if address == "quantities" else ["surfaces"]:
        app = AppTest.from_function(show, args=(address,), default_timeout=60)
        app.session_state["session"] = Session(set_value(PROJECTS[project], "quantities.method", method))
        assert not app.run().exception
        rows = [row for row in app.get("button_group") if row.key.startswith("tab-")]
        assert rows or address not in ("compaction", "plan", "field", "footing")
        for key, label in [(row.key, label) for row in rows for label in row.options[1:]]:
            app.session_state[key] = label
            assert not app.run().exception
            assert project == "blank" or not app.error


def test_the_app_starts_on_the_sample():
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).run()
    assert not app.exception
    assert app.text_input[0].value == "Sample: road embankment"
