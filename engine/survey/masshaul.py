"""Volumes from cross-sections, and the mass-haul diagram."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..constants import Array
from ..errors import InputError, require
from ..units import about, say
from ..working import Step, Working

MAX_STATIONS = 5_000


@dataclass(frozen=True)
class Loop:
    """A stretch between two balance points, whose cut moves `forward` (to higher stations) or back."""

    start: float
    end: float
    volume: float
    forward: bool


@dataclass(frozen=True, eq=False)
class MassHaul:
    """`cuts` (bank) and `fills` (compacted) lie between stations; `ordinates` (bank) stand at them, starting from zero.

    `haul` and `overhaul` are in bank m³·m. Borrow and waste are taken at the far end.
    """

    stations: Array
    cuts: Array
    fills: Array
    ordinates: Array
    balance_points: tuple[float, ...]
    loops: tuple[Loop, ...]
    haul: float
    overhaul: float
    free_haul_volume: float
    overhaul_volume: float
    borrow: float
    waste: float
    working: tuple[Step, ...]
    warnings: tuple[str, ...]

    @property
    def cut(self) -> float:
        return float(self.cuts.sum())

    @property
    def fill(self) -> float:
        return float(self.fills.sum())


def _between(lengths: Array, areas: Array, prismoidal: bool) -> tuple[Array, int]:
    """The volume of each interval, and how many were left to average end area."""
    volumes, plain, i = lengths * (areas[:-1] + areas[1:]) / 2, len(lengths), 0
    while prismoidal and i + 1 < len(lengths):
        if np.isclose(lengths[i], lengths[i + 1], rtol=1e-6):
            if pair := volumes[i] + volumes[i + 1]:
                # The prismoid's volume is shared as the end areas share it, so neither half turns negative.
                volumes[i : i + 2] *= lengths[i] * (areas[i] + 4 * areas[i + 1] + areas[i + 2]) / 3 / pair
            plain, i = plain - 2, i + 1
        i += 1
    return volumes, plain


def _hauls(stations: Array, ordinates: Array, free_haul: float) -> Array:
    """Haul, overhaul, volume moved and volume overhauled, by slicing the diagram between its ordinates.

    Each chord of a slice is soil that travels that far, and within a slice the chords change linearly.
    """
    totals = np.zeros(4)
    lower, upper = np.minimum(ordinates[:-1], ordinates[1:]), np.maximum(ordinates[:-1], ordinates[1:])
    for low, high in pairwise(np.unique(ordinates)):
        i = np.flatnonzero((lower <= low) & (upper >= high))
        i = i[: len(i) // 2 * 2]  # an odd crossing is soil that never balances
        slope = (stations[i + 1] - stations[i]) / (ordinates[i + 1] - ordinates[i])
        at = stations[i] + (np.array([[low], [high]]) - ordinates[i]) * slope
        short, long = np.sort(at[:, 1::2] - at[:, ::2], axis=0) - free_haul
        share = np.clip(long / np.maximum(long - short, 1e-12), 0, 1)
        beyond = share * (long + np.maximum(short, 0)) / 2
        totals += (high - low) * np.array(
            [((short + long) / 2 + free_haul).sum(), beyond.sum(), len(short), share.sum()]
        )
    return totals


def _loops(stations: Array, ordinates: Array) -> tuple[list[float], list[Loop]]:
    i = np.flatnonzero(ordinates[:-1] * ordinates[1:] < 0)
    crossings = stations[i] + (stations[i + 1] - stations[i]) * ordinates[i] / (ordinates[i] - ordinates[i + 1])
    points = np.union1d(crossings, stations[ordinates == 0]).tolist()
    loops = []
    for start, end in pairwise(points):
        inside = ordinates[np.searchsorted(stations, start) : np.searchsorted(stations, end, "right")]
        if inside.any():
            loops.append(Loop(start, end, float(np.abs(inside).max()), bool(inside.sum() > 0)))
    return [loop.end for loop in loops], loops


def _check_sections(at: Array, cut: Array, fill: Array, volumes: bool) -> list[str]:
    """Refuse what cannot be measured, and warn of a station that is given twice."""
    require(len(at), "stations", "count", low=2, high=MAX_STATIONS, label="The number of stations")
    lengths = np.diff(at)
    repeated = (lengths == 0) & np.append(True, lengths[:-1] != 0) & (at[-1] > at[0])
    repeated &= (cut[1:] + fill[1:] == 0) if volumes else True
    for i in np.flatnonzero(~(lengths > 0) & ~repeated)[:1]:
        message = say(
            "Stations are out of order: {} (row {}) does not come after {}. Sort or correct them.",
            about(at[i + 1], "station"),
            i + 2,
            about(at[i], "station"),
        )
        raise InputError(message, "stations")
    for i in np.flatnonzero(~((cut >= 0) & (fill >= 0)))[:1]:
        negative = "{} at station {} is negative. Give cut and fill as positive."
        raise InputError(say(negative, "A volume" if volumes else "An area", about(at[i], "station")), "stations")
    if volumes and (cut[0] or fill[0]):
        raise InputError("The first station has a volume up to it. Add the station where that begins.", "stations")
    twice = "Station {} is given twice, and is taken as a sudden change of section, as at an abutment."
    return [say(twice, about(station, "station")) for station in at[1:][repeated][:10]]


def _example(w: Working, lengths: Array, cut: Array, fill: Array) -> None:
    first = int(np.argmax(lengths * (cut[1:] + cut[:-1] + fill[1:] + fill[:-1]) > 0))
    name, areas = ("cut", cut) if cut[first : first + 2].any() else ("fill", fill)
    w.given(f"Length of interval {first + 1}, as an example", "L", lengths[first], "length")
    w.given(f"Area of {name} at its start", "A_1", areas[first], "area")
    w.given(f"Area of {name} at its end", "A_2", areas[first + 1], "area")
    volume = lengths[first] * areas[first : first + 2].mean()
    w.step("Its volume by average end area", "V = L * (A_1 + A_2) / 2", volume, "volume")


def _from_areas(
    lengths: Array, cut: Array, fill: Array, prismoidal: bool, w: Working, warnings: list[str]
) -> tuple[Array, Array]:
    (cuts, plain), (fills, _) = _between(lengths, cut, prismoidal), _between(lengths, fill, prismoidal)
    _example(w, lengths, cut, fill)
    if prismoidal and plain:
        warnings.append(
            f"{plain} of {len(lengths)} intervals have no neighbour of equal length and use average end area."
        )
    return cuts, fills


def _record(result: MassHaul, method: str, fill_factor: float, moved: float, w: Working) -> None:
    w.given(f"Cut, bank, summed over the intervals ({method})", "C", result.cut, "volume")
    w.given("Fill, compacted", "F", result.fill, "volume")
    w.given("Fill factor, bank over compacted", "f", fill_factor)
    w.step("Last ordinate: waste if positive, borrow if negative", "M = C - f * F", result.ordinates[-1], "volume")
    if moved:
        w.given("Haul: the area of the diagram's closed loops", "H", result.haul, "haul")
        w.given("Volume moved along the line", "V_h", moved, "volume")
        w.step("Mean haul distance", "d = H / V_h", result.haul / moved, "length")


def mass_haul(
    stations: Sequence[float] | Array,
    cut_areas: Sequence[float] | Array,
    fill_areas: Sequence[float] | Array,
    *,
    fill_factor: float = 1.0,
    free_haul: float = 0.0,
    prismoidal: bool = False,
    volumes: bool = False,
) -> MassHaul:
    """Ordinate = Σ(cut − fill × fill factor), where the fill factor is bank over compacted volume.

    With `prismoidal`, each two neighbouring intervals of equal length form a prismoid. With `volumes`, the two columns
    hold the volumes from the station before, in place of areas.
    """
    at, cut, fill = (np.asarray(values, float) for values in (stations, cut_areas, fill_areas))
    warnings = _check_sections(at, cut, fill, volumes)
    require(fill_factor, "fill_factor")
    require(free_haul, "free_haul", "length", low=0)
    w = Working()
    if volumes:
        cuts, fills, method = cut[1:], fill[1:], "as given"
        warnings += ["The volumes are used as given: the prismoidal rule needs areas."] * prismoidal
    else:
        cuts, fills = _from_areas(np.diff(at), cut, fill, prismoidal, w, warnings)
        method = "prismoidal where the spacing allows" if prismoidal else "average end area"
    ordinates = np.append(0, np.cumsum(cuts - fill_factor * fills))
    ordinates[np.abs(ordinates) < 1e-12 * (cuts.sum() + fills.sum())] = 0
    haul, overhaul, moved, overhauled = _hauls(at, ordinates, free_haul).tolist()
    balance_points, loops = _loops(at, ordinates)

    result = MassHaul(
        stations=at,
        cuts=cuts,
        fills=fills,
        ordinates=ordinates,
        balance_points=tuple(balance_points),
        loops=tuple(loops),
        haul=haul,
        overhaul=overhaul,
        free_haul_volume=moved - overhauled,
        overhaul_volume=overhauled,
        borrow=max(0.0, -ordinates[-1]),
        waste=max(0.0, ordinates[-1]),
        working=(),
        warnings=tuple(warnings),
    )
    _record(result, method, fill_factor, moved, w)
    return replace(result, working=w.steps)
