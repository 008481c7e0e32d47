"""A project's main figures, through the public interface alone, so that any release can run this."""

import contextlib

from engine import InputError

FIGURES = {
    "borrow": lambda r: [r.borrow().bank_volume, r.borrow().loose_volume, r.borrow().hauled_mass, r.trips().trips],
    "water": lambda r: [r.water().needed, r.water().to_order, r.water().loads],
    "plan": lambda r: [r.plan().cost, r.plan().fill_volume, float(r.plan().trips.sum())],
    "field": lambda r: [r.field_log().open_failures, *r.field_log().relative_compaction.tolist()],
    "stress": lambda r: [float(r.site().stress(p.x, p.y, p.z)) for p in r.project.stress.points],
    "sections": lambda r: [r.mass_haul().cut, r.mass_haul().fill, r.mass_haul().overhaul],
    "surfaces": lambda r: [r.surface_record().cut, r.surface_record().fill],
    "settlement": lambda r: [*r.building().planes[:, 0].tolist(), *(own.bearing for own in r.building().stability)],
}


def figures_of(results):
    found = {}
    for name, figures in FIGURES.items():
        with contextlib.suppress(InputError):
            found[name] = figures(results)
    return found
