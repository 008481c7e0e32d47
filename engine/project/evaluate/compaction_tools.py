"""The Compaction page's field result, family of curves and soil calculators."""

import contextlib

from ... import compaction
from ...compaction import Curve, Estimate, FieldDensity
from ...compaction.field import from_bulk_density
from ...errors import InputError
from ...soil import SoilState, solve_state
from ...working import Working
from ..model import Project
from ..model.compaction import FieldCheck, IndexTests, StateCalculator
from ..model.declarations import specs
from .compaction import curve_of
from .inputs import BlankError, Inputs


def field_check_of(check: Inputs[FieldCheck]) -> FieldDensity | None:
    """The one field result on the Compaction page, if one is entered."""
    if check.model.density is None and check.model.water_content is None:
        return None
    working, density, water = Working(), check.number("density"), check.number("water_content")
    if check.model.given_as == "wet":
        return from_bulk_density(working.given("Field wet density", "rho", density, "density"), water, working)
    working.given("Field dry density", "rho_d", density, "density")
    working.given("Field water content", "w", water, "ratio")
    return FieldDensity(density * (1 + water), density, water, working.steps)


def family_of(root: Inputs[Project], effort: str | None = None) -> dict[str, Curve]:
    """The project's curves that have a peak, of one laboratory test if that is given."""
    curves = {}
    for material in root.rows("materials"):
        with contextlib.suppress(InputError):
            if effort in (None, material.model.effort) and (curve := curve_of(material)).max_dry_density:
                curves[material.model.name] = curve
    return curves


def soil_state_of(state: Inputs[StateCalculator]) -> SoilState:
    given = {name: state.optional(name) for name in specs(StateCalculator)}
    if all(value is None for value in given.values()):
        raise state.error(
            "", "Enter any three independent values, such as Gs, dry density and water content.", BlankError
        )
    with state.blame():
        return solve_state(**given)


def estimates_of(index: Inputs[IndexTests]) -> tuple[Estimate, Estimate]:
    with index.blame():
        return compaction.estimate_from_index(**index.numbers(*specs(IndexTests)))
