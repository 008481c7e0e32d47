"""Footprints from a column schedule, and changes to several at once."""

import math
import re
from collections.abc import Collection, Sequence
from pathlib import PurePath
from typing import Any

import numpy as np

from ..errors import InputError
from ..files import Table
from ..files.schemas.schedule import PER_LENGTH, SCHEDULE, UPWARD
from ..files.tables.remarks import some
from ..files.tables.wording import words_of
from ..units import about, say
from .edits import changed, set_rows
from .entering import entered
from .footing_edits import add_footprints
from .model import Project
from .model.footing import SHAPE_FIELDS, Footprint
from .provenance import with_doubts, with_reading

_LEANING = ("moment_x", "moment_y", "horizontal_x", "horizontal_y")
_LOADS = ("load", "pressure", "about_x", "about_y", *_LEANING)
# A bare D, or a bare depth in a small unit, is given as the pad's other sizes are.
_MAY_BE_A_THICKNESS = r"\b(pad|footing|ftg)\s+depth|^\W*(depth|d)\W+(mm|in|inch|inches)\W*$|^\W*d(\W+\w+)?\W*$"
_LOAD_CASES = {"g", "q", "d", "l", "w", "s", "e"}  # the letters for dead, live, wind, snow and earthquake loads
_ROUNDED_UP = 1.02  # a pressure that was worked out from the load, and rounded, may be this many times greater
_LIGHTEST_COLUMN = 10e3  # N; a schedule with no heavier load was likely read a thousand times too small
_LONGEST_NAME = 190  # characters, which leaves room for the number that tells a repeated name apart


def schedule_notes(table: Table) -> list[str]:
    """The conventions that a schedule is read by. Unlike its doubts, they do not stand in the way of a Pass."""
    notes = []
    if np.nan_to_num(table.number("about_x")).any() or np.nan_to_num(table.number("about_y")).any():
        notes.append(
            "Mx and My are taken about the x and y axes, with z up: My presses the east side, and Mx the south."
        )
    for key in ("about_x", "about_y", *_LEANING):
        blank = [name for name, value in zip(_names(table), table.number(key), strict=True) if math.isnan(value)]
        if 0 < len(blank) < len(table):
            notes.append(f"“{table.heading(key)}” is blank for {some(blank)}, and is taken as none.")
    if "depth" not in table.numbers:
        notes.append("The schedule has no founding depths, so the footings stand on the surface until you enter them.")
    return notes


def _negative_is_down(table: Table) -> bool:
    loads = table.number("load")
    return bool((loads < 0).any() and not (loads > 0).any())


def _pressed_harder(table: Table) -> list[str]:
    """The footings that have both a load and a pressure, of which the pressure is the greater."""
    width, length = table.number("width"), table.number("length")
    rectangle = width * np.where(np.isnan(length), width, length)
    area = np.where(np.isnan(width), math.pi / 4 * table.number("diameter") ** 2, rectangle)
    is_greater = table.number("pressure") * area > _ROUNDED_UP * np.abs(table.number("load"))
    return [name for name, greater in zip(_names(table), is_greater, strict=True) if greater]


def _is_of_one_load_case(text: str) -> bool:
    """As "Load G" is, and "Load G + Q" is not."""
    return len(_LOAD_CASES.intersection(words_of(text))) == 1


def _doubts_of_a_name(what: str, name: str) -> list[str]:
    """A sheet or a file may say by its name alone which loads it holds."""
    words = words_of(name)
    if SCHEDULE.may_matter(" ".join(words)) or (len(words) == 1 and _is_of_one_load_case(name)):
        return [f"The {what} is named “{name[:_LONGEST_NAME]}”. Check that it holds the whole service loads."]
    return []


def schedule_doubts(table: Table) -> list[str]:
    doubts = [*table.doubts(), *_doubts_of_a_name("sheet", table.reading.sheet)]
    if _negative_is_down(table):
        doubts.append("Every load is negative, so negative is taken as downward.")
    elif (table.number("load") < 0).sum() >= (table.number("load") > 0).sum() > 0:
        doubts.append("Half or more of the loads are negative, and are taken as uplift. Check which sign is downward.")
    if 0 < np.nan_to_num(np.abs(table.number("load"))).max(initial=0) < _LIGHTEST_COLUMN:
        light = about(_LIGHTEST_COLUMN, "force")
        doubts.append(say("Every load is under {}. Check their unit, and whether a point marks thousands.", light))
    loads = [key for key in _LOADS if key in table.numbers]
    if any("factored" in table.ideas(key) for key in loads):
        doubts.append("The loads are headed as factored, but the checks take service loads.")
    for heading in map(table.heading, loads):
        if re.search(PER_LENGTH, heading, re.IGNORECASE):
            doubts.append(f"“{heading}” is taken as the whole load on each footing, and not as one per unit length.")
    for heading in (table.heading(key) for key in ("load", "pressure") if key in table.numbers):
        if _is_of_one_load_case(heading):
            doubts.append(f"“{heading}” is taken as the whole service load, and not as that of one load case.")
    if "load" in table.numbers and re.search(UPWARD, table.heading("load"), re.IGNORECASE):
        doubts.append(f"“{table.heading('load')}” is taken as a downward load. Enter an uplift as a negative one.")
    if "depth" in table.numbers and re.search(_MAY_BE_A_THICKNESS, table.heading("depth"), re.IGNORECASE):
        doubts.append(f"“{table.heading('depth')}” is taken as the depth below ground, and not as the thickness.")
    if any(np.nan_to_num(table.number(key)).any() for key in ("horizontal_x", "horizontal_y")):
        doubts.append(
            "The horizontal loads are taken at the underside of each footing. "
            "If they act higher up, add each one times that height to its moment."
        )
    if pressed := _pressed_harder(table):
        doubts.append(f"The load is used for {some(pressed)}, though the pressure in the schedule would give more.")
    return doubts


