"""Saving and opening shared projects. Each save is one transaction, under a lock on its project."""

import datetime
import os
import time
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa

from ..errors import InputError
from ..project import Project
from ..project.merging import merge
from .database import StoreError, connect_to, migrate, transaction
from .keys import Keys, hash_of, is_edit_key, new_keys
from .parts import Packed, pack_project, unpack_project
from .tables import PARTS, PROJECTS, REVISIONS, TOTAL

_MB = 10**6
_ENTRY = (REVISIONS.c.number, REVISIONS.c.name, REVISIONS.c.note, REVISIONS.c.saved_at)


@dataclass(frozen=True)
class Limits:
    """In bytes: one revision's `size` unpacked, and as stored, a project's whole `history` and the store's `total`."""

    size: int = 200 * _MB
    history: int = 2000 * _MB
    total: int = 20_000 * _MB
    revisions: int = 10_000
    saves_a_minute: int = 600  # to one project; and as many new projects in all


@dataclass(frozen=True)
class Entry:
    """A revision's `number`, from 1, with the `name` of who saved it."""

    number: int
    name: str
    note: str
    saved_at: datetime.datetime


@dataclass(frozen=True)
class Revision(Entry):
    project: Project = field(repr=False)


def _entry(row: Any) -> Entry:
    return Entry(row.number, row.name, row.note, datetime.datetime.fromtimestamp(row.saved_at, datetime.UTC))


def _words(text: str, what: str, most: int) -> str:
    if len(text := text.strip().replace("\0", "").encode(errors="replace").decode()) > most:
        raise InputError(f"The {what} is longer than {most:,} characters. Shorten it.", what)
    return text


def _found(db: sa.Connection, key: str, to_edit: bool = False) -> Any:
    """The project's row, which is locked if it is to be edited."""
    query = sa.select(PROJECTS).where(PROJECTS.c["edit_hash" if is_edit_key(key) else "view_hash"] == hash_of(key))
    if (row := db.execute(query.with_for_update() if to_edit else query).first()) is None:
        raise InputError(
            "No shared project has this link. It may be cut off or replaced, or the project deleted. Ask for it again.",
            "key",
        )
    if to_edit and not is_edit_key(key):
        raise InputError("This link is for viewing, and cannot change the project. Ask for the edit link.", "key")
    return row


def _parts(db: sa.Connection, project: int, digests: list[str], *columns: Any) -> Iterator[Any]:
    for start in range(0, len(digests), 500):
        wanted = PARTS.c.digest.in_(digests[start : start + 500])
        yield from db.execute(sa.select(PARTS.c.digest, *columns).where(PARTS.c.project == project, wanted))


def _check_number(row: Any, number: int) -> None:
    if not isinstance(number, int) or not 1 <= number <= row.latest:
        raise InputError(f"There is no revision {number}. The latest is {row.latest}.", "revision")


def _revision(db: sa.Connection, row: Any, number: int, known: Mapping[str, bytes]) -> Revision:
    """Parts that are `known` already are not read."""

    def fetch(digests: list[str]) -> dict[str, bytes]:
        missing = [digest for digest in digests if digest not in known]
        return {**known, **{d: zlib.decompress(data) for d, data in _parts(db, row.id, missing, PARTS.c.data)}}

    _check_number(row, number)
    saved = db.execute(sa.select(REVISIONS).filter_by(project=row.id, number=number)).one()
    return Revision(**vars(_entry(saved)), project=unpack_project(saved.body, fetch))


