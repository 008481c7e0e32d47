"""Connections, transactions and migrations, and the database's failures in plain words."""

import contextlib
import logging
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy.exc import SQLAlchemyError

from ..errors import InputError

_WAIT = 30  # s, for another writer
_MIGRATING, _MIGRATION_LOCK = threading.Lock(), 0x45575031  # Alembic's context is global; PostgreSQL's lock is a number


class StoreError(InputError):
    """The store itself has failed, and nothing was changed in it, unless the connection was lost at the last moment."""


def _failure(error: Exception) -> StoreError:
    cause = getattr(error, "orig", None) or error
    logging.getLogger(__name__).warning("The store failed: %s", str(cause).partition("\n")[0])
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or getattr(cause, "errno", "")
    if code in ("SQLITE_FULL", "53100", 28):
        why = "The store's disk is full. Ask whoever runs this site to make room."
    elif code in ("SQLITE_NOTADB", "SQLITE_CORRUPT"):
        why = "The store's file is damaged, or is no database. Ask whoever runs this site to restore its backup."
    elif str(code).startswith(("SQLITE_READONLY", "SQLITE_IOERR", "SQLITE_CANTOPEN")) or isinstance(cause, OSError):
        why = "The store's file cannot be read or written. Its disk may be full, or its folder missing or closed."
    elif code in ("SQLITE_BUSY", "55P03"):
        why = "The store is busy. Try again in a moment."
    else:
        why = "The store's database cannot be reached. Try again in a moment."
    return StoreError(why)


def _sqlite(url: sa.URL) -> sa.Engine:
    if url.database in (None, "", ":memory:"):  # one connection, since each would have a database of its own
        options: dict[str, Any] = {"poolclass": sa.QueuePool, "pool_size": 1, "max_overflow": 0}
    else:
        Path(url.database or "").parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        options = {"max_overflow": -1}
    engine = sa.create_engine(
        url, connect_args={"timeout": _WAIT, "check_same_thread": False}, hide_parameters=True, **options
    )

    @sa.event.listens_for(engine, "connect")
    def connect(connection: Any, _: object) -> None:
        connection.isolation_level = None
        for setting in ("synchronous = FULL", "foreign_keys = ON", "secure_delete = ON"):
            connection.execute(f"PRAGMA {setting}")

    @sa.event.listens_for(engine, "begin")
    def begin(connection: sa.Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options()["writing"] else "BEGIN")

    return engine


def connect_to(address: str) -> sa.Engine:
    try:
        url = sa.make_url(address)
        if url.get_backend_name() == "sqlite":
            return _sqlite(url)
        options = {}
        if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
            url = url.set(drivername="postgresql+psycopg")
            options = {"connect_timeout": 3, "tcp_user_timeout": 1000 * _WAIT}
        return sa.create_engine(url, connect_args=options, pool_pre_ping=True, hide_parameters=True)
    except ImportError:
        raise StoreError("The store's driver is missing. For PostgreSQL, install the extra “postgres”.") from None
    except (SQLAlchemyError, ValueError):
        raise StoreError("The store's address is not a database URL, such as sqlite:///team.db.", "store") from None
    except OSError as error:
        raise _failure(error) from None


@contextlib.contextmanager
def transaction(engine: sa.Engine, writing: bool = False) -> Iterator[sa.Connection]:
    try:
        with engine.connect().execution_options(writing=writing) as connection, connection.begin():
            if writing and engine.name == "postgresql":
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = {1000 * _WAIT}")
            yield connection
    except SQLAlchemyError as error:
        raise _failure(error) from None


def migrate(engine: sa.Engine) -> None:
    """Make the tables, or bring them up to date. Copies that start together take turns."""
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    with transaction(engine, writing=True) as connection, _MIGRATING:
        if engine.name == "postgresql":
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
        config.attributes["connection"] = connection
        try:
            command.upgrade(config, "head")
        except CommandError:
            raise StoreError("The store was made by a newer Earthwork Planner. Update this copy.") from None
