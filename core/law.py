"""How a constitutive law is declared. See docs/own-material.md."""

import dataclasses
import math
import re
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Literal, NamedTuple, Self, TypeAlias, get_args, get_origin

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .validation import Bounds, Validated, field_hints

Floats: TypeAlias = NDArray[np.float64]
Record: TypeAlias = Any  # one row of a structured array, read and written by field name

ROOM_TEMPERATURE = 20.0

_UNIT_BY_WORD = {
    **{"stress": "MPa", "modulus": "MPa", "width": "mm", "slip": "mm", "spacing": "mm"},
    **{"force": "N", "moment": "N mm", "curvature": "1/mm", "flow": "N/mm", "strain": ""},
}


def record_type(*names: str) -> np.dtype[np.void]:
    """A record of floats. A flat array of floats can be viewed as a table of these."""
    return np.dtype([(name, np.float64) for name in names])


def width(layout: np.dtype[np.void]) -> int:
    """The number of floats in a record."""
    return layout.itemsize // 8


# What a law is told about the step: s and deg C. `time` and `temperature` hold at its end.
# While `predicting`, the answer only starts the iterations and is never committed, so a guess will do.
# The first three are a solver's aids to steady its steps, and are 0 unless it sets them.
STEP = record_type(
    *("damping", "step_limit", "imposed_shear"),
    *("dt", "time", "temperature", "previous_temperature", "predicting"),
)


class Span(NamedTuple):
    """Where a named response lies in a law's flat state."""

    start: int
    size: int = 1
    stride: int = 1

    def of(self, state: Floats) -> Floats:
        """The response's values, from one state or from a stack of them."""
        return state[..., self.start : self.start + self.size * self.stride : self.stride]


def _layout(values: Mapping[str, ArrayLike]) -> np.dtype[np.void]:
    fields = [(name, np.float64, np.shape(value)) for name, value in values.items()]
    return np.dtype(fields or [("unused", np.float64, ())])


def _flat(values: Mapping[str, ArrayLike]) -> Floats:
    return np.concatenate([np.ravel(value) for value in values.values()] or [np.zeros(1)], dtype=np.float64)


class Law(Validated):
    """Parameters as annotated fields, history as named `state`, behaviour as one static `update`.

    `update` is a pure function. It reads the parameters `p` and the committed state `old`, and
    writes the trial state `new`, which starts as a copy of `old`. It fails the step by raising or
    by giving a stress that is not finite.
    """

    state: ClassVar[Mapping[str, ArrayLike]] = {}
    """The history variables and their first values. Each is also a response."""

    response_units: ClassVar[Mapping[str, str]] = {}
    """The unit, in N, mm and MPa, of each response whose name does not tell it: see `response_unit`."""

    temperature_range: ClassVar[Bounds] = Bounds("degC", at_least=-273.15)

    rate_dependent: ClassVar[bool] = True
    """False promises that time plays no part, so a step without new strain is skipped."""

    failure_hint: ClassVar[str] = "it gave a stress or a tangent that is not finite"
    """What to tell the user when `update` gives NaN."""

    update: ClassVar[Callable[..., Any]]

    @classmethod
    def type_name(cls) -> str:
        """The name in `ops` commands and in printed models."""
        return cls.__name__

    @property
    def order(self) -> int:
        """The number of strain components."""
        return 1

    def constants(self) -> Mapping[str, ArrayLike]:
        """The fields of `p`: the numeric parameters, a choice as its index, and None as NaN."""
        values: dict[str, ArrayLike] = {}
        for name, hint in field_hints(type(self)).items():
            value = getattr(self, name)
            if get_origin(hint) is Literal:
                values[name] = get_args(hint).index(value)
            elif value is None:
                values[name] = math.nan
            elif np.asarray(value).dtype.kind in "bif":
                values[name] = value
        return values

    def pack(self) -> tuple[Floats, Floats]:
        """The parameters and the first state, as flat arrays."""
        return _flat(self.constants()), _flat(self.state)

    def record_types(self) -> tuple[np.dtype[np.void], np.dtype[np.void]] | None:
        """How `update` sees the packed arrays. A law of varying size gives None, and gets them flat."""
        return _layout(self.constants()), _layout(self.state)

    def responses(self) -> Mapping[str, Span]:
        """The names that `eleResponse` and recorders may ask for."""
        spans, start = {}, 0
        for name, value in self.state.items():
            spans[name] = Span(start, np.size(value))
            start += np.size(value)
        return spans

    def response_unit(self, name: str) -> str:
        """As declared, or by the name's last telling word: `crackWidth` is in mm, and `flow_stress` in MPa."""
        words = [word.lower() for word in re.findall("[A-Z]?[a-z]+", name)]
        told = [_UNIT_BY_WORD[word] for word in words if word in _UNIT_BY_WORD]
        return self.response_units.get(name, told[-1] if told else "")

    def component_units(self) -> tuple[tuple[str, str], ...]:
        """The units of each strain and of its stress."""
        return (("", "MPa"),) * self.order

    def parameter_names(self) -> tuple[str, ...]:
        """The fields that `setParameter` may change in a live model."""
        return tuple(name for name in field_hints(type(self)) if type(getattr(self, name)) in (float, int))

    def with_parameter(self, name: str, value: float) -> Self:
        """The same law with one parameter changed, checked again."""
        return dataclasses.replace(self, **{name: value})

    def warnings(self) -> tuple[str, ...]:
        """Where these parameters lie outside the law's range of validity."""
        return ()


class UniaxialLaw(Law):
    """A `uniaxialMaterial`: ``update(p, old, new, strain, step) -> (stress, tangent)``."""


class NDLaw(Law):
    """An `nDMaterial`: ``update(p, old, new, strain, step, stress, tangent)`` fills the last two."""

    kind: ClassVar[str] = "PlaneStress"
    """The OpenSees strain state that the law serves: a key of `ND_ORDERS`."""

    @property
    def order(self) -> int:
        return ND_ORDERS[self.kind]

    def serving(self, kind: str) -> "NDLaw | None":
        """The law to use where an element asks for this strain state, or None to refuse."""
        return self if kind.removesuffix("2D") == self.kind else None


class SectionLaw(Law):
    """A `section`: ``update(p, old, new, strain, step, stress, tangent)`` fills the last two."""

    @property
    def components(self) -> tuple[str, ...]:
        """The resultants in order, from P, Mz, Vy, My, Vz and T."""
        return ("P", "Mz", "Vy")

    @property
    def order(self) -> int:
        return len(self.components)

    def component_units(self) -> tuple[tuple[str, str], ...]:
        return tuple(("1/mm", "N mm") if name[0] in "MT" else ("", "N") for name in self.components)

    def in_dimensions(self, dimensions: int) -> "SectionLaw":
        """The law to use in a model of two or three dimensions."""
        return self


ND_ORDERS = {
    "PlaneStress": 3,
    "PlaneStrain": 3,
    "AxiSymmetric": 4,
    "ThreeDimensional": 6,
    "PlateFiber": 5,
    "BeamFiber": 3,
    "BeamFiber2d": 2,
}
