"""The section's parameters and state as tables of records, laid end to end in flat arrays.

A *layer* is a slice of the depth with one strain. It holds a *strip* of each concrete present
there, and a row for each set of stirrups that crosses it.
"""

from typing import Any, NamedTuple

from ...core.arrays import table_in
from ...core.law import Floats, Record, record_type, width
from ..column.cyclic_bar import CYCLIC_BAR, CYCLIC_BAR_STATE
from ..column.hinge import HINGE, HINGE_STATE
from ..concrete.calibration import SHIPPED
from ..concrete.concrete import CONCRETE
from ..concrete.cracked_concrete import HISTORY
from ..steel.reinforcing_steel import STEEL, STEEL_STATE

Table = Any  # a structured array

HEAD = record_type(
    *("layers", "strips", "stirrups", "bars", "stage", "axis", "fixed_profile", "shear_share", "area"),
    *(
        "axial_stiffness",
        "bending_stiffness",
        "shear_stiffness",
        "lateral_bending",
        "lateral_shear",
        "torsion",
    ),
    *("clamping", "strut_strength"),
    "taper",  # the soffit's slope over the height
    *("sagging_spacing", "sagging_bond", "hogging_spacing", "hogging_bond"),
    *HINGE,
    *SHIPPED.packed("section"),
)
LAYER = record_type(
    *("depth", "thickness", "first_strip", "last_strip", "first_stirrup", "last_stirrup"),
    *("spacing_y", "fixed_shape"),
)
STRIP = record_type(*CONCRETE.names or (), "width", "stage", "part", "layer")
# Of stirrups, `area` is per length of beam. `group` is the Bars or Stirrups that the row came from.
REINFORCEMENT = record_type(
    *STEEL.names or (),
    *CYCLIC_BAR,
    "area",
    "stage",
    "removed",
    "prestress",
    "depth",
    "slope",
    *("cosine", "sine"),  # of a stirrup's angle to the axis; the cosine is positive if its top leans left
    "cap",
    "bonded",
    "bond_zone",
    "tension_only",
    "part",
    "group",
    "layer",
)

HEAD_STATE = record_type(
    *("stage", "axial", "curvature", "shear_strain", "layer_shear", "strut_shear", "strut_damage"),
    *("shear_by_axial", "shear_by_curvature", "shear_by_strain"),
    *("cracking", "yielding"),  # the largest strain over that of cracking, and stress over that of yield
    *("compliance", "forward", "backward", "sliding", "lead", "relief_rate"),  # the profile of the step
    *HINGE_STATE,
)
LAYER_STATE = record_type(
    *("strain_x", "strain_y", "shear_strain", "y_by_x", "y_by_shear", "flow"),
    *("unit_flow", "by_shear", "by_sliding", "gap", "relief"),  # the profile of the step
)
STRIP_STATE = record_type(
    *HISTORY.names or (),
    *("birth_x", "birth_y", "birth_xy", "spacing_x", "spacing_y", "bond", "shear_modulus"),
    *("stress_x", "shear_stress", "major_stress", "minor_stress", "major_strain", "minor_strain"),
    *("cos2", "crack_angle", "crack_width", "crack_slip", "interlock_limit"),
    "uncoupled",  # the share of its stiffness that a sliding joint keeps out of the shear flow
)
REINFORCEMENT_STATE = record_type(
    *STEEL_STATE.names or (),
    *("birth", "strain", "stress", "crack_stress", "area", "uncoupled"),
    *CYCLIC_BAR_STATE,
)

_HEAD, _LAYER, _STRIP, _STEEL = map(width, (HEAD, LAYER, STRIP, REINFORCEMENT))
_HEAD_STATE, _LAYER_STATE, _STRIP_STATE, _STEEL_STATE = map(
    width, (HEAD_STATE, LAYER_STATE, STRIP_STATE, REINFORCEMENT_STATE)
)


class Tables(NamedTuple):
    head: Table
    layers: Table
    strips: Table
    stirrups: Table
    bars: Table


def _ends(head: Record, of_head: int, of_layer: int, of_strip: int, of_steel: int) -> tuple[int, int, int]:
    layers = of_head + int(head["layers"]) * of_layer
    strips = layers + int(head["strips"]) * of_strip
    return layers, strips, strips + int(head["stirrups"]) * of_steel


def parameter_tables(flat: Floats) -> Tables:
    head = table_in(flat, 0, _HEAD, HEAD)
    layers, strips, stirrups = _ends(head[0], _HEAD, _LAYER, _STRIP, _STEEL)
    return Tables(
        head,
        table_in(flat, _HEAD, layers, LAYER),
        table_in(flat, layers, strips, STRIP),
        table_in(flat, strips, stirrups, REINFORCEMENT),
        table_in(flat, stirrups, flat.size, REINFORCEMENT),
    )


def state_tables(head: Record, flat: Floats) -> Tables:
    layers, strips, stirrups = _ends(head, _HEAD_STATE, _LAYER_STATE, _STRIP_STATE, _STEEL_STATE)
    return Tables(
        table_in(flat, 0, _HEAD_STATE, HEAD_STATE),
        table_in(flat, _HEAD_STATE, layers, LAYER_STATE),
        table_in(flat, layers, strips, STRIP_STATE),
        table_in(flat, strips, stirrups, REINFORCEMENT_STATE),
        table_in(flat, stirrups, flat.size, REINFORCEMENT_STATE),
    )


def guesses_size(head: Record) -> int:
    """The head and the layers of a state, from which a later trial of the same step may start."""
    return _HEAD_STATE + int(head["layers"]) * _LAYER_STATE


def state_size(head: Record) -> int:
    stirrups = _ends(head, _HEAD_STATE, _LAYER_STATE, _STRIP_STATE, _STEEL_STATE)[2]
    return stirrups + int(head["bars"]) * _STEEL_STATE


# A step's change of strain is measured against the strain's size plus one of these.
SMALL_SHEAR_STRAIN, SMALL_STRAIN = 4e-4, 1.6e-3


def progress(stage: float, of_stage: float) -> float:
    """How far the action of a stage has come, from 0 to 1. Stage k acts from k - 1 to k."""
    return min(max(stage - of_stage + 1.0, 0.0), 1.0)


def is_present(stage: float, row: Record) -> bool:
    return bool(stage > row.stage - 1.0)
