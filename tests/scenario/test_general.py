import pickle

import numpy as np
import pytest

import rmtcov
from rmtcov import Factorised, Stationary, Tensor

EYE = np.eye(2)
WHITE = np.einsum("ij,ab->ijab", EYE, np.eye(3))
LAG = rmtcov.Lagged(lag=1)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Factorised("abc", steps=3), "c must be a square matrix"),
        (lambda: Factorised([[1, 2], [3]], steps=3), "c must be a square matrix"),
        (lambda: Factorised([], steps=3), r"c must be .* shape \(0,\)"),
        (lambda: Factorised(np.ones((2, 3)), steps=3), "c must be square, not 2 × 3"),
        (lambda: Factorised([1, np.nan], steps=3), "c must be finite"),
        (lambda: Factorised([1, 1j], steps=3), "c must be real"),
        (lambda: Factorised([0, 0], steps=3), "c must be positive semi-definite and not zero"),
        (lambda: Factorised([[1, 2], [2, 1]], steps=3), "c must be positive .* eigenvalue -1"),
        (lambda: Factorised(EYE, [[1, 1], [0, 1]]), "a must be Hermitian"),
        (lambda: Factorised(EYE), "exactly one, not none"),
        (lambda: Factorised(EYE, EYE, steps=2), "exactly one, not a and steps"),
        (lambda: Factorised(EYE, steps=0), "steps must be a whole number"),
        (
            lambda: Factorised(EYE, [1, 2, 3], estimator=LAG),
            "a must be a matrix for this estimator",
        ),
        (lambda: Factorised(EYE, steps=3, e=EYE), "e must be 3 × 3, not 2 × 2"),
        (lambda: Factorised(EYE, steps=2, e=0 * EYE), "e must have an entry"),
        (lambda: Factorised(EYE, steps=2, e=EYE, estimator=LAG), "not estimator and e"),
        (lambda: Factorised(EYE, steps=2, estimator="lagged"), "estimator must be EqualTime"),
        (lambda: Factorised(EYE, steps=1, estimator=LAG), "estimator.lag must be below T = 1"),
        (lambda: Stationary(steps=3, var=[0.6 * EYE, 0.5 * EYE]), "var must be stable"),
        (
            lambda: Stationary(steps=3, var=0 * EYE, noise=np.ones((2, 2))),
            "noise must be positive definite",
        ),
        (lambda: Stationary(steps=3, spectrum=[EYE], noise=EYE), "noise belongs to var"),
        (lambda: Stationary(steps=3, spectrum=lambda p: p), "spectrum must be an N × N matrix"),
        (
            lambda: Stationary(steps=3, spectrum=lambda p: (p < 0.5) * EYE),
            "spectrum must be positive definite",
        ),
        (lambda: Tensor(WHITE.transpose(0, 2, 1, 3)), "covariance must be an N × N × T × T"),
        (lambda: Tensor(-WHITE), "covariance must be positive definite"),
        (lambda: Tensor(WHITE, f=np.eye(3)), "f must be 2 × 2"),
        (
            lambda: rmtcov.simulate(Factorised(EYE, power=[1, 2, 3]), real=True),
            "real must be false",
        ),
        (lambda: rmtcov.theory({"r": 1}), "scenario must be a Scenario"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(rmtcov.ScenarioError, match=message):
        make()


def test_a_model_keeps_its_own_copy_and_survives_pickling():
    a = np.eye(3)
    model = Factorised(EYE, a)
    before = rmtcov.simulate(model, 2).eigenvalues
    a[0, 0] = 9
    assert np.array_equal(rmtcov.simulate(pickle.loads(pickle.dumps(model)), 2).eigenvalues, before)
    with pytest.raises(AttributeError, match="cannot be changed"):
        model.steps = 5


def test_an_array_of_spectral_matrices_is_joined_by_lines_round_the_circle():
    model = Stationary(steps=3, spectrum=[EYE, 3 * EYE])
    assert model.spectral_matrices(np.array([0, 0.125, 0.5, 0.75]))[:, 0, 0] == pytest.approx(
        [1, 1.5, 3, 2]
    )
