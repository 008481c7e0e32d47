"""Earthwork quantities from surfaces, simple shapes and cross-sections. Elevations are positive up."""

from .elements import Aim, Cover, Lowering, Platform, Sides, corridor, pad
from .grading import Graded, Site, flat_ground, grade_site
from .masshaul import MassHaul, mass_haul
from .movement import Movement, move_earth
from .sampling import cut_fill_map, section_along
from .shapes import ShapeVolume, depth_for_volume, grid_volume, pad_volume, prism_volume
from .surface import MAX_TRIANGLES, Surface
from .triangulation import triangulate
from .volumes import CutFill, compare_surfaces

__all__ = [
    "MAX_TRIANGLES",
    "Aim",
    "Cover",
    "CutFill",
    "Graded",
    "Lowering",
    "MassHaul",
    "Movement",
    "Platform",
    "ShapeVolume",
    "Sides",
    "Site",
    "Surface",
    "compare_surfaces",
    "corridor",
    "cut_fill_map",
    "depth_for_volume",
    "flat_ground",
    "grade_site",
    "grid_volume",
    "mass_haul",
    "move_earth",
    "pad",
    "pad_volume",
    "prism_volume",
    "section_along",
    "triangulate",
]
