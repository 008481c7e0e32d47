"""Settlement that a footing's own figure leaves out. It must have this to spare, or the check stands as not made."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..constants import Array
from ..errors import InputError
from ..stress import AreaLoad, Ground, Layer
from .filled_in import digs_that_stay
from .footings import Footing
from .movement import FlexibleGround, settlement_at_levels
from .setting import Setting
from .unloading import as_unloading

UNKNOWN = 1e3  # m; stands for a settlement that cannot be found, and is beyond any limit
_SWELLING = 0.2  # Cr over Cc, at the high end, for a soil with no Cr given


def _added_by(case: Setting, footings: Sequence[Footing], setting: Setting) -> Array:
    """How much more each footing's centre settles in another `case` than in its own setting."""
    every, centres = np.arange(len(footings)), np.array([footing.centre for footing in footings])

    def settled(own: Setting) -> Array:
        assert own.ground
        return FlexibleGround(footings, own, own.ground).since_casting(every, centres)

    try:
        return np.maximum(settled(case) - settled(setting), 0)
    except InputError:
        return np.full(len(footings), UNKNOWN)


def below_the_base(footings: Sequence[Footing], setting: Setting, ground: Ground) -> Array:
    """What each footing's centre would settle in the layers that are entered below the rigid base."""
    if ground.base is None or ground.logged_depth <= ground.base + 1e-6:
        return np.zeros(len(footings))
    return _added_by(replace(setting, ground=replace(ground, base=ground.logged_depth)), footings, setting)


def with_digs_filled_in(footings: Sequence[Footing], setting: Setting, ground: Ground) -> Array:
    """What each centre would add without the digs that hold a net load. Only in soil with Cc does a dig lessen it."""
    if not any(layer.compression_index for layer in ground.layers):
        return np.zeros(len(footings))
    staying = digs_that_stay(footings, setting)
    filled = [own.dig.area for own in setting.excavations if own not in staying]
    if not filled:
        return np.zeros(len(footings))
    is_whole = [footing.given_gross and any(map(footing.stands_in, filled)) for footing in footings]
    return np.where(is_whole, 0, _added_by(setting.with_digs(staying), footings, setting))


def _uncounted_overburden(footing: Footing) -> float:
    """Of the soil that it replaces. Any gross load may be a hollow pit's, and so may some net ones.

    A net load is only made up to the overburden, so that a deep pad has none, and more load never helps.
    """
    if footing.given_gross:
        return 0.0 if footing.has_its_own_dig else footing.overburden
    if not footing.may_stand_open:
        return 0.0
    return max(0.0, footing.overburden - max(footing.net_load, 0) / footing.area)


def _able_to_swell(layer: Layer) -> Layer:
    if layer.compression_index and layer.recompression_index is None:
        return replace(layer, recompression_index=_SWELLING * layer.compression_index)
    return layer


def with_swelling(ground: Ground) -> Ground:
    """With a Cr for each layer that has only its Cc."""
    return replace(ground, layers=tuple(map(_able_to_swell, ground.layers)))


def from_their_holes(footings: Sequence[Footing], setting: Setting, ground: Ground) -> Array:
    """What each that is judged on its net load would add, if its hole heaved and were then pressed down again."""
    found, pressures = np.zeros(len(footings)), np.array([_uncounted_overburden(own) for own in footings])
    owners = np.flatnonzero(pressures)
    if not len(owners):
        return found
    holes = [AreaLoad(footings[i].base.footprint, -pressures[i], footings[i].base.depth) for i in owners.tolist()]
    centres = np.array([footings[i].centre for i in owners.tolist()])
    depths = np.array([hole.depth for hole in holes])
    swelling = with_swelling(ground)
    try:
        heave = -settlement_at_levels(
            as_unloading(holes, swelling), swelling, centres, depths, setting.limits.pore_factor
        )
    except InputError:
        heave = np.full(len(owners), UNKNOWN)
    found[owners] = np.maximum(heave, 0)
    return found
