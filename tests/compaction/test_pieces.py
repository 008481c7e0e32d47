import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import Akima1DInterpolator

from engine.compaction.pieces import modified_akima


@given(st.lists(st.tuples(st.integers(1, 40), st.integers(1700, 1720)), min_size=4, max_size=9))
def test_the_default_fit_and_its_peak_are_those_of_scipy(steps):
    w, density = np.cumsum([step for step, _ in steps]) / 1000, np.array([value for _, value in steps], float)
    ours, theirs = modified_akima(w, density), Akima1DInterpolator(w, density, method="makima")
    fine = np.linspace(w[0], w[-1], 20_001)
    assert ours(fine) == pytest.approx(theirs(fine), abs=1e-8)
    peak = ours(np.append(w, ours.turning_points())).max()
    assert peak == pytest.approx(theirs(np.append(w, fine)).max(), abs=1e-3)
