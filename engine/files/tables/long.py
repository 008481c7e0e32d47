"""A quick way through long tables of plain numbers: the first rows are read with full care, and the rest like them."""

import io
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...errors import InputError
from .table import Table

_HEAD = 200_000  # bytes


def _like_the_head(head: Table, data: bytes, most: int) -> Table | None:
    """None unless every line is a row like the first ones, with a plain number wherever they have one."""
    first = head.lines[0]
    if head.warnings or head.doubts() or head.problems() or list(head.lines) != list(range(first, first + len(head))):
        return None
    body = data.split(b"\n", first - 1)[-1].rstrip()
    line, count = body[: body.find(b"\n")], body.count(b"\n") + 1
    mark = next((mark for mark in (b"\t", b";", b",") if mark in line), None)
    regular = mark is None or body.count(mark) == count * line.count(mark)
    if count > most or not regular or b'"' in body or re.search(rb"\n *[^-\d ]", body):
        return None
    columns = {}
    for key, values in head.numbers.items():
        cells = (row.split(mark) for row in body[:_HEAD].split(b"\n", 50)[:50])
        places = [
            i for i, column in enumerate(zip(*cells, strict=False)) if _same(column, values[:50] / head.scale(key))
        ]
        if len(places) != 1:
            return None
        columns[key] = places[0]
    whole = np.loadtxt(
        io.BytesIO(body),
        delimiter=mark.decode() if mark else None,
        usecols=list(columns.values()),
        comments=None,
        encoding="latin1",
    )
    numbers = {key: (column * head.scale(key)).round(12) for key, column in zip(columns, whole.T, strict=True)}
    if len(whole) != count or not (np.abs(whole) < 1e12).all():
        return None
    return replace(head, numbers=numbers, texts={}, lines=list(range(first, first + count)))


def _same(cells: tuple[bytes, ...], values: np.ndarray) -> bool:
    try:
        return np.allclose([float(cell) for cell in cells], values, 0, 1e-6)
    except ValueError:
        return False


def read_long(data: bytes, most: int, read: Callable[[bytes], Table]) -> Table:
    """As `read(data)`, though a long table may come without its columns of text."""
    if len(data) > 5 * _HEAD and data[:_HEAD].count(b"\n") > 500 and b"\0" not in data[:_HEAD]:
        try:
            if (table := _like_the_head(read(data[: data.rfind(b"\n", 0, _HEAD)]), data, most)) is not None:
                return table
        except (InputError, ValueError):
            pass
    return read(data)
