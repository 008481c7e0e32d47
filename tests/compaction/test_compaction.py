import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Units
from engine.compaction import (
    FITS,
    Oversize,
    Specification,
    fines_density,
    fit_curve,
    hilf,
    humphres,
    one_point,
    similar_soils,
)

W = np.array([0.09, 0.11, 0.13, 0.15, 0.17])
PCF = 16.018463


def hill(maximum, optimum, w=W):
    return maximum - 60_000 * (w - optimum) ** 2


@pytest.mark.parametrize("fit", FITS)
def test_a_peak_is_never_extrapolated(fit):
    """A known fault: density still rising from 8 to 14 % once gave an optimum of 33 %."""
    w, rising = [0.08, 0.1, 0.12, 0.14], [1700, 1750, 1796, 1838]
    assert fit_curve(w, rising, fit=fit).max_dry_density is None
    assert "wetter point" in fit_curve(w, rising, fit=fit).no_peak
    assert "drier point" in fit_curve(w, rising[::-1], fit=fit).no_peak


@pytest.mark.parametrize("fit", ["top_three", "cubic", "parabola"])
def test_polynomial_fits_recover_a_parabola(fit):
    curve = fit_curve(W[::-1], hill(1850, 0.124)[::-1], fit=fit)
    assert (curve.max_dry_density, curve.optimum_water_content) == pytest.approx((1850, 0.124))


@given(st.lists(st.tuples(st.integers(0, 400), st.integers(0, 260)), max_size=9), st.sampled_from(list(FITS)))
def test_any_points_give_a_peak_between_them_or_a_reason(points, fit):
    curve = fit_curve([w / 1000 for w, _ in points], [10 * d for _, d in points], 2.7, fit)
    assert curve.no_peak or curve.water_contents.min() < curve.optimum_water_content < curve.water_contents.max()


@pytest.mark.parametrize(
    ("w", "density", "warning"),
    [
        (W, [1700, 1800, 1740, 1810, 1700], "two peaks"),
        (W[:3], [1700, 1800, 1750], "three points"),
        (W, hill(2500, 0.13), "outside the usual"),
        ([*W, 0.13], [*hill(1800, 0.13), 1790], "averaged"),
        ([*W, 0.2], [*hill(1800, 0.13), 0], "density of zero"),
    ],
)
def test_doubtful_points_warn(w, density, warning):
    assert any(warning in text for text in fit_curve(w, density).warnings)


def test_the_displacement_correction_and_its_inverse():
    # 800 kg of fines at 1600 and 200 kg of stone at 2500 fill 0.58 m³.
    assert Oversize(2.5).max_dry_density(1600, 0.2) == pytest.approx(1000 / 0.58)
    assert fines_density(1000 / 0.58, 0.2, 2.5) == pytest.approx(1600)


def test_the_humphres_curve_has_the_published_shape():
    """HRB 319: it runs from 107 to 132 pcf, and rises quickly up to about 35 % fines."""
    curve = humphres((170.3, 107, 89), (169.0, 132, 84))
    density = curve.max_dry_density(np.array([0, 0.35, 0.6, 1]))
    assert density[[0, -1]] == pytest.approx([107, 132])
    assert density[1] - density[0] > 20 > 4 * abs(density[2] - density[1])
    with pytest.raises(InputError, match="in order"):
        humphres((170, 89, 107), (169, 132, 84))


def test_one_point_interpolates_in_the_family():
    family = {"a": fit_curve(W, hill(1800, 0.14), fit="parabola"), "b": fit_curve(W, hill(1900, 0.12), fit="parabola")}
    # At 11 % the curves stand at 1746 and 1894, so 1820 is halfway.
    found = one_point(1820, 0.11, family)
    assert (found.max_dry_density, found.optimum_water_content) == pytest.approx((1850, 0.13), rel=1e-4)
    with pytest.raises(InputError, match="80 to 100 %"):
        one_point(1820, 0.15, family)
    with pytest.raises(InputError, match="outside the project's curves"):
        one_point(1600, 0.11, family)


def test_hilf_finds_what_a_full_test_would():
    field_water, added = 0.11, np.array([0, 0.02, 0.04])
    w = field_water + added * (1 + field_water)
    found = hilf(1750 * (1 + field_water), field_water, added, hill(1850, 0.135, w) * (1 + w))
    assert (found.density_ratio, found.dry_of_optimum) == pytest.approx((1750 / 1850, 0.025))
    with pytest.raises(InputError, match="wetter point"):
        hilf(2000, None, added, [1900, 2000, 2090])


def test_the_likely_soil_type():
    assert similar_soils(96 * PCF, 0.24)[0][0] == "Highly plastic clay (CH)"
    assert similar_soils(60 * PCF, 0.6) == []


def test_a_specification_reads_as_a_clause_and_counts_its_tests():
    rule = Specification(
        limit=0.95, dry_side=0.01, wet_side=0.02, lift=0.1524, volume_per_test=2000, counts_loose_volume=True
    )
    assert Units("US").text(rule.clause("Core", "ASTM D698")) == (
        "Fill to the “Core” specification shall be compacted in layers no thicker than 6 in after "
        "compaction, to at least 95 % of "
        "the maximum dry density found by ASTM D698. When compacted it shall be no drier than 1 "
        "percentage point below optimum and no "
        "wetter than 2 percentage points above optimum. At least one field density test shall be "
        "made for every 2,616 yd³ of fill, "
        "measured loose."
    )
    assert rule.tests_due(10_000, 13_000) == 7
    assert Specification(dry_side=-0.01, wet_side=0.03).aim == pytest.approx(0.02)
