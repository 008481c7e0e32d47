"""One water content for each row of a sheet, from whichever readings it has."""

import numpy as np
from numpy.typing import NDArray

from ..constants import Array
from ..units import about, say
from .schemas.soil import REPEATS, TINS, water_from_tins
from .tables.table import Table

_STATED = tuple(f"water_content{end}" for end in REPEATS)
_WEIGHED = (*(key + end for end in REPEATS for key in TINS), "wet_mass", "water_mass", "dry_mass")
_TINS_APART = 0.02


def _by_point(readings: list[Array], point: NDArray[np.intp]) -> tuple[Array, Array]:
    """For each row, the mean of the readings on all the rows of its point, and their spread."""
    values, owner = np.concatenate(readings), np.tile(point, len(readings))
    values, owner, size = values[np.isfinite(values)], owner[np.isfinite(values)], len(point)
    least, most = np.full(size, np.inf), np.full(size, -np.inf)
    np.minimum.at(least, owner, values)
    np.maximum.at(most, owner, values)
    with np.errstate(all="ignore"):
        return (np.bincount(owner, values, size) / np.bincount(owner, minlength=size))[point], (most - least)[point]


def _weighed(table: Table) -> tuple[list[Array], Array]:
    """The water content from each set of masses, and how far their rounding may move it."""
    found, step = [], max((table.rounding.get(key, 0.0) for key in _WEIGHED), default=0.0)
    with np.errstate(all="ignore"):
        for end in (end for end in REPEATS if not end or f"tin_wet{end}" in table.numbers):
            tin, wet, dry = (table.number(key + end if key + end in table.numbers else key) for key in TINS)
            in_order = (tin >= 0) & (tin < dry) & (dry <= wet)
            for row in np.flatnonzero(~in_order & np.isfinite(tin + wet + dry))[:200].tolist():
                table.warn("a tin's masses do not rise in order (tin, dry, wet), so that tin is left out.", row)
            found.append(np.where(in_order, water_from_tins(tin, wet, dry), np.nan))
        net = np.where(
            table.number("dry_mass") > 0, table.number("dry_mass"), table.number("tin_dry") - table.number("tin")
        )
        if not {*TINS} <= table.numbers.keys():
            water = table.number("water_mass") if "water_mass" in table.numbers else table.number("wet_mass") - net
            found.append(np.where((net > 0) & (water >= 0), water / net, np.nan))
        return found, np.nan_to_num(3 * step / np.abs(net), posinf=0)


def settle_water(table: Table, point: NDArray[np.intp] | None = None) -> None:
    """Set the table's water contents. Masses come before a stated value, which is then compared with them.

    Rows that have the same `point` are readings of one sample, and are averaged.
    """
    present = table.numbers.keys() & {*_STATED, *_WEIGHED, "average_water"}
    if present <= {"water_content"} and point is None:
        return
    point = np.arange(len(table)) if point is None else point
    stated, stated_apart = _by_point([table.number(key) for key in _STATED], point)
    readings, slack = _weighed(table)
    weighed, weighed_apart = _by_point(readings, point)
    average = _by_point([table.number("average_water")], point)[0]
    # A lone reading beside an average is only one of those that made it.
    singles = np.where(np.isfinite(average) & ~(stated_apart > 0), np.nan, stated)
    ours, theirs = np.where(np.isnan(weighed), singles, weighed), np.where(np.isnan(average), stated, average)
    slack = slack + 5e-4 + max(table.rounding.get(key, 0.0) for key in (*_STATED, "average_water"))
    differ, first = np.abs(ours - theirs) > slack, np.append(True, point[1:] != point[:-1])
    for row in np.flatnonzero(differ & first)[:200].tolist():
        source = "its masses give" if np.isfinite(weighed[row]) else "its readings average"
        table.warn(
            say(
                "the sheet's water content is {}, but {} {}, which is used.",
                about(theirs[row], "ratio"),
                source,
                about(ours[row], "ratio"),
            ),
            row,
        )
    for row in np.flatnonzero((np.fmax(stated_apart, weighed_apart) > _TINS_APART + 1e-9) & first)[:200].tolist():
        table.warn("its water contents differ by more than 2 points. Their average is used.", row)
    unreadable = table.unreadable.setdefault("water_content", {})
    settled = np.where(differ | np.isnan(theirs), ours, theirs)
    for key in present - {"water_content"}:
        unreadable |= {row: text for row, text in table.unreadable[key].items() if np.isnan(settled[row])}
    table.numbers["water_content"] = settled
    by_masses = np.isfinite(weighed).any()
    if by_masses:
        table.set_role("check", *_STATED, "average_water")
    if not by_masses or {*TINS} <= present:
        table.set_role("unused", *(("wet_mass", "water_mass", "dry_mass") if by_masses else _WEIGHED))
    if not by_masses and np.isnan(theirs).all() and not present & {*_STATED, "average_water"}:
        del table.numbers["water_content"]
