"""Soil that has been dug out already, so that it is not taken out a second time."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from .footprints import Footprint


@dataclass(frozen=True)
class Dig:
    """An area from which the soil is gone, down to `depth`."""

    area: Footprint
    depth: float
    name: str = ""


def _areas(geometry: shapely.Geometry, least: float) -> Footprint:
    parts = [part for part in shapely.get_parts(geometry) if part.area > least]
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)


class Digs:
    """Digs in the order in which their soil is counted."""

    def __init__(self, digs: Sequence[Dig]) -> None:
        self.digs, self._index = digs, shapely.STRtree([dig.area for dig in digs])

    def under(self, footprint: Footprint, first: int | None = None) -> list[Dig]:
        """The pieces of a footprint that lie in the digs, or in the `first` so many, each at its deepest floor."""
        met = [self.digs[i] for i in self._index.query(footprint, "intersects") if first is None or i < first]
        rest, pieces, least = footprint, [], 1e-9 * footprint.area
        for dig in sorted(met, key=lambda dig: -dig.depth):
            if not (piece := _areas(rest & dig.area, least)).is_empty:
                pieces.append(Dig(piece, dig.depth, dig.name))
                if (rest := _areas(rest - dig.area, least)).is_empty:
                    break
        return pieces

    def round(self, geometry: shapely.Geometry, depth: float) -> Dig | None:
        """A dig whose floor lies below something at this depth, which is therefore in the air."""
        met = (self.digs[i] for i in sorted(self._index.query(geometry, "intersects")))
        return next((d for d in met if d.depth > depth + 1e-9 and geometry.intersects(d.area.buffer(-1e-6))), None)
