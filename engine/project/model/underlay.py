"""A picture behind a canvas, to trace over."""

from typing import Annotated

from pydantic import Field, StringConstraints

from .declarations import Entry, Model, Number, Words, coordinate, size


class Underlay(Model):
    """`data` is a JPEG in base64, which a link leaves out. `aspect` is its height over its width."""

    file: Words = ""
    data: Annotated[str, StringConstraints(max_length=20_000_000, pattern=r"^[A-Za-z0-9+/=]*$"), Field(repr=False)] = ""
    aspect: Annotated[float, Field(gt=0, le=1e4)] = 1.0
    x: Annotated[Entry, coordinate("Its lower left corner, x")] = 0.0
    y: Annotated[Entry, coordinate("Its lower left corner, y")] = 0.0
    width: Annotated[Entry, size("Its width on the ground")] = None
    rotation: Annotated[Entry, Number("Turned anticlockwise", "angle", -7, 7)] = None
    scaled: bool = False


def unscaled(underlay: Underlay) -> tuple[str, ...]:
    doubt = "The underlay has not been scaled, so whatever is traced from it has the wrong size."
    return (doubt,) * bool(underlay.file and not underlay.scaled)
