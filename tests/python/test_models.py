"""Models from functions and from SymPy."""

import functools
import itertools
import math
import pickle
import types
from pathlib import Path

import bifscan
import numpy as np
import pytest
import sympy as sp
from bifscan import Model, TraceError
from bifscan.symbols import FUNCTIONS
from conftest import bits, run

pytestmark = pytest.mark.filterwarnings("error::bifscan.BifscanWarning")
START = {"x": 0.1, "y": 0.1}


def ricker(x, r=2.5):
    return x * np.exp(r * (1 - x))


def test_a_function_has_its_bifurcation_and_the_command_line_repeats_its_run():
    model = Model.from_function(ricker, init={"x": 0.5})
    assert model.text == "param r = 2.5\ninit x = 0.5\nx' = x*exp(r*(1 - x))\n"
    assert bifscan.locate(model, vary={"r": (1.5, 2.6)})[0].value == pytest.approx(2, abs=1e-12)
    assert pickle.loads(pickle.dumps(model)).text == model.text

    bifscan.scan(ricker, init={"x": 0.5}, vary={"r": (1, 3, 9)}, output="a.h5", backend="reference")
    Path("run.toml").write_text(run("bifscan info a.h5 --config").stdout)
    run("bifscan run run.toml -o b.h5 --backend reference")
    assert bits("a.h5") == bits("b.h5")


def in_place(u, parameters):
    a, b = parameters
    new = np.zeros_like(u)
    new[0] = 1 - a * u[0] ** 2
    new += np.array([[0, 1], [b, 0]]) @ u
    return new


def bend(x, a):
    return 1 - a * x**2


compiled_bend = types.SimpleNamespace(py_func=bend)  # Numba wraps a function in this way.


def with_helper(u, p):
    return np.array([compiled_bend(u[0], p[0]) + u[1], p[1] * u[0]])


x, y, a, b = sp.symbols("x y a b")
HENON = {"a": 1.4, "b": 0.3}


@pytest.mark.parametrize(
    "make",
    [
        lambda: Model.from_function(lambda x, y, a=1.4, b=0.3: (1 - a * x**2 + y, b * x), START),
        lambda: Model.from_function(
            lambda a, x, y, *, b=0.3: [bend(x, a) + y, b * x], {"y": 0.1, "x": 0.1}, {"a": 1.4}
        ),
        lambda: Model.from_function(
            lambda u, a=1.4, b=0.3: {"y": b * u[0], "x": bend(u[0], a) + u[1]}, START
        ),
        lambda: Model.from_function(in_place, START, HENON),
        lambda: Model.from_function(functools.partial(in_place), START, HENON),
        lambda: Model.from_function(types.SimpleNamespace(py_func=with_helper), START, HENON),
        lambda: Model.from_sympy({x: 1 - a * x**2 + y, y: b * x}, START, {a: 1.4, b: 0.3}),
        lambda: Model.from_sympy(sp.Matrix([1 - a * x**2 + y, b * x]), {x: 0.1, y: 0.1}, HENON),
    ],
)
def test_every_form_gives_the_henon_map(make):
    model = make()
    assert (model.parameters, list(model.init)) == (HENON, ["x", "y"])
    ours, builtin = (bifscan.orbit(m, steps=12, set={"a": 1.2}) for m in (model, "henon"))
    np.testing.assert_allclose(ours.x, builtin.x, rtol=1e-12)


def test_expressions_take_their_values_from_the_call():
    (flip,) = bifscan.locate({x: a * x * (b - x)}, init={x: 0.3}, set={b: 1}, vary={a: (2, 3.2)})
    assert flip.value == pytest.approx(3, abs=1e-12)


def next_values(model, rows):
    return np.array(model._core.step_each([list(row) for row in rows]))[:, 0]


ARGUMENTS = [-30, -2.5, -1, -0.7, -0.19, -1e-9, 0, 1e-12, 0.1, 0.21, 0.5, 1, 1.5, 3, 40]
UFUNCS = [name for name in FUNCTIONS if isinstance(getattr(np, name, None), np.ufunc)]


@pytest.mark.parametrize("name", [n for n in UFUNCS if "bitwise" not in n and n != "invert"])
def test_each_function_is_numpys_to_rounding(name):
    ufunc = getattr(np, name)
    model = Model.from_function(lambda x, y: (1.0 * ufunc(*(x, y)[: ufunc.nin]), y), START)
    rows = np.array(list(itertools.product(ARGUMENTS, ARGUMENTS)), float)
    with np.errstate(all="ignore"):
        wanted = 1.0 * ufunc(*rows.T[: ufunc.nin])
    ours, is_defined = next_values(model, rows), np.isfinite(wanted)
    assert not np.isfinite(ours[~is_defined]).any()
    # A remainder that rounds up to its modulus is 0 in a model.
    is_defined &= (name != "remainder") | (wanted != rows[:, 1])
    np.testing.assert_allclose(ours[is_defined], wanted[is_defined], rtol=4e-15, atol=0)


@pytest.mark.parametrize(
    "function",
    [np.sinh, np.arcsinh, np.arcsin, np.arctanh, np.expm1, np.log1p, lambda x: np.arctan2(x, 1)],
)
def test_slopes_are_right_at_zero(function):
    model = Model.from_function(lambda x, r=0.5: r * function(x), {"x": 0.1})
    (point,) = bifscan.equilibria(model, range={"x": (-0.3, 0.3)})
    assert point.multipliers[0] == pytest.approx(0.5, rel=1e-12)


