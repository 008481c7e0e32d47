"""Typical machines, to start from. They are round figures for planning, not any maker's data."""

from ..constants import FOOT, POUND

_KMH, _HOUR, _LITRES = 1 / 3.6, 3600, 1 / 3.6e6


def _machine(name: str, cost: float, fuel: float, **sizes: float) -> dict[str, float]:
    values = {f"{name}_cost": cost / _HOUR, f"{name}_fuel": fuel * _LITRES, **sizes}
    return {key: float(f"{value:.9g}") for key, value in values.items()}


def _truck(tonnes: float, body: float, loaded: float, empty: float, cost: float, fuel: float) -> dict[str, float]:
    speeds = {"haul_speed": loaded * _KMH, "return_speed": empty * _KMH}
    return _machine("truck", cost, fuel, payload=1000 * tonnes, body_volume=body, dump_time=180, **speeds)


PRESETS = {
    "Truck": {
        "Road tipper, 18 t": _truck(18, 12, 36, 45, 90, 16),
        "Small tipper, 6 t": _truck(6, 5, 36, 45, 54, 9),
        "Articulated hauler, 28 t": _truck(28, 17, 22, 32, 144, 22),
        "Articulated hauler, 39 t": _truck(39, 24, 22, 32, 180, 30),
    },
    "Loader": {
        "Excavator, 30 t": _machine("loader", 162, 27, loader_output=180 / _HOUR),
        "Excavator, 20 t": _machine("loader", 126, 18, loader_output=120 / _HOUR),
        "Wheel loader, 4 m³": _machine("loader", 180, 27, loader_output=270 / _HOUR),
    },
    "Roller": {
        "Padfoot roller, 12 t": _machine("roller", 108, 18, roller_width=2.1, roller_speed=3.6 * _KMH),
        "Smooth drum roller, 7 t": _machine("roller", 81, 9, roller_width=1.7, roller_speed=3.6 * _KMH),
        "Tamping compactor, 22 t": _machine("roller", 198, 36, roller_width=2.0, roller_speed=9 * _KMH),
    },
    "Water truck": {
        "Water truck, 15 m³": _machine("water_truck", 90, 12, tank_volume=15, water_cycle=2700),
        "Water truck, 8 m³": _machine("water_truck", 72, 9, tank_volume=8, water_cycle=2100),
        "Site bowser, 30 m³": _machine("water_truck", 144, 22, tank_volume=30, water_cycle=3000),
    },
}
TYPICAL_FLEET = {key: value for machines in PRESETS.values() for key, value in next(iter(machines.values())).items()}

_YARD, _MPH, _GALLON = 27 * FOOT**3, 5280 * FOOT / _HOUR, 231 * (FOOT / 12) ** 3
_ROUND_US = {
    "payload": 20 * 2000 * POUND,
    "body_volume": 16 * _YARD,
    "haul_speed": 22 * _MPH,
    "return_speed": 28 * _MPH,
    "truck_fuel": 4 * _GALLON / _HOUR,
    "loader_output": 240 * _YARD / _HOUR,
    "loader_fuel": 7 * _GALLON / _HOUR,
    "roller_width": 7 * FOOT,
    "roller_speed": 2.5 * _MPH,
    "roller_fuel": 5 * _GALLON / _HOUR,
    "tank_volume": 4000 * _GALLON,
    "water_truck_fuel": 3 * _GALLON / _HOUR,
}
TYPICAL_US_FLEET = TYPICAL_FLEET | {key: float(f"{value:.12g}") for key, value in _ROUND_US.items()}