def _names(table: Table) -> list[str]:
    return [name[:_LONGEST_NAME] or f"F{row + 1}" for row, name in enumerate(table.text("name"))]


def _moment(table: Table, row: int, towards: float | None, about: float | None) -> float | None:
    """A moment may be given by the side that it presses, or about an axis. `about` has the sign of the first."""
    if towards and about and not math.isclose(towards, about):
        raise InputError(f"{table.where(row)} gives one moment in two ways that differ. Keep one.", "columns")
    return towards if about is None else towards or about


def _footprint(table: Table, row: int, name: str, negative_is_down: bool) -> Footprint:
    cells: dict[str, Any] = {}
    for column in table.schema.columns:
        number = float(table.number(column.key)[row])
        cells[column.key] = None if math.isnan(number) else number
    if (cells["width"] or cells["diameter"]) is None or (cells["load"] is None and cells["pressure"] is None):
        raise InputError(f"{table.where(row)} needs a size and a load. Fill them in.")
    if cells["width"] and cells["diameter"]:
        message = f"{table.where(row)} has both a width and a diameter. Keep one, or set what “D” means."
        raise InputError(message, "columns")

    about_x, about_y = cells.pop("about_x"), cells.pop("about_y")
    cells["moment_x"] = _moment(table, row, cells["moment_x"], about_y)
    cells["moment_y"] = _moment(table, row, cells["moment_y"], about_x and -about_x)
    if cells["load"] and negative_is_down:
        cells["load"] = -cells["load"]
    given_as = "pressure" if cells["load"] is None else "load"
    cells["name"] = name
    cells["length"] = cells["length"] or cells["width"]
    cells["shape"] = "rectangle" if cells["width"] else "circle"
    cells["given_as"] = given_as
    cells["basis"] = "gross" if "gross" in table.ideas(given_as) else "net"
    return changed(Footprint(), **cells)


def footprints_in(table: Table) -> list[Footprint]:
    """A blank L makes a square. Loads are net unless they are headed as gross."""
    table.complete("x", "y")
    negative_is_down = _negative_is_down(table)
    return [_footprint(table, row, name, negative_is_down) for row, name in enumerate(_names(table))]


def left_out_of(table: Table, project: Project) -> list[str]:
    """The names of the footings that would go if the schedule replaced them."""
    names = {row.name for row in footprints_in(table)}
    return [row.name for row in project.stress.footprints if row.given_as != "excavation" and row.name not in names]


def _lost_in_replacing(old: Sequence[Footprint], new: Sequence[Footprint]) -> list[str]:
    """What the footings were given that a schedule says nothing of. A nought in the schedule does say something."""
    by_name = {row.name: row for row in old}
    now_net, unloaded, doubts = [], [], []
    for row in new:
        if before := by_name.get(row.name):
            if before.basis == "gross" and row.basis == "net":
                now_net.append(row.name)
            if any(getattr(before, name) and getattr(row, name) is None for name in _LEANING):
                unloaded.append(row.name)
    if now_net:
        doubts.append(f"The load on {some(now_net)} was gross, and the schedule's is taken as net.")
    if unloaded:
        doubts.append(f"The schedule lacks a moment or a horizontal load that was on {some(unloaded)}, so it is gone.")
    return doubts


def use_schedule(project: Project, table: Table, file: str, replace: bool) -> Project:
    """A footing that is replaced by one of the same name still keeps its size, if it did."""
    footprints, doubts = footprints_in(table), schedule_doubts(table)
    doubts += _doubts_of_a_name("file", PurePath(file).stem)
    if replace:
        kept = {row.name for row in project.stress.footprints if row.keeps_size}
        footprints = [changed(row, keeps_size=row.name in kept) for row in footprints]
        doubts += _lost_in_replacing(project.stress.footprints, footprints)
    project = add_footprints(project, footprints, replace, with_point=True)
    return with_reading(with_doubts(project, "stress", doubts, file, not replace), table.schema.name, table.reading)


def keep_sizes(project: Project, names: Collection[str]) -> Project:
    """Have sizing leave these footprints as they are, and no others."""
    rows = (changed(row, keeps_size=row.name in names) for row in project.stress.footprints)
    return set_rows(project, "stress.footprints", rows)


def change_several(project: Project, names: Collection[str], texts: dict[str, str]) -> Project:
    """Type the same into several footprints. Blanks, and sizes that a shape lacks, are skipped."""

    def typed(row: Footprint) -> Footprint:
        for name, text in texts.items():
            if text.strip() and (name in SHAPE_FIELDS[row.shape] or name not in ("width", "length", "diameter")):
                value = (spec := row.field(name)[1]).parse(text, project.units)[0]
                spec.check(value)
                row = entered(row, name, value, project.units)
                row = (
                    changed(row, given_as=name)
                    if name in ("load", "pressure") and row.given_as != "excavation"
                    else row
                )
        return row

    return set_rows(
        project, "stress.footprints", (typed(row) if row.name in names else row for row in project.stress.footprints)
    )
