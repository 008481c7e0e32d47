"""Cross-sections: one row for each station, with its end areas or the volumes up to it."""

from dataclasses import replace

import numpy as np

from ..constants import Array, Indices, Mask
from ..errors import InputError
from ..units import Amount, about, say
from .offsets import read_offsets
from .schemas import SECTIONS
from .schemas.survey import end_area_volumes
from .tables.options import ReadOptions
from .tables.reader import read_table
from .tables.table import Table

_SIDES = ("cut", "fill")


def _unevenness(values: Array) -> float:
    return float(np.std(values) / np.mean(values)) if len(values) and np.mean(values) > 0 else np.inf


def _from_intervals(intervals: Array, own: Mask) -> Array:
    """Stations from the distances between them, which may stand on rows of their own or on the row before."""
    steps = np.nan_to_num(intervals)
    if own[0] and own[-1] and steps[0] and not steps[-1]:
        steps = np.roll(steps, 1)
    return np.where(own, np.cumsum(steps) - steps[0], np.nan)


def _misfits(table: Table, station: Array) -> tuple[int, int, bool]:
    """How many of the sheet's volumes these stations contradict, of how many; and if they lie ahead of their rows."""
    trial = replace(table, numbers=table.numbers | {"station": station})
    counts = []
    for ahead in (False, True):
        compared = [_compared(trial, side, ahead) for side in _SIDES]
        counts.append(
            (
                sum(len(rows) for _, rows in compared),
                sum(
                    int(np.isfinite(e + trial.number(f"{s}_volume")).sum())
                    for s, (e, _) in zip(_SIDES, compared, strict=True)
                ),
                ahead,
            )
        )
    return min(counts)


def _compared(table: Table, side: str, ahead: bool) -> tuple[Array, list[int]]:
    return table.compare(
        f"{side}_volume", lambda at, area: end_area_volumes(at, area, ahead), "station", f"{side}_area"
    )


def _settle_stations(table: Table, chosen: bool) -> None:
    """A column headed "Distance" may run from the start of the line, or from the last section."""
    areas = np.isfinite(np.fmax(table.number("cut_area"), table.number("fill_area")))
    station, intervals = table.number("station"), table.number("interval")
    if "station" not in table.numbers:
        table.numbers["station"] = _from_intervals(intervals, areas if areas.any() else np.ones(len(table), bool))
    elif "interval" in table.numbers:
        known = station[np.isfinite(station)]
        summed = _from_intervals(intervals, np.isfinite(station))
        length, along = np.nansum(intervals), known[-1] - known[0] if len(known) else 0.0
        if (
            np.isclose(np.nanmax(summed, initial=0), along, 0.002, 0.02)
            or np.isclose(length, along, 0.002, 0.02)
            or np.allclose(np.diff(intervals[np.isfinite(station)]), np.diff(known), 0.002, 0.02)
        ):
            table.set_role("check", "interval")
        elif length > 3 * along or _misfits(table, summed)[0] < _misfits(table, station)[0]:
            table.numbers["station"] = summed
            table.warn(
                f"“{table.heading('station')}” does not measure the line, so the stations are summed "
                f"from “{table.heading('interval')}”."
            )
        else:
            table.warn(f"“{table.heading('interval')}” does not agree with the stations, which are used.")
    elif not chosen and "distance" in table.ideas("station") and not table.ideas("station") & {"cumulative", "station"}:
        _settle_distance(table, station, areas if areas.any() else np.ones(len(table), bool))


def _settle_distance(table: Table, distance: Array, own: Mask) -> None:
    summed, known = _from_intervals(distance, own), distance[np.isfinite(distance)]
    (as_steps, count, _), as_stations = _misfits(table, summed), _misfits(table, distance)[0]
    proven = count > 0 and as_steps != as_stations and 2 * min(as_steps, as_stations) <= count
    rising = bool(
        (np.diff(known) >= 0).all() and np.isfinite(distance[own]).all() and len(set(known)) > len(known) / 2 + 0.5
    )
    stepwise = (
        as_steps < as_stations if proven else not rising or _unevenness(known[1:]) < _unevenness(np.diff(known)) - 1e-9
    )
    if stepwise:
        table.numbers["station"] = summed
    taken, other = "the distance from the last section", "a station, from the start of the line"
    taken, other = (taken, other) if stepwise else (other, taken)
    if proven or np.allclose(summed, distance, equal_nan=True):
        table.notes.append(f"“{table.heading('station')}” is read as {taken}.")
    else:
        table.warn(f"“{table.heading('station')}” is read as {taken}. If it is {other}, choose that meaning for it.")


