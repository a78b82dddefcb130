"""The class Model, which makes a discrete map from text, a file, a function or SymPy."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from . import _core
from .errors import InputError
from .sympy_models import text_of_expressions
from .tracing import Values, trace

Numbers = Mapping[Any, float] | Sequence[float]


class Model:
    """A discrete map: `Model("henon")`, `Model("my.map")`, or `Model(text)` in the model language.

    A model is always held as text, whatever it was made from. Every result stores that text.
    """

    def __init__(self, source: str | os.PathLike[str], name: str = "model") -> None:
        if isinstance(source, os.PathLike):
            self._core = _core.Model.load(source)
        elif "\n" in source or ("=" in source and not os.path.isfile(source)):
            self._core = _core.Model.parse(source, name)
        else:
            self._core = _core.Model.find(source)

    @classmethod
    def from_function(
        cls,
        function: Callable[..., Any],
        init: Numbers,
        parameters: Numbers | None = None,
        name: str | None = None,
    ) -> Model:
        """Makes a model by tracing a function that returns the next state.

        The function may return a number, a tuple or an array. The names in `init` are the state
        variables.

        If those names are arguments of the function, as in `f(x, y, a=1.4)`, the function must
        return the state in the order of its arguments. Every other argument whose default is a
        number becomes a parameter.

        Otherwise the first argument is the whole state, as in `f(u, parameters)`, and `init` and
        `parameters` name the elements of those two arguments in order.

        Raises TraceError for code that cannot be traced, such as `if x > 0` or `math.exp`.
        """
        return cls._from_core(trace(function, init, parameters, name or name_of(function), {}))

    @classmethod
    def from_sympy(
        cls,
        equations: Any,
        init: Mapping[Any, float],
        parameters: Mapping[Any, float] | None = None,
        name: str = "model",
    ) -> Model:
        """Makes a model from SymPy expressions for the next state.

        `equations` is `{x: next_x, y: next_y}`, or a list of expressions in the order of `init`.
        """
        return cls(text_of_expressions(equations, init, parameters, {}), name)

    @staticmethod
    def builtin_names() -> list[str]:
        return _core.Model.builtin_names()

    @classmethod
    def _from_core(cls, core: _core.Model) -> Model:
        model = cls.__new__(cls)
        model._core = core
        return model

    @property
    def name(self) -> str:
        return self._core.name

    @property
    def text(self) -> str:
        """The model's text, as a .map file would hold it."""
        return self._core.text

    @property
    def equations_as_understood(self) -> list[str]:
        """The equations in plain notation if the text uses a pasted one, and otherwise none."""
        return self._core.equations_as_understood

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters, with their default values."""
        return self._core.parameters

    @property
    def init(self) -> dict[str, float]:
        """The state variables, with their initial values."""
        return self._core.variables

    def __repr__(self) -> str:
        understood = "".join(f"\n# read as: {line}" for line in self.equations_as_understood)
        return f"<bifscan.Model {self.name}>\n{self.text.rstrip()}{understood}"

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.text, self.name)


BUILTIN_NAMES = frozenset(_core.Model.builtin_names())
builtin = cache(Model)


def name_of(function: Any) -> str:
    name = getattr(function, "__name__", "")
    return name if name.isidentifier() else "model"


def model_of(source: Any, init: Any, fallbacks: Callable[[], Values]) -> Model:
    """Makes a Model from anything that a command accepts as its model.

    `fallbacks` returns values for the parameters that have no default.
    """
    if isinstance(source, Model):
        return source
    if isinstance(source, str) and source in BUILTIN_NAMES:
        return builtin(source)
    if isinstance(source, str | os.PathLike):
        return Model(source)
    is_symbolic = isinstance(source, Mapping | list | tuple) or hasattr(source, "free_symbols")
    if not is_symbolic and not callable(source):
        raise InputError(
            "a model is a name, a path, text, a function or SymPy's expressions, not "
            + type(source).__name__
        )
    if not isinstance(init, Mapping):
        raise InputError("init must name this model's state and give its start, as in {'x': 0.5}")
    if is_symbolic:
        return Model(text_of_expressions(source, init, None, fallbacks()))
    return Model._from_core(trace(source, init, None, name_of(source), fallbacks()))
