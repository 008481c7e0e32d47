"""Files and flag values, with errors that say which one is at fault."""

import contextlib
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import files
from ..errors import InputError
from ..files.text import MAX_BYTES, check_bytes
from ..notation import parse_quantity
from ..units import Units, say


@contextlib.contextmanager
def naming(subject: object) -> Iterator[None]:
    """Say which file or flag an error is about."""
    try:
        yield
    except InputError as error:
        raise InputError(say("{}: {}", subject, error.message), error.field) from None
    except OSError as error:
        raise InputError(f"{subject}: {error.strerror}.") from None


def read_file(path: str, limit: int = MAX_BYTES) -> bytes:
    with naming(path), open(path, "rb") as file:
        data = file.read(limit + 1)
        check_bytes(len(data), limit)
    return data


def flag_value(arguments: Namespace, name: str, kind: str, default: Any = None) -> Any:
    """A flag's quantity in SI. Only percentages and plain numbers may go without a unit."""
    if (text := getattr(arguments, name)) is None:
        return default
    with naming(f"--{name.replace('_', '-')}"):
        value, doubt = parse_quantity(text, kind, Units() if kind in ("ratio", "number") else None)
        if doubt:
            raise InputError(f"“{text}” can be read in two ways. Write it without a comma.")
    return value


def read_options(arguments: Namespace, schema: files.Schema) -> files.ReadOptions:
    keys = [column.key for column in schema.columns]
    columns, units = (
        {key: value for key, _, value in (pair.partition("=") for pair in pairs)}
        for pairs in (arguments.column, arguments.column_unit)
    )
    if (columns | units).keys() - set(keys) or not all(n.isdecimal() and len(n) < 9 for n in columns.values()):
        raise InputError(
            f"--column takes KEY=NUMBER and --column-unit KEY=UNIT, where KEY is one of {', '.join(keys)}."
        )
    return files.ReadOptions(
        arguments.sheet,
        arguments.encoding,
        arguments.decimal,
        arguments.dates and arguments.dates == "day-first",
        files.drawings.length_unit(arguments.units) if getattr(arguments, "units", "") else "",
        {key: int(number) - 1 if int(number) else None for key, number in columns.items()},
        units,
        arguments.layout and arguments.layout == "sideways",
        arguments.header_row,
    )


def by_suffix(path: str, choices: dict[str, Any]) -> Any:
    if (suffix := Path(path).suffix.lower()) not in choices:
        raise InputError(f"“{path}” must end in {' or '.join(choices)}.")
    return choices[suffix]