def _check_volumes(table: Table) -> None:
    ahead = _misfits(table, table.number("station"))[2]
    for side in _SIDES:
        expected, rows = _compared(table, side, ahead)
        for row in rows[:200]:
            stated = about(table.number(f"{side}_volume")[row], "volume")
            table.warn(
                say(
                    "the sheet's {} volume is {}, but the end areas give {}, which is used.",
                    side,
                    stated,
                    about(expected[row], "volume"),
                ),
                row,
            )


def _volumes_up_to(table: Table, rows: Indices) -> dict[str, Array]:
    """The volumes up to each station. One that stands on a row between two stations belongs to the later."""
    found = {}
    for side in _SIDES:
        if (key := f"{side}_volume") in table.numbers:
            total = np.cumsum(np.nan_to_num(table.number(key)))
        else:
            stated = table.number(key := f"{side}_total")
            total = np.fmax.accumulate(np.nan_to_num(stated))
            for row in np.flatnonzero(stated < total)[:1]:
                raise InputError(f"{table.where(row)}: the cumulative {side} falls. Correct it.")
        table.set_role("used", key)
        if total[-1] != total[rows[-1]]:
            raise InputError(f"{table.where(len(table) - 1)} has a volume but no station. Fill it in.")
        found[f"{side}_volume"] = np.diff(total[rows], prepend=0)
    return found


def _without_areas(table: Table, rows: Indices) -> tuple[dict[str, Array], Indices]:
    """Stations and volumes, beginning with a station that has none; and the row that each came from."""
    station, volumes = table.number("station")[rows], _volumes_up_to(table, rows)
    begins, ends = (any(values[at] for values in volumes.values()) for at in (0, -1))
    if not begins:
        return {"station": station} | volumes, rows
    start = table.number("start")[rows[0]]
    if np.isnan(start) and not ends:
        table.notes.append(
            "The last row has no volume and the first has, so each volume is that up to the next station."
        )
        return {"station": station} | {key: np.roll(values, 1) for key, values in volumes.items()}, rows
    if np.isnan(start):
        start = station[0] - (station[1] - station[0] if len(station) > 1 else 0)
        table.warn(
            say(
                "The first volume has no station at its start, which is taken as {}. Haul distances rest on that.",
                about(start, "station"),
            )
        )
    return {"station": np.append(start, station)} | {k: np.append(0, v) for k, v in volumes.items()}, np.append(
        rows[0], rows
    )


def _settle_areas(table: Table) -> None:
    """Left and right halves are added, and a fill that is negative throughout is only a convention of sign."""
    for side in _SIDES:
        if (right := table.numbers.pop(f"{side}_right", None)) is not None:
            left, key = table.number(f"{side}_area"), f"{side}_area"
            table.numbers[key] = np.where(np.isnan(left), right, left + np.nan_to_num(right))
            table.unreadable[key] = table.unreadable.get(key, {}) | table.unreadable.pop(f"{side}_right")
    for key in table.numbers.keys() & {"fill_area", "fill_volume", "fill_total"}:
        if (table.numbers[key] < 0).any() and not (table.numbers[key] > 0).any():
            table.numbers[key] = np.abs(table.numbers[key])
            table.notes.append(f"“{table.heading(key)}” is negative throughout, and is read without its sign.")


def _check_totals(table: Table) -> None:
    """A last row that only sums the volumes is left out, and a row headed Total is compared with their sum."""
    keys = [key for key in ("cut_volume", "fill_volume") if key in table.numbers]
    bare = len(table) > 2 and np.isnan(np.fmax(table.number("station"), table.number("interval"))[-1])
    if (
        bare
        and keys
        and all(np.isclose(np.nansum(table.numbers[k][:-1]), np.nan_to_num(table.numbers[k][-1]), 0.005) for k in keys)
    ):
        for values in table.numbers.values():
            values[-1] = np.nan
    for key in keys:
        totals = [
            row[key] for part in table.stretches for ideas, row in part.results if "total" in ideas and key in row
        ]
        summed, slack = float(np.nansum(table.numbers[key])), len(table) * table.rounding[key]
        running = np.nancumsum(table.numbers[key])  # a subtotal is one of these
        if totals and not np.isclose(np.abs([[totals[-1]], [sum(totals)]]), running, 0.002, slack).any():
            message = "The sheet's total of “{}” is {}, but its rows add up to {}."
            table.warn(say(message, table.heading(key), about(totals[-1], "volume"), about(summed, "volume")))


