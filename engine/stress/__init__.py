"""Vertical stress in an elastic half-space. x is east, y north, z depth below ground; compression is positive."""

from .contact import Contact, contact_pressure
from .field import THEORIES, greatest_stress, vertical_stress
from .footprints import circle, ell, polygon, rectangle, ring
from .ground import Ground, Layer, depth_of_influence
from .loads import AreaLoad, LineLoad, Load, PointLoad, StripLoad
from .newmark import NewmarkChart, newmark_chart

__all__ = [
    "THEORIES",
    "AreaLoad",
    "Contact",
    "Ground",
    "Layer",
    "LineLoad",
    "Load",
    "NewmarkChart",
    "PointLoad",
    "StripLoad",
    "circle",
    "contact_pressure",
    "depth_of_influence",
    "ell",
    "greatest_stress",
    "newmark_chart",
    "polygon",
    "rectangle",
    "ring",
    "vertical_stress",
]
