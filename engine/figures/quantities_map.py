"""The site's map: layers for the canvas, and a plan to scale for reports."""

import base64
import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ..constants import Array
from ..survey import Site, Surface
from ..survey.sampling import ground_map, site_map
from ..units import Units, significant
from .base import GREEN, GREY, SIGNED_SCALE, Figure, Plot, joined
from .footing import PLAN_AXES

Bounds = tuple[float, ...]
_PIXELS, _MOST_LINES, _INK = 260_000, 1500, "#33373d"
FRAME = (134, 112)  # mm on the page
_SCALES = {
    "SI": (1, 1.25, 2, 2.5, 5),
    "US": (1.2, 2.4, 3.6, 4.8, 6),
}  # in US units, an inch to 10, 20, 30, 40 or 50 feet


def round_step(least: float, steps: Sequence[float] = (1, 2, 5)) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * ten for ten in (power, 10 * power) for step in steps if step * ten >= least)


def contours(x: Array, y: Array, levels: Array, units: Units) -> list[tuple[str, list[Array]]]:
    """About a dozen round levels, each with its lines."""
    from contourpy import contour_generator

    shown = units.shown(levels, "length")
    if not np.isfinite(shown).any() or (relief := np.nanmax(shown) - np.nanmin(shown)) < 0.02:
        return []
    step, trace, found = round_step(relief / 16), contour_generator(x, y, np.ma.masked_invalid(shown)), []
    for level in step * np.arange(math.ceil(np.nanmin(shown) / step), np.nanmax(shown) / step):
        lines = sorted((np.asarray(line) for line in trace.lines(level) if len(line) > 6), key=len, reverse=True)
        plain = (shapely.simplify(shapely.linestrings(line), (x[1] - x[0]) / 3) for line in lines[: _MOST_LINES // 16])
        found.append((significant(round(level, 6) + 0.0, 8), [shapely.get_coordinates(line) for line in plain]))
    return found


def _layer(bounds: Bounds, colours: Array, levels: Array) -> dict[str, Any]:
    """A picture, and the levels under every second pixel in 16 bits, of which 0 is none."""
    from PIL import Image

    stream = io.BytesIO()
    Image.fromarray(colours[::-1].clip(0, 255).astype(np.uint8)).save(stream, "PNG", compress_level=2)
    rows, columns = (size // 2 for size in levels.shape)
    coarse = levels[: 2 * rows, : 2 * columns].reshape(rows, 2, columns, 2).mean(axis=(1, 3))
    low, high = (
        float(end(coarse, axis=None, initial=start)) for end, start in ((np.fmin.reduce, 1e9), (np.fmax.reduce, -1e9))
    )
    step = max(high - low, 1e-3) / 65_000
    packed = np.nan_to_num(np.round((coarse - low) / step) + 1).astype("<u2").tobytes()
    size = [2 * (bounds[k + 2] - bounds[k]) / levels.shape[1 - k] for k in (0, 1)]
    return {
        "bounds": list(bounds),
        "image": f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}",
        "levels": {
            "columns": columns,
            "size": size,
            "low": low,
            "step": step,
            "data": base64.b64encode(packed).decode(),
        },
    }


def _path(lines: Sequence[Array], bounds: Bounds) -> str:
    """In SVG, from the south-west corner, since a browser draws with too few digits for map coordinates."""
    digits = max(0, 4 - math.floor(math.log10(bounds[2] - bounds[0])))
    return "".join("M" + "L".join(f"{x} {y}" for x, y in (line - bounds[:2]).round(digits).tolist()) for line in lines)


def relief_layer(ground: Surface, bounds: Bounds, units: Units) -> dict[str, Any]:
    """The ground lit from the north-west, with its contours."""
    from scipy.ndimage import gaussian_filter

    x, y, levels = ground_map(ground, bounds, _PIXELS)
    north, east = (np.nan_to_num(slope) for slope in np.gradient(levels, y, x))
    facet = (ground.area / len(ground.triangles)) ** 0.5 / (x[1] - x[0])  # pixels, which are blurred so as not to show
    facing = gaussian_filter((east - north) / np.sqrt(1 + east**2 + north**2), min(0.6 * facet, 8))
    light = np.tanh(facing / max(2.5 * float(facing.std()), 0.12))
    colours = np.dstack([*(base + 42 * light for base in (208, 208, 192)), 255 * np.isfinite(levels)])
    found = contours(x, y, levels, units)
    labels = [
        [text, *at] for text, lines in found for line in lines[:3] for at in line[len(line) // 4 :: 40][:4].tolist()
    ]
    lines = _path([line for _, lines in found for line in lines], bounds)
    return _layer(bounds, colours, levels) | {"contours": lines, "labels": labels}


def daylight_lines(site: Site) -> list[Array]:
    segments = np.vstack([np.empty((0, 2, 2)), *(element.daylight for element in site.elements)])
    segments = segments[:: len(segments) // 60_000 + 1].round(4)
    whole = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(segments))) if len(segments) else None
    lines = shapely.get_parts(shapely.simplify(whole, (site.bounds[2] - site.bounds[0]) / 5000))
    return [shapely.get_coordinates(line) for line in lines[np.argsort(-shapely.length(lines))[:_MOST_LINES]]]


def works_layer(site: Site, bounds: Bounds, units: Units) -> dict[str, Any]:
    """Cut and fill in colour, with the daylight lines. Its levels are the finished ones."""
    _, _, before, after = site_map(site, _PIXELS, bounds)
    deepest = max(float(np.abs(site.facets[2] - site.facets[3]).max()), 0.01)
    share = 0.5 + np.nan_to_num(before - after) / deepest / 2
    stops, shades = zip(*SIGNED_SCALE, strict=True)
    channels = [np.interp(share, stops, [int(shade[at : at + 2], 16) for shade in shades]) for at in (1, 3, 5)]
    layer = _layer(bounds, np.dstack([*channels, 225 * np.isfinite(after)]), after)
    return layer | {"daylight": _path(daylight_lines(site), bounds), "deepest": units.format(deepest, "length")}


def _framed(site: Site, units: Units) -> tuple[float, Bounds]:
    """The round scale at which the works fit the page, and what that shows."""
    low, high = np.reshape(site.bounds, (2, 2))
    scale = round_step(1080 * float(((high - low) / FRAME).max()), _SCALES[units.system])
    middle, half = (low + high) / 2, np.array(FRAME) * scale / 2000
    return scale, (*(middle - half), *(middle + half))


def _arrows(plot: Plot, ends: Array, head: float, name: str = "", colour: str = _INK) -> None:
    start, end = ends[:, 0] + 1j * ends[:, 1], ends[:, 2] + 1j * ends[:, 3]
    back = head * np.exp(1j * np.angle(start - end))
    strokes = np.column_stack([start, end, end + back * np.exp(0.4j), end, end + back * np.exp(-0.4j)])
    plot.line(*joined(np.stack([strokes.real, strokes.imag], axis=-1)), name, colour, width=1.4)


def plan_title(site: Site, units: Units) -> str:
    return f"Cut-and-fill plan, 1:{significant(_framed(site, units)[0], 9)} when printed on A4"


def plan(
    site: Site, outlines: dict[str, Array], section: Sequence[Sequence[float]] | None, moves: Array | None, units: Units
) -> Figure:
    (scale, bounds), plot = _framed(site, units), Plot(units, *PLAN_AXES, equal=True, height=520)
    x, y, before, after = site_map(site)
    plot.field(x, y, before - after, ("Cut (+) and fill (−)", "length"), bands=0, signed=True)
    found = [(text, lines) for text, lines in contours(*ground_map(site.ground, bounds, 40_000), units) if lines]
    if found:
        plot.line(*joined(line for _, lines in found for line in lines), "Ground contours", GREY, width=0.6)
        at = np.array([lines[0][len(lines[0]) // 3] for _, lines in found])
        plot.labels(at[:, 0], at[:, 1], [text for text, _ in found], "middle center", 9, GREY)
    plot.line(*joined(daylight_lines(site)), "Daylight", _INK, width=1)
    if outlines:
        plot.line(*joined(outlines.values()), "Outlines", _INK, "dot", 1.2)
        at = np.array([loop.mean(axis=0) for loop in outlines.values()])
        plot.labels(at[:, 0], at[:, 1], list(outlines), "middle center")
    if section:
        plot.line(*joined([section]), name="Section", colour=GREEN, dash="dash", width=1.2)
    (west, south, east, north), mm = bounds, scale / 1000
    if moves is not None:
        _arrows(plot, moves, 2 * mm, "Haul")
    bar = units.stored(round_step(units.shown(15 * mm, "length")), "length")
    plot.line([west + 5 * mm, west + 5 * mm + bar], [south + 4 * mm] * 2, colour=_INK, width=4)
    _arrows(plot, np.array([[east - 6 * mm, north - 16 * mm, east - 6 * mm, north - 7 * mm]]), 2.5 * mm)
    plot.labels(
        [west + 5 * mm + bar / 2, east - 6 * mm],
        [south + 5 * mm, north - 6.5 * mm],
        [units.format(bar, "length", 3), "N"],
    )
    plot.limit("x", west, east)
    plot.limit("y", south, north)
    plot.layout["meta"] = {"frame": FRAME}
    return plot.figure
