"""The same tests on SQLite and on PostgreSQL."""

import base64
import contextlib
import json
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from engine import InputError
from engine.project import Project, load_project, set_value
from engine.store import ClashError, Limits, StoreError, open_store
from engine.store.database import connect_to, transaction
from engine.store.tables import METADATA, PARTS, TOTAL
from tests.browser.driving import ROOT
from tests.projects import full_project

FROZEN, FULL = Path(__file__).with_name("frozen"), full_project()


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    sqlite = f"sqlite:///{tmp_path}/a/team.db"
    return sqlite if request.param == "sqlite" else request.getfixturevalue("postgres").new_database()


@pytest.fixture
def store(url):
    with contextlib.closing(open_store(url)) as opened:
        yield opened


@contextlib.contextmanager
def inside(url):
    with transaction(engine := connect_to(url), writing=True) as db:
        yield db
    engine.dispose()


def stored(url):
    with inside(url) as db:
        return db.scalar(sa.select(TOTAL.c.size))


def with_survey(project, size, seed=0):
    data = base64.b64encode(random.Random(seed).randbytes(size)).decode()
    return set_value(project, "quantities.surfaces.later.data", data)


def with_test(project, name):
    return set_value(project, "fieldwork.tests", (*project.fieldwork.tests, {"name": name, "wet_density": 2000}))


def test_a_project_comes_back_whole_by_either_key_and_any_revision_can_be_restored(store):
    project = with_survey(FULL, 50_000)
    keys = store.create(project, "Zoë\0 <b>", "First")
    second = store.save(keys.edit, set_value(project, "name", "Second"), parent=1, note="Renamed")
    assert (second.number, store.load(keys.view).project.name) == (2, "Second")
    assert store.load(f" {keys.edit.upper()}.", 1).project == project
    assert store.restore(keys.edit, 1, parent=2).project == store.load(keys.view).project == project
    listed = [(entry.number, entry.name, entry.note) for entry in store.history(keys.view)]
    assert listed == [(3, "", "Restored revision 1."), (2, "", "Renamed"), (1, "Zoë <b>", "First")]
    for number in (0, 4):
        with pytest.raises(InputError, match="The latest is 3"):
            store.save(keys.edit, project, parent=number)


def test_later_revisions_are_merged_and_a_clash_saves_nothing(store):
    keys = store.create(FULL)
    store.save(keys.edit, set_value(FULL, "sources.0.swell", 0.3), parent=1)
    merged = store.save(keys.edit, set_value(FULL, "sources.0.price", 7), parent=1).project
    assert (merged.sources[0].swell, merged.sources[0].price) == (0.3, 7)
    with pytest.raises(ClashError, match="Swell: yours is 40 %, and theirs 30 %"):
        store.save(keys.edit, set_value(FULL, "sources.0.swell", 0.4), parent=1)
    assert (store.load(keys.view).number, store.load(keys.view).project) == (3, merged)


def test_what_each_key_may_do(store, url):
    keys, other = store.create(FULL), store.create(Project())
    for act in (lambda key: store.save(key, FULL, 1), store.replace_keys, store.delete):
        with pytest.raises(InputError, match="for viewing"):
            act(keys.view)
        for wrong in ("", keys.edit[:-1], "e" + keys.view[1:]):
            with pytest.raises(InputError, match="No shared project"):
                act(wrong)
    with inside(url) as db:
        everything = repr([db.execute(sa.select(table)).all() for table in METADATA.sorted_tables])
    assert keys.edit[1:] not in everything + repr(keys) + repr(store.load(keys.view))
    assert keys.view[1:] not in everything and 5 * len(keys.edit[1:]) >= 128
    new = store.replace_keys(keys.edit)
    assert store.load(new.view).project == FULL
    store.delete(other.edit)
    for key in (keys.view, keys.edit, other.view):
        with pytest.raises(InputError, match="No shared project"):
            store.history(key)
    store.delete(new.edit)
    with inside(url) as db:
        assert not db.execute(sa.select(PARTS)).all()
    assert stored(url) == 0


def test_a_survey_and_a_long_log_are_stored_once(store, url):
    log = [{"name": f"T{n}", "wet_density": 1900 + random.Random(n).random()} for n in range(5000)]
    project = set_value(with_survey(FULL, 1_000_000), "fieldwork.tests", log)
    keys, first = store.create(project), stored(url)
    for number in range(1, 11):
        tests = project.fieldwork.tests
        project = set_value(project, "fieldwork.tests", tests[: 400 * number] + tests[400 * number + 1 :])
        store.save(keys.edit, project, number)
    assert stored(url) < 1.15 * first
    assert store.load(keys.view).project == project


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (Limits(size=100_000), "the limit is 0.1 MB"),
        (Limits(history=100_000), "may take 0.1 MB"),
        (Limits(total=100_000), "reached its limit of 0.1 MB"),
        (Limits(revisions=2), "up to 2 revisions"),
        (Limits(saves_a_minute=2), "2 saves a minute"),
    ],
)
def test_a_save_past_a_limit_is_refused_and_changes_nothing(url, limits, message):
    with contextlib.closing(open_store(url, limits)) as store:
        keys = store.create(Project())
        store.save(keys.edit, Project(name="Second"), 1)
        before = stored(url)
        with pytest.raises(InputError, match=message):
            store.save(keys.edit, with_survey(Project(), 200_000), 2)
        assert (store.load(keys.view).number, stored(url)) == (2, before)


