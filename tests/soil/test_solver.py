from itertools import combinations

import pytest

from engine import InputError
from engine.soil import density_class, solve_state

# One cubic metre with 0.625 m³ of solids weighing 1700 kg, and 0.255 m³ of water.
STATE = {
    "specific_gravity": 2.72,
    "water_content": 0.15,
    "dry_density": 1700,
    "bulk_density": 1955,
    "void_ratio": 0.6,
    "porosity": 0.375,
    "saturation": 0.68,
    "air_voids": 0.12,
    "saturated_density": 2075,
    "saturated_water_content": 375 / 1700,
}


def test_any_three_quantities_give_the_state_or_name_what_is_missing():
    solved = 0
    for names in combinations(STATE, 3):
        try:
            state = solve_state(**{name: STATE[name] for name in names})
        except InputError as error:
            assert "Give one more value" in str(error)
            assert solve_state(**{name: STATE[name] for name in (*names, error.field)}).saturation == pytest.approx(
                0.68
            )
        else:
            solved += 1
            assert {name: getattr(state, name) for name in STATE} == pytest.approx(STATE)
    assert solved > 80


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"specific_gravity": 2.7}, "two more values"),
        (
            {"specific_gravity": 2.72, "water_content": 0.15, "dry_density": 1700, "void_ratio": 0.8},
            "Void ratio is 0.8, but .* give 0.6",
        ),
        ({"specific_gravity": 2.7, "water_content": 0.4, "dry_density": 1900}, "saturation of 257%"),
        ({"specific_gravity": 2.7, "bulk_density": 1500, "dry_density": 1900}, "conflict"),
        ({"void_ratio": 0.5, "max_void_ratio": 0.3, "min_void_ratio": 0.7}, "must be below emax"),
    ],
)
def test_what_is_missing_or_conflicts_is_named(given, message):
    with pytest.raises(InputError, match=message):
        solve_state(**given)


def test_density_classes():
    assert [density_class(dr) for dr in (0.14, 0.15, 0.5, 0.65, 0.86)] == [
        "very loose",
        "loose",
        "medium",
        "dense",
        "very dense",
    ]
