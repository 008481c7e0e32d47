"""Logs of field density tests, from tables or AGS files."""

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..units import about, say
from .ags import ags_table, ags_text, read_groups
from .field_words import read_remarks, settle_retests
from .moisture import settle_water
from .schemas import FIELD_LOG
from .tables.options import ReadOptions
from .tables.reader import read_table
from .tables.remarks import some
from .tables.table import Table
from .tables.wording import verdict_in

_BY_SAND = ("sand_in_hole", "sand_used", "sand_before", "sand_after", "cone_mass", "sand_density")


def _first_known(*columns: np.ndarray) -> np.ndarray:
    known = columns[0]
    for column in columns[1:]:
        known = np.where(np.isfinite(known), known, column)
    return np.where(np.isfinite(known), known, np.nan)


def _settle_wet_density(table: Table) -> None:
    """Raw readings give the wet density where the sheet does not, and check it elsewhere."""
    column, raw_keys = table.number, ("soil_mass", "filled_mass", "container", "volume", *_BY_SAND)
    soil = _first_known(column("filled_mass") - column("container"), column("soil_mass"))
    used = _first_known(column("sand_before") - column("sand_after"), column("sand_used"))
    by_sand = _first_known(used - column("cone_mass"), column("sand_in_hole")) / column("sand_density")
    raw = _first_known(soil / _first_known(by_sand, column("volume")))
    if not np.isfinite(raw).any():
        table.set_role("unused", *raw_keys * bool(table.numbers.keys() & {"wet_density", "dry_density"}))
        if "wet_density" in table.numbers or "dry_density" in table.numbers:
            return
    stated = column("wet_density")
    for row in np.flatnonzero(np.abs(raw / stated - 1) > 0.01)[:200].tolist():
        # The masses may include a container that the sheet has taken off, so its own figure stands.
        table.warn(
            say(
                "its masses give a wet density of {}. The sheet's {} is used.",
                about(raw[row], "density"),
                about(stated[row], "density"),
            ),
            row,
        )
    if np.isfinite(stated).all():
        table.set_role("check", *raw_keys)
    elif table.numbers.keys() & {"soil_mass", "filled_mass"}:
        by_dry = "dry_density" in table.numbers and "wet_density" not in table.numbers
        agrees = np.abs(raw / (1 + column("water_content")) / column("dry_density") - 1) <= 0.01
        for row in np.flatnonzero(np.isfinite(raw + column("dry_density")) & ~agrees)[: 200 * by_dry].tolist():
            table.warn("its masses do not give the sheet's dry density, which is used.", row)
        table.numbers["wet_density"] = _first_known(
            stated, np.where(np.isnan(column("dry_density")) | agrees, raw, np.nan)
        )


def _settle_gauge_water(table: Table) -> None:
    """A gauge's M is water per volume, and not a water content."""
    if "water_density" in table.numbers:
        water = table.number("water_density")
        dry = _first_known(table.number("dry_density"), table.number("wet_density") - water)
        table.set_role("check" if np.isfinite(table.number("water_content")).all() else "used", "water_density")
        table.numbers["water_content"] = _first_known(table.number("water_content"), water / dry)


def _settle_corrected_density(table: Table) -> None:
    """A density with the oversize taken out is that of the fines, so the maximum must not be corrected as well."""
    if "corrected_dry" not in table.numbers:
        return
    measured = table.numbers.keys() & {"wet_density", "dry_density"}
    if measured and table.numbers.keys() & {"oversize", "corrected_max"}:
        table.set_role("unused", "corrected_dry")
        table.notes.append(
            f"“{table.heading('corrected_dry')}” is not used: the maximum is corrected for oversize instead."
        )
        return
    corrected = np.isfinite(table.number("corrected_dry"))
    table.numbers["dry_density"] = np.where(corrected, table.number("corrected_dry"), table.number("dry_density"))
    table.unreadable["dry_density"] = table.unreadable.get("dry_density", {}) | table.unreadable["corrected_dry"]
    for key in table.numbers.keys() & {"wet_density", "oversize"}:
        table.numbers[key] = np.where(corrected, 0.0 if key == "oversize" else np.nan, table.numbers[key])
    table.warn(f"“{table.heading('corrected_dry')}” is taken as the density to judge, with no further correction.")


