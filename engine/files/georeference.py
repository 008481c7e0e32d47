"""From the coordinate system and units that a grid or cloud states, to the project's metres."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..constants import Array
from ..errors import InputError
from ..units import factor
from .degrees import Origin, local_metres
from .tables.remarks import Remarks


@dataclass(frozen=True)
class Asked:
    """What the user has said about a file, and the project's frame. Blank units are the file's own."""

    unit: str = ""
    height_unit: str = ""
    origin: Origin | None = None
    tolerance: float | None = None


def _plan_system(system: Any) -> Any:
    plan = system.sub_crs_list[0] if system.is_compound else system.to_2d()
    return plan.source_crs if plan.is_bound else plan


def _is_map(plan: Any) -> bool:
    """Whether its lengths are ground lengths, near enough."""
    method = plan.coordinate_operation.method_name if plan.is_projected else ""
    return bool(method) and ("Mercator" not in method or "Transverse" in method or "Oblique" in method)


def map_system(code: str) -> Any:
    """The map system with an EPSG code, or None if there is no such."""
    if not code.isdigit():
        return None
    import pyproj

    try:
        plan = _plan_system(pyproj.CRS.from_epsg(code))
    except pyproj.exceptions.CRSError:
        return None
    return plan if _is_map(plan) else None


def frame_scale(frame: str) -> float:
    """Metres in the unit of a map system."""
    import pyproj

    return float(pyproj.CRS(frame).axis_info[0].unit_conversion_factor)


def height_scale(system: Any, stated: float | None, asked: Asked, remarks: Remarks) -> float:
    """Metres in one unit of level. `stated` is what the file says apart from its coordinate system."""
    if asked.height_unit:
        return factor(asked.height_unit)
    axes = system.axis_info if system else []
    plan = (
        factor(asked.unit)
        if asked.unit
        else axes[0].unit_conversion_factor
        if axes and not system.is_geographic
        else 1.0
    )
    own = next((axis.unit_conversion_factor for axis in axes if axis.direction == "up"), stated)
    if own is None and abs(plan - 1) > 1e-9 and not asked.unit:
        remarks.warn(
            f"The file states no unit for its levels, so they are read like its plan, in {axes[0].unit_name}. "
            "If they are in metres, choose that unit."
        )
    if own is not None and abs(own / plan - 1) > 1e-4:
        remarks.note(f"As the file says, a unit of level is {own:.6g} m, which is not its unit in plan.")
    return own or plan


def in_metres(xy: Array, system: Any, asked: Asked, remarks: Remarks) -> tuple[Array, Origin | None]:
    """Positions in the project's frame, and that frame. The first file that states a system sets it."""
    plan = _plan_system(system) if system else None
    if plan is None or not (plan.is_projected or plan.is_geographic):
        if not asked.unit and plan is None:
            remarks.warn(
                "The file states no coordinate system, and is read in metres. If that is wrong, choose its unit."
            )
        return xy * (
            factor(asked.unit) if asked.unit else plan.axis_info[0].unit_conversion_factor if plan else 1
        ), None
    if not _is_map(plan):
        return local_metres(xy, asked.origin, remarks, plan)
    scale = plan.axis_info[0].unit_conversion_factor
    if asked.unit and abs(factor(asked.unit) / scale - 1) > 1e-4:
        remarks.warn(f"The file says that it is in {plan.name}. It is read in {asked.unit} instead, as you chose.")
        return xy * factor(asked.unit), None
    if asked.origin is None or (isinstance(asked.origin, str) and plan.equals(asked.origin, ignore_axis_order=True)):
        remarks.note(f"Its coordinate system is {plan.name}.")
        return xy * scale, asked.origin or (f"EPSG:{code}" if (code := plan.to_epsg(90)) else plan.to_wkt())
    return local_metres(xy, asked.origin, remarks, plan)


def refuse_degrees(xy: Array) -> None:
    """For a file that states no system."""
    if 0.5 < np.abs(xy).max() <= 180 and np.ptp(xy, axis=0).max() < 0.1 * max(1, len(xy) ** 0.5 / 100):
        raise InputError(
            "The coordinates look like degrees of longitude and latitude, but the file states no system. "
            "Export it as GeoTIFF with its coordinate system, or in eastings and northings."
        )
