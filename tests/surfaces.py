"""Small surfaces with known volumes."""

import numpy as np

from engine.survey import Surface


def mesh(level, cells=4, size=100.0, origin=(0.0, 0.0), seed=None):
    """A square of triangles. With a seed, the inner points are moved off the grid."""
    x, y = (grid.ravel() for grid in np.meshgrid(*[np.linspace(0, size, cells + 1)] * 2))
    if seed is not None:
        inner = (x > 0) & (x < size) & (y > 0) & (y < size)
        x, y = np.array([x, y]) + inner * np.random.default_rng(seed).uniform(-0.2, 0.2, (2, len(x))) * size / cells
    corner = (np.arange(cells)[:, None] * (cells + 1) + np.arange(cells)).ravel()
    faces = np.vstack([corner[:, None] + [0, 1, cells + 2], corner[:, None] + [0, cells + 2, cells + 1]])
    return Surface("mesh", np.column_stack([x + origin[0], y + origin[1], level(x, y) + 0 * x]), faces)


def landxml(level, cells=4, units='<Metric linearUnit="meter"/>', origin=(0, 0), hidden=0):
    surface = mesh(level, cells, origin=origin)
    points = "".join(f'<P id="{i + 1}">{y} {x} {z}</P>\n' for i, (x, y, z) in enumerate(surface.points))
    flags = [' i="1"' * (i < hidden) for i in range(len(surface.faces))]
    faces = "".join(f"<F{flag}>{a} {b} {c}</F>\n" for flag, (a, b, c) in zip(flags, surface.faces + 1, strict=True))
    return (
        f'<?xml version="1.0"?>\n<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2"><Units>{units}</Units><Surfaces>\n'
        f'<Surface name="Ground"><Definition surfType="TIN"><Pnts>{points}</Pnts><Faces>'
        f"{faces}</Faces></Definition></Surface>"
        "</Surfaces></LandXML>"
    ).encode()