def _settle_blank_peaks(table: Table) -> None:
    """A merged cell saved as text leaves blanks under it. The sheet's own compaction shows whether that is so."""
    maximum = table.number("max_dry_density")
    known = np.isfinite(maximum)
    above = np.maximum.accumulate(np.where(known, np.arange(len(table)), -1))
    blank = ~known & (above >= 0) & np.isnan(table.number("corrected_max"))
    blank[list(table.unreadable.get("max_dry_density", ()))] = False
    if not blank.any():
        return
    dry = _first_known(table.number("dry_density"), table.number("wet_density") / (1 + table.number("water_content")))
    slack = 0.002 + table.rounding.get("reported_compaction", 0)
    carried = blank & (np.abs(dry / maximum[above] - table.number("reported_compaction")) <= slack)
    for key in table.numbers.keys() & {"max_dry_density", "optimum"}:
        table.numbers[key] = np.where(
            carried & np.isnan(table.numbers[key]), table.numbers[key][above], table.numbers[key]
        )
    retests, place = table.text("retest_of"), table.place
    if carried.any():
        lines = some(table.lines[row] for row in np.flatnonzero(carried))
        table.notes.append(f"The maximum above is carried down to {place} {lines}, as the sheet's compaction shows.")
    if rows := [table.lines[row] for row in np.flatnonzero(blank & ~carried & np.isfinite(dry)) if not retests[row]]:
        table.warn(f"The maximum dry density is blank on {place} {some(rows)}. The one above is not carried down.")


def _settle_limits(table: Table) -> None:
    required = table.number("required_compaction")
    if not (known := np.isfinite(required)).any():
        return
    dry = _first_known(table.number("dry_density"), table.number("wet_density") / (1 + table.number("water_content")))
    gaps = np.abs(dry / table.number("max_dry_density") - required)[known]
    if len(set(required[known])) > 2 and (gaps <= 0.006).all():
        raise InputError(
            f"“{table.heading('required_compaction')}” reads as a limit, but equals each test's own compaction. "
            "Choose its meaning.",
            "columns",
        )
    spoilt, retests = table.unreadable.get("required_compaction", {}), table.text("retest_of")
    if lines := [table.lines[row] for row in np.flatnonzero(~known) if row not in spoilt and not retests[row]]:
        table.warn(
            f"The required compaction is blank on {table.place} {some(lines)}, so the specification's is used there."
        )


def _settled(table: Table) -> Table:
    settle_retests(table)
    read_remarks(table)
    for row, text in table.unreadable.pop("reported_compaction", {}).items():
        table.warn(f"the sheet's compaction, “{text[:40]}”, cannot be read, and is not compared with ours.", row)
    if "reported_result" in table.texts:
        verdicts = {text: verdict_in(text) for text in set(table.texts["reported_result"])}
        table.texts["reported_result"] = [verdicts[text] for text in table.texts["reported_result"]]
        table.set_role("check", "reported_result")
    with np.errstate(all="ignore"):
        settle_water(table)
        _settle_wet_density(table)
        _settle_gauge_water(table)
        _settle_corrected_density(table)
        _settle_blank_peaks(table)
        _settle_limits(table)
    if np.isfinite(table.number("wet_density") + table.number("water_content")).all():
        table.set_role("check", "dry_density")
    return table


def read_field_log(data: bytes, options: ReadOptions | None = None) -> Table:
    """A log of field density tests, from a table or an AGS file's IDEN group."""
    options = options or ReadOptions()
    if not (text := ags_text(data, options.encoding)):
        return _settled(read_table(data, FIELD_LOG, options))
    group = read_groups(text, "IDEN")["IDEN"]
    if not group.rows or "IDEN_IDEN" not in group.headings:
        raise InputError(
            " ".join(["The AGS file holds no field density test (IDEN_IDEN in group IDEN).", *group.problems[:3]])
        )
    headings = {"wet_density": "IDEN_IDEN", "water_content": "IDEN_MC", "date": "IDEN_DATE"}
    table = ags_table(group, headings, FIELD_LOG, replace(options, day_first=True))
    parts = zip(*(group.column(h) for h in ("LOCA_ID", "HOLE_ID", "IDEN_DPTH", "IDEN_TESN")), strict=True)
    table.texts["name"] = [" ".join(filter(None, part)) for part in parts]
    return table
