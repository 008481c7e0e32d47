import pytest

from engine.soil import saturated_water_content, solve_state
from tests.published.examples import EXAMPLES, PCF, VALIDATION, held_to, table


@pytest.mark.parametrize("given", EXAMPLES)
def test_published_answer(given):
    _, answers, compute = EXAMPLES[given]
    for ours, answer in zip(compute(), answers.values(), strict=True):
        value, tolerance, _ = held_to(answer)
        assert ours == pytest.approx(value, abs=tolerance), answer


def test_the_published_class_of_a_loose_sand():
    state = solve_state(porosity=0.43, specific_gravity=2.7, water_content=0, max_void_ratio=0.85, min_void_ratio=0.35)
    assert state.density_class == "loose"


def test_zero_air_voids_over_the_range_of_hrb_319_table_46():
    """The table's own equation, w = (62.43/γd − 1/Gs) × 100, stands in for its cells, which the scan has lost."""
    for gravity in (2.4 + 0.05 * i for i in range(11)):
        for pcf in range(60, 146, 5):
            assert 100 * saturated_water_content(pcf * PCF, gravity) == pytest.approx(
                (62.43 / pcf - 1 / gravity) * 100, abs=0.01
            )


def test_the_manual_lists_every_example():
    assert VALIDATION.read_text(encoding="utf-8").endswith(table())
