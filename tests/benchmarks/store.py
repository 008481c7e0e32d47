"""The store as its revisions and projects grow tenfold, and the room that a large survey takes."""

import base64
import random
import tempfile
from pathlib import Path

from engine.project import SAMPLES, set_value
from engine.store import Limits, open_store
from tests.benchmarks.timing import race, show
from tests.store.postgres import BIN, Postgres

ROAD, UNHURRIED = SAMPLES["Road embankment"](), Limits(saves_a_minute=10**6)


def filled(url, count):
    """Saving to, and opening, a project of `count` revisions among as many projects."""
    store = open_store(url, UNHURRIED)
    keys, numbers = [store.create(ROAD) for _ in range(count)][count // 2], iter(range(1, 10**6))

    def save():
        store.save(keys.edit, set_value(ROAD, "zones.0.volume", number := next(numbers)), number)

    for _ in range(count):
        save()
    return save, lambda: store.load(keys.view)


def growth(name, few, many):
    small_save, small_open, save, load = race(*filled(few, 200), *filled(many, 2000), rounds=101)
    for what, small, large in (("saving", small_save, save), ("opening", small_open, load)):
        show(f"{name}, {what}: 2,000 projects and revisions / 200", f"{large / small:.2f} ({1000 * large:.1f} ms)", "1")


def survey(path):
    data = base64.b64encode(random.Random(0).randbytes(50 * 10**6)).decode()
    project, store = set_value(ROAD, "quantities.surfaces.existing.data", data), open_store(f"sqlite:///{path}")
    keys, first, numbers = store.create(project), path.stat().st_size, iter(range(1, 100))

    def save():
        store.save(keys.edit, set_value(project, "zones.0.volume", number := next(numbers)), number)

    (saving,), (opening,) = race(save, rounds=99), race(lambda: store.load(keys.view), rounds=3)
    show("100 revisions with a 50 MB survey / one", f"{path.stat().st_size / first:.3f}", "little over 1")
    show("Saving it again; opening it", f"{saving:.2f} s; {opening:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        growth("SQLite", f"sqlite:///{folder}/few.db", f"sqlite:///{folder}/many.db")
        survey(Path(folder, "survey.db"))
    if BIN:
        with Postgres() as server:
            growth("PostgreSQL", server.new_database(), server.new_database())