@pytest.mark.parametrize(
    "function",
    [
        lambda x, y: np.where((x > 0) & ~(y > 1) | (x == y), x - (y - 1), -(x**2) / (y * 2 + 7)),
        lambda x, y: np.select([x < 0, x < 1], [-x, y], 2) + (x >= y) * 3,
        lambda x, y: np.clip(x, -1, None) + np.clip(y, 0, np.inf) - abs(x) ** 2**-1,
        lambda x, y: (-2.0) ** np.floor(y) * x**2 / 3 - -x,
        lambda x, y: np.sum(np.exp(-abs(np.array([x, y])))) + sum([x, y]) + math.floor(x),
        lambda x, y: round(x) + np.round(y) + np.sinc(x / 100),
    ],
)
def test_conditions_and_brackets_keep_their_meaning(function):
    model = Model.from_function(lambda x, y: (function(x, y), y), START)
    rows = np.array(list(itertools.product(ARGUMENTS, ARGUMENTS)), float)
    wanted = [function(*row) for row in rows]
    np.testing.assert_allclose(next_values(model, rows), wanted, rtol=1e-14, atol=1e-15)


@pytest.mark.parametrize(
    "expression",
    [
        sp.Piecewise((x / 3, sp.And(x > 0, y <= 1)), (sp.Max(x, y, 0.2), True)),
        -sp.Rational(2, 3) * x / (1 + y**2) ** 2 - sp.pi * sp.sqrt(sp.Abs(y)) + 1 / sp.cosh(x),
        sp.Sum(x**a / sp.factorial(a), (a, 0, 3)) - sp.exp(-y) * sp.Heaviside(x) + sp.Mod(x, 4),
    ],
)
def test_sympy_keeps_its_meaning(expression):
    model = Model.from_sympy([expression, y], START)
    rows = list(itertools.product([-2.5, -0.7, 0.1, 3.0], repeat=2))
    wanted = [float(expression.doit().subs({x: p, y: q})) for p, q in rows]
    np.testing.assert_allclose(next_values(model, rows), wanted, rtol=1e-14)


def test_a_ring_of_sites_is_traced_as_arrays():
    def ring(u, r=3.2, eps=0.1):
        f = np.where(u > 0, r * u * (1 - u), 0)
        return (1 - eps) * f + eps / 2 * (np.roll(f, 1) + np.roll(f, -1)) + 0 * u.mean()

    start = [0.1, 0.4, 0.7, -0.2]
    orbit = bifscan.orbit(Model.from_function(ring, start), steps=2)
    np.testing.assert_allclose([orbit[f"u{i}"][1] for i in range(4)], ring(np.array(start)))


def test_what_is_shared_is_written_once_and_depth_is_no_limit():
    def doubling(x, s1=0.5):
        for _ in range(400):
            x = (x + x) * s1
        return np.sin(x) + np.sin(x) ** 2

    text = Model.from_function(doubling, {"x": 1}).text
    assert text.count("sin") == 1 and len(text) < 20_000


def test_names_and_angles_carry_over():
    def kicked(θ, _p, e=0.1, pi=2, lambda_=1, x_n=0.0):
        _p = (_p + e**pi * lambda_ * np.sin(θ) + x_n) % (2 * np.pi)
        return (θ + _p) % (2 * np.pi), _p

    cell = bifscan.scan(
        kicked, init={"θ": 0, "_p": 1}, set={"e": 0}, measure="rotation", backend="reference"
    )
    assert cell["θ_rotation"].item() == pytest.approx(1 / (2 * np.pi))


def swallowing(x):
    try:
        return math.log(x)
    except Exception:
        return 0.0


def filling(u, parameters=()):
    new = np.zeros(1)
    new[0] = u[0] / 2
    return new


@pytest.mark.parametrize(
    ("function", "cure"),
    [
        (lambda x: x if x > 0 else -x, "np.where"),
        (lambda x: max(x, 0), "np.maximum"),
        (lambda x: math.exp(x), "np.exp"),
        (swallowing, "np.exp"),
        (filling, "zeros_like"),
        (lambda x, n=3: sum(x for _ in range(n)), "constant"),
        (lambda x: x ^ 2, r"x\*\*2"),
        (lambda x: x * 1j, "real"),
        (lambda x: (x > 0) + (x > 1), r"a \| b"),
        (lambda x: x + 1e-12 * np.random.normal(), "random"),
        (lambda x: x / 2 if isinstance(x, float) else x, "types"),
        (lambda x: np.spacing(x), "cannot use spacing"),
        (lambda x: (x, x), "returns 2"),
        (lambda x: None, "returns 0"),
    ],
)
def test_what_cannot_be_traced_names_its_cure(function, cure):
    with pytest.raises(TraceError, match=cure):
        Model.from_function(function, {"x": 0.5})


def test_a_parameter_that_a_function_ignores_gets_a_warning():
    def forgetful(x, r=2.5, K=2.0):
        return x * np.exp(r * (1 - x))

    with pytest.warns(bifscan.BifscanWarning, match="no equation uses the parameter 'K'"):
        bifscan.scan(forgetful, init={"x": 0.5})
    with pytest.warns(bifscan.BifscanWarning, match="vary K has no effect"):
        bifscan.scan(forgetful, init={"x": 0.5}, vary={"K": [1, 2]})


def test_a_pasted_model_shows_how_it_was_understood():
    model = Model("param r = 2; init x = 1; x' = r x^2")
    assert model.equations_as_understood == ["x' = r*x^2"]
    assert "read as: x' = r*x^2" in repr(model)
    assert Model("henon").equations_as_understood == []


def test_missing_values_are_named():
    with pytest.raises(ValueError, match="'parameters' has no value"):
        Model.from_function(in_place, START)
    with pytest.raises(ValueError, match="'a' has no value"):
        Model.from_sympy({x: a * x}, {x: 1})
    with pytest.raises(ValueError, match="init must name"):
        bifscan.scan(ricker)
