"""Survey points from a table."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..constants import Array
from ..errors import InputError
from ..units import Amount, say
from .degrees import Origin, plan_positions
from .schemas import SURVEY_POINTS
from .tables.cells import cell_text
from .tables.evidence import choose_columns
from .tables.layout import Layout
from .tables.long import read_long
from .tables.options import ReadOptions
from .tables.reader import convert, find_table
from .tables.remarks import Remarks, some
from .tables.table import Table
from .tables.wording import meanings
from .text import MAX_SURFACE_BYTES

POINT_ORDERS = {"PNEZD": (2, 1, 3), "PENZD": (1, 2, 3), "XYZ": (0, 1, 2), "NEZ": (1, 0, 2)}
_NO_DATA = (
    -9999,
    -999,
    -99999,
    -999999,
    -9999.99,
    -999.99,
    -999.999,
    -9999.999,
    -32768,
    -32767,
    9999,
    99999,
    9999.99,
    9999.999,
)


def _by_order(layout: Layout, order: str, options: ReadOptions) -> ReadOptions:
    """Columns by position, for those that no heading names."""
    found = choose_columns(layout, SURVEY_POINTS, options).columns
    if not SURVEY_POINTS.missing(found) or (layout.header.fingerprint and not order):
        return options
    if order.upper() not in POINT_ORDERS:
        row = layout.grid.rows[layout.rows[0]] if layout.rows else []
        raise InputError(
            f"The file has no header that names its columns. It begins “{' | '.join(map(cell_text, row))[:80]}”. "
            f"Choose their order: {', '.join(POINT_ORDERS)}.",
            "order",
        )
    places = {key: at for key, at in zip("xyz", POINT_ORDERS[order.upper()], strict=True) if key not in found}
    for key, at in places.items():
        if at >= len(layout.header.headings):
            raise InputError(f"No row has numbers where the order {order} needs them. Choose another order.", "order")
        heading, label = layout.headings[at], SURVEY_POINTS[key].label.lower()
        if any(at in used for used in found.values()) or (
            heading.ideas and key not in meanings(heading, SURVEY_POINTS)
        ):
            raise InputError(
                f"The order {order} would take “{heading.text}” for the {label}. Choose its column.", "columns"
            )
        if heading.text:
            layout.remarks.warn(
                f"“{heading.text}” is taken as the {label} because of the order {order}, not its heading."
            )
    return replace(options, columns={**options.columns, **places})


def read_points(data: bytes, unit: str = "", order: str = "", options: ReadOptions | None = None) -> Table:
    """Survey points. A file without a header needs `order`, since north and east cannot be told apart."""
    options = options or ReadOptions()
    options = replace(options, length_unit=unit or options.length_unit, sideways=bool(options.sideways))
    return read_long(data, SURVEY_POINTS.max_rows, lambda part: _read(part, order, options))


def _read(data: bytes, order: str, options: ReadOptions) -> Table:
    layout = find_table(data, SURVEY_POINTS, options, MAX_SURFACE_BYTES)
    if options.recalling(layout.header.fingerprint, layout.names) is not options:
        return convert(layout, SURVEY_POINTS, options)
    ordered = _by_order(layout, order, options)
    return convert(layout, SURVEY_POINTS, ordered, *[f"the order {order.upper()}"] * (ordered is not options))


def _missing_levels(xy: Array, written: Array, scale: float) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The points whose level stands for none, and those of level zero that may."""
    from scipy.spatial import KDTree

    coded = np.isin(written.round(3), _NO_DATA) | (np.abs(written) > 1e6)
    zero, real = np.flatnonzero(written == 0), np.flatnonzero((written != 0) & ~coded)
    doubtful = np.zeros(len(written), bool)
    if len(real) < 3:
        return doubtful, doubtful
    coded &= np.abs(written - np.median(written[real])) > 200
    if len(zero) and len(zero) < len(real):
        distance, near = KDTree(xy[real]).query(xy[zero], min(6, len(real)))
        around = written[real][near] * scale
        step = np.abs(around).min(axis=1) - 2 * np.ptp(around, axis=1)
        coded[zero] = (step > 20) | (step > np.maximum(5, distance[:, 0]))
        doubtful[zero] = ~coded[zero] & (step > 0.5) & (len(zero) <= max(2, len(real) / 10))
    return coded, doubtful


def survey_points(table: Table, origin: Origin | None) -> tuple[Array, Remarks, Origin | None]:
    """East, north and level in metres, without the points that have no level."""
    remarks = Remarks(list(table.notes), list(table.warnings))
    xy, origin = plan_positions(table, origin, remarks)
    level, scale = table.number("z"), table.scale("z")
    if not len(has := np.flatnonzero(np.isfinite(level))):
        raise InputError(f"“{table.heading('z')}” is blank on every row. Choose the column of levels.", "columns")
    coded, doubtful = _missing_levels(xy[has], level[has] / scale, scale)

    def lines(rows: NDArray[np.intp]) -> str:
        return f"{table.place} {some(table.lines[row] for row in rows)}"

    if len(has) < len(level):
        remarks.warn(f"Points with a blank level are left out: {lines(np.flatnonzero(np.isnan(level)))}.")
    if coded.any():
        values = some(f"{value:g}" for value in np.unique(level[has[coded]] / scale))
        remarks.warn(
            f"A level of {values}, far from those around it, is taken to mean no level. Left out: {lines(has[coded])}."
        )
    if doubtful.any():
        remarks.warn(f"A lone level of 0 is used, but may mean no level: {lines(has[doubtful])}.")
    kept = has[~coded]
    if len(kept) > 4:
        low, middle, high = np.percentile(level[kept], (10, 50, 90), method="nearest")
        if len(spikes := kept[np.abs(level[kept] - middle) > 8 + 6 * (high - low)]):
            remarks.warn(
                say(
                    "A level of {} is far from the rest, and is used: {}.",
                    Amount(level[spikes[0]], "length"),
                    lines(spikes),
                )
            )
    return np.column_stack([xy, level])[kept], remarks, origin