class Store:
    """Every method needs a project's key, so nothing can be listed. All raise `InputError`, or a kind of it."""

    def __init__(self, url: str, limits: Limits) -> None:
        self._engine, self.limits = connect_to(url), limits
        migrate(self._engine)

    def close(self) -> None:
        self._engine.dispose()

    def _packed(self, project: Project) -> Packed:
        if (packed := pack_project(project)).size > self.limits.size:
            raise InputError(
                f"The project is {packed.size / _MB:,.1f} MB, and the limit is {self.limits.size / _MB:g} MB. "
                "Remove a surface or an underlay."
            )
        return packed

    def _check_pace(self, earlier: float | None, what: str) -> None:
        if earlier is not None and 0 <= time.time() - earlier < 60:
            raise InputError(f"The limit is {self.limits.saves_a_minute:,} {what} a minute. Try again in a minute.")

    def _add(self, db: sa.Connection, row: Any, packed: Packed, name: str, note: str) -> Entry:
        limits, number = self.limits, row.latest + 1
        if number > limits.revisions:
            raise InputError(f"A project holds up to {limits.revisions:,} revisions. Share it as a new project.")
        earlier = sa.select(REVISIONS.c.saved_at).filter_by(project=row.id, number=number - limits.saves_a_minute)
        self._check_pace(db.scalar(earlier), "saves")
        held = {part.digest for part in _parts(db, row.id, list(packed.parts))}
        new = {digest: zlib.compress(data, 1) for digest, data in packed.parts.items() if digest not in held}
        values = {"name": _words(name, "name", 200), "note": _words(note, "note", 2000), "saved_at": time.time()}
        size = len(packed.body) + len(name) + len(note) + sum(map(len, new.values()))
        if row.size + size > limits.history:
            raise InputError(f"A project's revisions may take {limits.history / _MB:g} MB. Share it as a new project.")
        if new:
            db.execute(PARTS.insert(), [{"project": row.id, "digest": d, "data": data} for d, data in new.items()])
        db.execute(REVISIONS.insert().values(project=row.id, number=number, body=packed.body, **values))
        db.execute(PROJECTS.update().filter_by(id=row.id).values(latest=number, size=row.size + size))
        fits = TOTAL.update().where(TOTAL.c.size + size <= limits.total).values(size=TOTAL.c.size + size)
        if not db.execute(fits).rowcount:
            raise StoreError(
                f"The store has reached its limit of {limits.total / _MB:g} MB. Delete a shared project, or ask "
                "whoever runs this site to raise it."
            )
        return _entry(db.execute(sa.select(*_ENTRY).filter_by(project=row.id, number=number)).one())

    def create(self, project: Project, name: str = "", note: str = "") -> Keys:
        """Share a project, as its revision 1. The keys cannot be had again."""
        keys, packed = new_keys(), self._packed(project)
        newest = sa.select(PROJECTS.c.created_at).order_by(PROJECTS.c.id.desc())
        hashes = {"view_hash": hash_of(keys.view), "edit_hash": hash_of(keys.edit)}
        with transaction(self._engine, writing=True) as db:
            self._check_pace(db.scalar(newest.offset(self.limits.saves_a_minute - 1).limit(1)), "new projects")
            db.execute(PROJECTS.insert().values(created_at=time.time(), latest=0, size=0, **hashes))
            self._add(db, _found(db, keys.edit), packed, name, note)
        return keys

    def load(self, key: str, number: int | None = None) -> Revision:
        """A revision, by default the latest."""
        with transaction(self._engine) as db:
            row = _found(db, key)
            return _revision(db, row, row.latest if number is None else number, {})

    def history(self, key: str, most: int | None = None) -> list[Entry]:
        """The latest first. This reads no project, so it is quick."""
        with transaction(self._engine) as db:
            query = sa.select(*_ENTRY).filter_by(project=_found(db, key).id).order_by(REVISIONS.c.number.desc())
            return list(map(_entry, db.execute(query.limit(most))))

    def save(self, key: str, project: Project, parent: int, name: str = "", note: str = "") -> Revision:
        """Add a revision. `project` was made from revision `parent`, and is merged with any since.

        Go on from the result's project and number. `ClashError` lists the values that both sides have changed.
        """
        packed = self._packed(project)
        with transaction(self._engine, writing=True) as db:
            _check_number(row := _found(db, key, to_edit=True), parent)
            if parent != row.latest:
                base, latest = (_revision(db, row, number, packed.parts).project for number in (parent, row.latest))
                packed = self._packed(project := merge(base, project, latest))
            return Revision(**vars(self._add(db, row, packed, name, note)), project=project)

    def restore(self, key: str, number: int, parent: int, name: str = "") -> Revision:
        """Save an earlier revision again. Changes since `parent`, which the caller has not seen, are kept."""
        return self.save(key, self.load(key, number).project, parent, name, f"Restored revision {number}.")

    def replace_keys(self, key: str) -> Keys:
        """New keys, in place of both the old."""
        keys = new_keys()
        with transaction(self._engine, writing=True) as db:
            update = PROJECTS.update().filter_by(id=_found(db, key, to_edit=True).id)
            db.execute(update.values(view_hash=hash_of(keys.view), edit_hash=hash_of(keys.edit)))
        return keys

    def delete(self, key: str) -> None:
        """Remove a project and all its revisions."""
        with transaction(self._engine, writing=True) as db:
            row = _found(db, key, to_edit=True)
            for table in (PARTS, REVISIONS):
                db.execute(table.delete().filter_by(project=row.id))
            db.execute(PROJECTS.delete().filter_by(id=row.id))
            db.execute(TOTAL.update().values(size=TOTAL.c.size - row.size))


def open_store(url: str, limits: Limits | None = None) -> Store:
    """The store at an SQLAlchemy URL, with its tables made or migrated. `EARTHWORK_STORE_MB` sets its usual total."""
    if not (total := os.environ.get("EARTHWORK_STORE_MB", "").strip() or str(Limits.total // _MB)).isdecimal():
        raise StoreError("EARTHWORK_STORE_MB is not a whole number of megabytes. Correct it.")
    return Store(url, limits or Limits(total=int(total) * _MB))
