"""The error of Steinbrenner's layering that the manual states, against full elasticity by Hankel transform."""

import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.linalg import expm
from scipy.special import j1

from engine.foundation import settlement
from engine.stress import AreaLoad, Ground, Layer, circle

NU = 0.3


def compliance(k, layers):
    """The surface's settlement under a pressure of wavenumber k. The state is u, w and the two tractions over k."""
    flexibility = np.zeros((2, 2))  # of a rough rigid base
    for thickness, modulus in layers[::-1]:
        shear, lame = modulus / 2 / (1 + NU), modulus * NU / (1 + NU) / (1 - 2 * NU)
        stiff = lame + 2 * shear
        rates = [
            [0, 1, 1 / shear, 0],
            [-lame / stiff, 0, 0, 1 / stiff],
            [4 * shear * (lame + shear) / stiff, 0, 0, lame / stiff],
            [0, 0, -1, 0],
        ]
        upward = expm(-np.array(rates) * min(k * thickness, 12))
        state = upward @ np.vstack([flexibility, np.eye(2)])
        flexibility = state[:2] @ np.linalg.inv(state[2:])
    return -flexibility[1, 1] / k


def full(layers):
    """At the centre of a circle of unit radius and pressure: the top layer as a half-space, plus the difference."""
    k, half_space = np.linspace(1e-6, 10 / layers[0][0], 601), 2 * (1 - NU**2) / layers[0][1]
    return half_space + simpson(j1(k) * (np.array([compliance(n, layers) for n in k]) - half_space / k), x=k)


@pytest.mark.parametrize(
    ("layers", "share"),
    [
        *(([(depth, 1)], share) for depth, share in ((0.1, 0.75), (1, 0.87), (2, 0.91), (4, 0.95), (10, 0.98))),
        ([(1, 10), (9, 1)], 1.54),
        ([(1, 1), (9, 10)], 0.88),
    ],
)
def test_the_stated_share_of_the_full_answer(layers, share):
    soil = tuple(Layer(h, 1900, modulus=e, poisson_ratio=NU) for h, e in layers)
    ours = settlement([AreaLoad(circle(2), 1)], Ground(soil, base=sum(h for h, _ in layers)), 0, 0).total
    assert ours / full(layers) == pytest.approx(share, abs=0.007)
