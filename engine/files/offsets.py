"""End areas from cross-sections that are given as offsets and levels."""

from dataclasses import replace

import numpy as np

from ..constants import Array, Indices
from ..errors import InputError
from ..units import about, say
from .schemas import OFFSETS, SECTIONS
from .tables.options import ReadOptions
from .tables.reader import read_table
from .tables.table import Table


def _profile(table: Table, rows: Indices, key: str) -> tuple[Array, Array]:
    """One line of a section, from left to right. Two levels at one offset are a vertical face, in the order given."""
    known = rows[np.isfinite(table.number(key)[rows])]
    offset, level = table.number("offset")[known], table.number(key)[known]
    if len(known) < 2 or np.isnan(offset).any():
        label = OFFSETS[key].label.lower()
        raise InputError(f"{table.where(int(rows[0]))}: this section needs two or more offsets, each with its {label}.")
    order = np.argsort(offset, kind="stable") if offset[0] <= offset[-1] else np.argsort(-offset, kind="stable")[::-1]
    return offset[order] + 1e-9 * np.arange(len(order)), level[order]


def _end_areas(table: Table, rows: Indices) -> tuple[float, float]:
    ground, design = (_profile(table, rows, key) for key in ("ground", "final"))
    left, right = max(ground[0][0], design[0][0]), min(ground[0][-1], design[0][-1])
    if right <= left:
        raise InputError(f"{table.where(int(rows[0]))}: this section's ground and design share no offsets.")
    if (beyond := max(left - design[0][0], design[0][-1] - right)) > 0.01:
        message = "The design runs {} past the surveyed ground, and no area is counted there."
        table.warn(say(message, about(beyond, "length")), int(rows[0]))
    at = np.unique(np.concatenate([ground[0], design[0]]).clip(left, right))
    depth = np.interp(at, *ground) - np.interp(at, *design)
    a, b = depth[:-1], depth[1:]
    spread = np.maximum(np.abs(a) + np.abs(b), 1e-300)
    cut, fill = (float(np.diff(at) @ (((s * a).clip(0) + (s * b).clip(0)) ** 2 / spread)) / 2 for s in (1, -1))
    return round(cut, 6), round(fill, 6)


def read_offsets(data: bytes, options: ReadOptions) -> Table:
    """A table like one of end areas. A blank station is the one above, and a blank level lies on the line."""
    table = read_table(data, OFFSETS, options)
    table.complete()
    given = np.isfinite(table.number("station"))
    if not given[:1].all():
        raise InputError(f"{table.where(0)} has no station. Fill it in.")
    station = table.number("station")[given][given.cumsum() - 1]
    stations, first, counts = np.unique(station, return_index=True, return_counts=True)
    sections = np.split(np.argsort(station, kind="stable"), counts.cumsum()[:-1])
    cut, fill = np.array([_end_areas(table, rows) for rows in sections]).T
    doubts = table.doubts()
    notes = [*table.notes, *doubts, "End areas are found from the offsets and levels, with vertical faces at the ends."]
    return replace(
        table,
        schema=SECTIONS,
        lines=[table.lines[row] for row in first],
        numbers={"station": stations, "cut_area": cut, "fill_area": fill},
        notes=list(dict.fromkeys(notes)),
        warnings=doubts,
        row_warnings={},
    )
