"""How footings are checked, and the fill whose settlement is made good."""

from typing import Annotated

from pydantic import Field

from ...foundation.bearing import METHODS
from ...foundation.checks import CAUSES
from .declarations import Choice, Entry, Flag, Model, Number, Own, Text, Words, extent, soil_density

GLOBAL_FACTORS = ("bearing_factor", "sliding_factor")
PARTIAL_FACTORS = ("on_loads", "on_friction", "on_cohesion", "on_undrained", "on_bearing", "on_sliding")
BALANCE_FACTORS = ("overturning_factor", "flotation_factor")
MAX_ACCEPTANCES = 20_000
_CONDITIONS = {"soil": "Drained, and undrained in fine soil", "drained": "Drained only", "undrained": "Undrained only"}


def _factor(label: str, help: str = "") -> Number:
    return Number(label, low=1, high=10, help=help)


class SettlingFill(Model):
    source: Annotated[str, Choice("The fill is", {"prism": "The embankment on Quantities", "site": "On the site"})] = (
        "prism"
    )
    element: Annotated[Words, Text("Element", "quantities.surfaces.elements")] = ""
    density: Annotated[Entry, soil_density("Wet (bulk) density of the fill")] = None
    zone: Annotated[Words, Text("Zone", "zones")] = ""
    added: Annotated[bool, Flag("Add the extra fill to that zone")] = False


class Acceptance(Model):
    """A designer's reason for leaving checks unmade at one footing.

    `cause` to `place` name the gap. `width` to `basis` are the footing as it was when the reason was given.
    """

    footing: Annotated[Words, Text("Footing", "stress.footprints")] = ""
    cause: Annotated[str, Choice("Not checked for", CAUSES)] = "dig"
    subject: Annotated[Words, Text("Layer, dig or load")] = ""
    depth: Annotated[Entry, Number("At depth", "length", 0)] = None
    place: Annotated[Words, Text("Where the footing stood")] = ""
    width: Annotated[Entry, Number("Its extent along x", "length", 0)] = None
    length: Annotated[Entry, Number("Its extent along y", "length", 0)] = None
    area: Annotated[Entry, Number("Its area", "area", 0)] = None
    weight: Annotated[Entry, Number("Its weight, with its backfill", "force", 0)] = None
    loading: Annotated[Words, Text("Its place, depth and loads")] = ""
    basis: Annotated[Words, Text("The ground, digs, limits and other loads")] = ""
    reason: Annotated[Words, Text("Reason")] = ""


class FootingChecks(Model):
    raised_by: Annotated[
        Entry,
        extent("Ground raised by", "The height of new fill, whether or not it is a layer. 0 if there is none."),
    ] = None
    method: Annotated[str, Choice("Bearing by", METHODS | {"allowable": "An allowable pressure"})] = "ec7"
    allowable: Annotated[Entry, Number("Allowable pressure", "pressure", high=1e8)] = None
    allowable_is: Annotated[str, Choice("That pressure is", {"net": "Net", "gross": "Gross"})] = "net"
    conditions: Annotated[str, Choice("Conditions", _CONDITIONS)] = "soil"
    without_depth: Annotated[bool, Flag("Leave out Vesic's depth factors")] = False
    safety: Annotated[str, Choice("Safety by", {"global": "A global factor", "partial": "Partial factors"})] = "global"
    bearing_factor: Annotated[Entry, _factor("Factor on bearing")] = 3.0
    sliding_factor: Annotated[Entry, _factor("Factor on sliding")] = 1.5
    on_loads: Annotated[Entry, _factor("Factor on loads", "One for all, between the permanent and the variable.")] = 1.4
    on_friction: Annotated[Entry, _factor("Factor on tan φ′")] = 1.0
    on_cohesion: Annotated[Entry, _factor("Factor on c′")] = 1.0
    on_undrained: Annotated[Entry, _factor("Factor on cu")] = 1.0
    on_bearing: Annotated[Entry, _factor("Factor on bearing resistance")] = 1.4
    on_sliding: Annotated[Entry, _factor("Factor on sliding resistance")] = 1.1
    overturning_factor: Annotated[Entry, _factor("Factor against overturning", "Under service loads.")] = 1.5
    flotation_factor: Annotated[Entry, _factor("Factor against flotation", "Weight over the water's uplift.")] = 1.1
    base_friction: Annotated[
        Entry,
        Number("Friction under the base, δ", "angle", 0.01, 0.9, help="φcv if cast in place; ⅔ of it if precast."),
    ] = None
    footings: Annotated[str, Choice("Footings are", {"flexible": "Flexible", "rigid": "Rigid"})] = "flexible"
    limit: Annotated[Entry, Number("Settlement limit", "thickness", high=5)] = 0.025
    distortion: Annotated[Entry, Number("Distortion limit, 1 in", low=10, high=1e5)] = 500.0
    tilt: Annotated[Entry, Number("Tilt limit, 1 in", low=10, high=1e5)] = 250.0
    less_tilt: Annotated[bool, Flag("Take the whole building's tilt out of distortion")] = False
    pore_factor: Annotated[Entry, Number("Skempton–Bjerrum factor", low=0.1, high=1.3, help="Blank is 1.")] = None
    step: Annotated[Entry, Number("Size in steps of", "length", 0.02, 1)] = 0.1
    drained_base: Annotated[bool, Flag("The rigid base drains")] = False
    construction_time: Annotated[Entry, Number("Construction period", "years", 0, 1e10)] = None
    life: Annotated[Entry, Number("Design life", "years", high=3.2e10, help="Creep counts up to then.")] = (
        1_577_880_000.0
    )
    fill: SettlingFill = SettlingFill()
    acceptances: Annotated[tuple[Acceptance, ...], Field(max_length=MAX_ACCEPTANCES)] = ()
    own: Own = ()

    def factors_in_use(self) -> tuple[str, ...]:
        """An allowable pressure goes with global factors, for sliding and for the layers below."""
        return GLOBAL_FACTORS if self.safety == "global" or self.method == "allowable" else PARTIAL_FACTORS
