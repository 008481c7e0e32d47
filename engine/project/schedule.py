"""Footprints from a column schedule, and changes to several at once."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..files import Table
from ..files.tables.remarks import some
from .edits import changed, set_rows
from .entering import entered
from .footing_edits import add_footprints
from .model import Project
from .model.footing import SHAPE_FIELDS, Footprint
from .provenance import with_doubts, with_reading

_LEANING = ("moment_x", "moment_y", "horizontal_x", "horizontal_y")


def schedule_notes(table: Table) -> list[str]:
    """The conventions that a schedule is read by. Unlike its doubts, they do not stand in the way of a Pass."""
    notes = []
    if np.nan_to_num(table.number("about_x")).any() or np.nan_to_num(table.number("about_y")).any():
        notes.append(
            "Mx and My are taken about the x and y axes, with z up: My presses the east side, and Mx the south."
        )
    if "depth" not in table.numbers:
        notes.append("The schedule has no founding depths, so the footings stand on the surface until you enter them.")
    return notes


def schedule_doubts(table: Table) -> list[str]:
    doubts, loads = table.doubts(), table.number("load")
    if (loads < 0).any() and not (loads > 0).any():
        doubts.append("Every load is negative, so negative is taken as downward.")
    if "factored" in table.ideas("load") and "load" in table.numbers:
        doubts.append("The loads are headed as factored, but the checks take service loads.")
    return doubts


def footprints_in(table: Table) -> list[Footprint]:
    """A blank L makes a square. Loads are net, as if the footing weighed as much as the soil that it replaces."""
    table.complete("x", "y")
    sign, found = -1 if (table.number("load") < 0).any() and not (table.number("load") > 0).any() else 1, []
    for row, name in enumerate(table.text("name")):
        v: dict[str, Any] = {
            c.key: None if math.isnan(n := table.number(c.key)[row]) else float(n) for c in table.schema.columns
        }
        if (v["width"] or v["diameter"]) is None or (v["load"] is None and v["pressure"] is None):
            raise InputError(f"{table.where(row)} needs a size and a load. Fill them in.")
        if v["width"] and v["diameter"]:
            raise InputError(
                f"{table.where(row)} has both a width and a diameter. Keep one, or set what “D” means.", "columns"
            )
        about_x, about_y = v.pop("about_x"), v.pop("about_y")
        v |= {
            "name": name[:190] or f"F{row + 1}",
            "length": v["length"] or v["width"],
            "load": v["load"] and sign * v["load"],
        }
        v |= {"moment_x": v["moment_x"] or about_y, "moment_y": v["moment_y"] or (about_x and -about_x)}
        v |= {"shape": "rectangle" if v["width"] else "circle", "given_as": "pressure" if v["load"] is None else "load"}
        gross = v["load"] is None and "gross" in table.ideas("pressure")
        found.append(changed(Footprint(), **v, basis="gross" if gross else "net"))
    return found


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