def _check_spacing(table: Table) -> None:
    station = table.number("station")
    steps = np.diff(np.unique(station[np.isfinite(station)]))
    if len(steps) and (usual := float(np.median(steps))) <= 1.001:
        message = "The sections are read as {} apart. If the stations are kilometres, or numbers of pegs, convert them."
        table.warn(say(message, Amount(usual, "length", 3)))
    elif "peg" in table.ideas("station"):
        table.warn(f"“{table.heading('station')}” is read as lengths. If it counts pegs 20 m apart, convert it.")
    for part in table.stretches[1:10]:
        if part.title:
            table.warn(f"“{part.title}” stands between two sections, and the volumes run on across it.", part.start)


def _with_gaps(table: Table, numbers: dict[str, Array], rows: Indices) -> tuple[dict[str, Array], Indices]:
    """An interval that starts beyond the end of the last has a stretch without earthwork before it."""
    start, station = table.number("start")[rows], numbers["station"]
    gaps = 1 + np.flatnonzero((start[1:] > station[:-1] + 1e-6) & (start[1:] < station[1:]))
    filled = {key: np.insert(values, gaps, start[gaps] if key == "station" else 0) for key, values in numbers.items()}
    return filled, np.insert(rows, gaps, rows[gaps])


def read_sections(data: bytes, options: ReadOptions | None = None) -> Table:
    """A row for each station, with `cut_area` and `fill_area`, or else `cut_volume` and `fill_volume` up to it.

    The file may give offsets and levels instead. A blank area is zero.
    An unreadable cell is kept, so that `Table.complete` refuses it.
    """
    options = options or ReadOptions()
    try:
        table = read_table(data, SECTIONS, options)
    except InputError as error:
        if error.field != "columns" or options.columns:
            raise
        try:
            return read_offsets(data, options)
        except InputError as other:
            raise (error if other.field == "columns" else other) from None
    for key, merged in table.copies.items():
        table.numbers[key][merged] = np.nan
    _settle_areas(table)
    _check_totals(table)
    by_areas = {"cut_area", "fill_area"} <= table.numbers.keys()
    _settle_stations(table, "station" in options.columns)
    _check_spacing(table)
    areas = np.isfinite(np.fmax(table.number("cut_area"), table.number("fill_area")))
    keys = ("station", "interval", "cut_area", "fill_area", "") if by_areas else tuple(table.unreadable)
    unreadable = {key: cells for key in keys if (cells := table.unreadable.get(key))}
    if not by_areas or "interval" in unreadable:
        replace(table, unreadable=unreadable).complete()
    spoilt = [row for cells in unreadable.values() for row in cells]
    rows = np.union1d(np.flatnonzero(np.isfinite(table.number("station")) | areas), spoilt).astype(int)
    if not len(rows):
        raise InputError("No row has a station. Fill them in.")
    if by_areas:
        _check_volumes(table)
        table.set_role("unused", "cut_total", "fill_total", "start")
        numbers = {key: table.number(key)[rows] for key in ("station", "cut_area", "fill_area")}
    else:
        numbers, rows = _with_gaps(table, *_without_areas(table, rows))
    place = {row: i for i, row in enumerate(rows.tolist())}
    kept = {key: {place[row]: text for row, text in cells.items()} for key, cells in unreadable.items()}
    doubts, lines = table.doubts(), [table.lines[row] for row in rows]
    notes = list(dict.fromkeys([*table.notes, *doubts]))
    table = replace(table, lines=lines, numbers=numbers, unreadable=kept, notes=notes, warnings=doubts, row_warnings={})
    for key in ("cut_area", "fill_area") * by_areas:
        if blanks := table.fill_blanks(key, 0.0):
            table.notes.append(f"{SECTIONS[key].label} is blank, and taken as zero, on {blanks} of the rows.")
    return table
