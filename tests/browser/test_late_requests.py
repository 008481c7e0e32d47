"""A slow browser may send the values of boxes that the server has already taken off the page."""

import pytest
from playwright.sync_api import expect

from engine.project import dump_project, encode_link, set_value
from tests.project.evaluate.footings import PAD, SAND, job

# Keeps the browser's last request, so that it can be made to arrive late.
KEEP_THE_LAST_REQUEST = """
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (frame) {
    const copy = frame.slice();
    window.sendLast = () => send.call(this, copy);
    send.call(this, frame);
};
"""


@pytest.fixture
def slow(visitor):
    app = visitor()
    app.page.add_init_script(KEEP_THE_LAST_REQUEST)
    return app


def hold_request(app):
    app.page.evaluate("() => { window.sendLate = window.sendLast }")


def send_it_late(app):
    app.page.evaluate("window.sendLate()")
    return app.settle()


def keep_a_size(app):
    app.page.get_by_role("combobox", name="Keep the size of").fill("P")
    app.page.keyboard.press("Enter")
    app.settle()


EDITS = {
    "a number": lambda app: app.enter("Settlement limit", "40"),
    "a list": lambda app: app.choose("Footings are", "Rigid"),
    "several": keep_a_size,
}


def test_an_undone_edit_does_not_come_back(slow, server):
    slow.open(f"{server.url}/settlement?p={encode_link(job([PAD], [SAND]))}")
    before = slow.project()
    for name, edit in EDITS.items():
        edit(slow)
        hold_request(slow)
        slow.page.keyboard.press("Escape")
        assert slow.project() != before, name
        slow.click("Undo")
        assert send_it_late(slow).project() == before, name


def test_a_project_that_is_opened_takes_nothing_from_the_one_before(slow, server):
    slow.open(server.url).enter("Project name", "The old one").unfold("Open a project file")
    hold_request(slow)
    opened = set_value(job([PAD], [SAND]), "name", "The new one")
    file = {"name": "new.json", "mimeType": "application/json", "buffer": dump_project(opened)}
    slow.page.locator("input[type=file]").set_input_files(file)
    expect(slow.box("Project name")).to_have_value("The new one")
    assert send_it_late(slow.settle()).project() == opened
