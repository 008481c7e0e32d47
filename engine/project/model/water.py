"""How the project's fill is watered."""

from typing import Annotated

from .declarations import Choice, Entry, Model, Number


class Watering(Model):
    basis: Annotated[str, Choice("Work from", {"fill": "The fill volume", "excavated": "An excavated volume"})] = "fill"
    excavated_volume: Annotated[Entry, Number("Excavated volume, bank", "volume", 0.001, 1e10)] = None
    added_at: Annotated[str, Choice("Water is added", {"fill": "At the fill", "pit": "At the pit, and hauled"})] = (
        "fill"
    )
    loss_allowance: Annotated[Entry, Number("Loss allowance", "ratio", 0, 2, help="Ordered on top of the need.")] = None
    evaporation: Annotated[Entry, Number("Evaporation from each lift", "thickness", 0, 0.1)] = None
    lift_area: Annotated[
        Entry, Number("Area of one lift", "area", high=1e8, help="Gives the water for a whole lift.")
    ] = None
