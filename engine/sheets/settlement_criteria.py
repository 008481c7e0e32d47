"""The factors and limits that a verdict on footings rests on, and a warning for each that is unusually lax."""

from collections.abc import Mapping

from ..foundation.bearing import METHODS
from ..foundation.building import Building
from ..foundation.rules import Limits
from ..foundation.serviceability import one_in
from ..project import Results
from ..project.evaluate import settlement as evaluate
from ..project.model.declarations import specs
from ..project.model.settlement import FootingChecks
from ..units import about, say

_LEAST_FACTORS = {"bearing_factor": 2.0, "sliding_factor": 1.3, "overturning_factor": 1.2, "flotation_factor": 1.1}
# On the loads, a strength and a resistance together. No design approach of Eurocode 7 comes to less.
_LEAST_PARTIAL_FACTORS = 1.25
_MOST_SETTLEMENT = 0.1  # m; more than is usually allowed even a raft
_MOST_DISTORTION = 1 / 150  # from which Bjerrum expects damage to the structure
_MOST_TILT = 1 / 100


def _factors(results: Results, building: Building) -> dict[str, float]:
    ground = evaluate.soil_of(results.inputs.child("stress"), with_strength=True)
    return evaluate.factors_needed(results.inputs.child("settlement"), building.footings, ground)


def _label(name: str) -> str:
    """As in "on bearing" and "against flotation"."""
    return specs(FootingChecks)[name].label.removeprefix("Factor ")


def factors_statement(results: Results, building: Building) -> str:
    listed = [f"{value:g} {_label(name)}" for name, value in _factors(results, building).items()]
    return f"Factors: {', '.join(listed)}." if listed else ""


def criteria(results: Results, building: Building) -> str:
    """In brief, for a report's first page."""
    checks, limits = results.project.settlement, building.limits
    if checks.method == "allowable":
        allowable = results.inputs.child("settlement").number("allowable")
        method = say("an allowable {} pressure of {}", checks.allowable_is, about(allowable, "pressure"))
    else:
        method = METHODS[checks.method]
    return say(
        "Bearing is by {}, for one case of service loads. Limits: settlement {}, {}; distortion {}; tilt {}. {}",
        method,
        about(limits.settlement, "thickness"),
        "with creep" if any(service.creep for service in building.services) else "with no creep",
        one_in(limits.distortion),
        one_in(limits.tilt),
        factors_statement(results, building),
    )


def _lax_factors(factors: Mapping[str, float]) -> list[str]:
    doubts = [
        f"The factor {_label(name)} is {factors[name]:g}, where {least:g} or more is usual. Check it."
        for name, least in _LEAST_FACTORS.items()
        if factors.get(name, least) < least
    ]
    if "on_loads" in factors:
        on_strength = min(factors["on_friction"], factors["on_cohesion"], factors["on_undrained"])
        on_resistance = min(factors["on_bearing"], factors.get("on_sliding", factors["on_bearing"]))
        together = factors["on_loads"] * on_strength * on_resistance
        if together < _LEAST_PARTIAL_FACTORS:
            doubts.append(f"The partial factors together come to as little as {together:.3g}. Check them.")
    return doubts


def _lax_limits(limits: Limits) -> list[str]:
    unusual = (
        ("settlement", limits.settlement > _MOST_SETTLEMENT, about(limits.settlement, "thickness")),
        ("distortion", limits.distortion > _MOST_DISTORTION, one_in(limits.distortion)),
        ("tilt", limits.tilt > _MOST_TILT, one_in(limits.tilt)),
    )
    message = "The {} limit is {}, which few buildings can stand. Check it."
    return [say(message, name, value) for name, is_lax, value in unusual if is_lax]


def lax_criteria(results: Results, building: Building) -> list[str]:
    return [*_lax_factors(_factors(results, building)), *_lax_limits(building.limits)]