def test_25_writers_at_once_lose_no_acknowledged_save(url):
    """Each has a store of its own, as on separate copies, and all start on an empty database."""
    with ThreadPoolExecutor(25) as pool:
        stores = list(pool.map(open_store, [url] * 25))
        keys = stores[0].create(Project())

        def write(writer):
            revision, numbers = stores[writer].load(keys.edit, 1), []
            for n in range(3):
                revision = stores[writer].save(keys.edit, with_test(revision.project, f"{writer}-{n}"), revision.number)
                numbers.append(revision.number)
            return numbers

        assert sorted(n for numbers in pool.map(write, range(25)) for n in numbers) == list(range(2, 77))
    names = [test.name for test in stores[0].load(keys.view).project.fieldwork.tests]
    assert sorted(names) == sorted(f"{writer}-{n}" for writer in range(25) for n in range(3))
    for store in stores:
        store.close()


KILLED = """
import os, signal, sys, sqlalchemy as sa
from engine.project import set_value
from engine.store import open_store
store, key = open_store(sys.argv[1]), input()
def die(connection, cursor, statement, *_):
    if statement.startswith("UPDATE total"):  # the last thing written
        os.kill(os.getpid(), signal.SIGKILL)
sa.event.listen(sa.Engine, "after_cursor_execute", die)
store.save(key, set_value(store.load(key).project, "quantities.surfaces.later.data", os.urandom(4 * 10**6).hex()), 1)
"""


def test_a_copy_killed_in_mid_save_leaves_the_last_revision_whole(store, url):
    keys, before = store.create(FULL), stored(url)
    ended = subprocess.run([sys.executable, "-c", KILLED, url], cwd=ROOT, input=keys.edit.encode(), check=False)
    assert ended.returncode == -signal.SIGKILL
    assert (store.load(keys.view).number, store.load(keys.view).project, stored(url)) == (1, FULL, before)
    assert store.save(keys.edit, FULL, 1).number == 2


def test_a_backup_restores(store, url, request, tmp_path):
    """By the commands in docs/hosting.md."""
    keys = store.create(project := with_survey(FULL, 50_000))
    if url.startswith("sqlite"):
        with contextlib.closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as live:
            live.execute(f"VACUUM INTO '{tmp_path}/backup.db'")
        store.delete(keys.edit)
        again = f"sqlite:///{tmp_path}/backup.db"
    else:
        postgres = request.getfixturevalue("postgres")
        postgres.run("pg_dump", "--format=custom", "--file=team.dump", url)
        store.delete(keys.edit)
        postgres.run("pg_restore", "--no-owner", f"--dbname={(again := postgres.new_database())}", "team.dump")
    with contextlib.closing(open_store(again)) as restored:
        assert restored.load(keys.view).project == project
        assert restored.save(keys.edit, FULL, 1).number == 2
        assert restored.load(restored.create(Project()).view).project == Project()


def test_the_migrations_make_the_declared_tables_and_a_newer_schema_is_refused(store, url):
    with inside(url) as db:
        assert not compare_metadata(MigrationContext.configure(db), METADATA)
        db.exec_driver_sql("UPDATE alembic_version SET version_num = '999'")
    with pytest.raises(StoreError, match="newer Earthwork Planner"):
        open_store(url)


def test_the_frozen_database_of_schema_1_opens_whole(tmp_path):
    """A released version made it, so never regenerate it. Its first revision is the frozen project of format 2."""
    keys = json.loads((FROZEN / "schema-1-keys.json").read_text())
    project = load_project((ROOT / "tests/project/frozen/v2-project.json").read_bytes())
    with contextlib.closing(open_store(f"sqlite:///{shutil.copy(FROZEN / 'schema-1.db', tmp_path)}")) as store:
        assert store.load(keys["view"], 1).project == project
        latest = store.load(keys["edit"])
        assert (latest.number, latest.name, latest.note) == (2, "Site office", "A long log and an underlay")
        assert [test.name for test in latest.project.fieldwork.tests] == [f"T{n}" for n in range(600)]
        assert latest.project.stress.underlay.data == "QUJD" * 3000
        assert (
            store.save(keys["edit"], set_value(project, "name", "Later"), 1).project.fieldwork.tests[-1].name == "T599"
        )


def test_a_database_that_is_down_says_so_and_is_used_again_when_it_is_back(postgres):
    with contextlib.closing(open_store(url := postgres.new_database())) as store:
        keys = store.create(FULL)
        postgres.stop()
        try:
            for act in (lambda: store.save(keys.edit, FULL, 1), lambda: open_store(url)):
                with pytest.raises(StoreError, match="cannot be reached"):
                    act()
        finally:
            postgres.start()
        assert store.save(keys.edit, FULL, 1).number == 2


def test_a_full_disk_a_stray_file_and_a_bad_address_are_named(tmp_path):
    with contextlib.closing(open_store(f"sqlite:///{tmp_path}/team.db")) as store:
        keys = store.create(FULL)
        sa.event.listen(store._engine, "checkout", lambda db, *_: db.execute("PRAGMA max_page_count = 40"))
        with pytest.raises(StoreError, match="disk is full"):
            store.save(keys.edit, with_survey(FULL, 10**6), 1)
        assert store.load(keys.view).project == FULL
    (tmp_path / "notes.txt").write_text("Not a database. " * 100)
    faults = {"notes.txt": "no database", "notes.txt/team.db": "cannot be read or written"}
    for url, message in {
        **{f"sqlite:///{tmp_path}/{n}": m for n, m in faults.items()},
        "team.db": "not a database URL",
    }.items():
        with pytest.raises(StoreError, match=message):
            open_store(url)
