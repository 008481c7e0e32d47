import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.browser.driving import CHROMIUM, LAPTOP, QUIET, App, Server
from tests.store.postgres import BIN, Postgres

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """Reads a third-party file, which the repository may not hold."""
    if not SHARED.is_dir():
        pytest.skip("the real data files are not beside the checkout, in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on the PATH or in $CHROMIUM")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture(scope="session")
def server(browser):
    with Server() as running:
        yield running


@pytest.fixture(scope="session")
def postgres():
    if not BIN:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    with Postgres() as running:
        yield running


@pytest.fixture
def visitor(browser):
    """Makes tabs, each in a fresh browser profile."""
    contexts = []

    def make(viewport=LAPTOP, **options):
        contexts.append(
            browser.new_context(viewport=viewport, permissions=["clipboard-read", "clipboard-write"], **options)
        )
        return App(contexts[-1].new_page())

    yield make
    for context in contexts:
        context.close()


@pytest.fixture
def app(visitor, server):
    return visitor().open(server.url)
