"""The name under which each class is stored in a saved result. A name never changes, wherever its class moves.

A public class is stored under its public name. Any other that a result holds is listed here.
"""

import dataclasses
from typing import Any

from .. import analysis, checks, materials, models, studies
from ..analysis.result import Cells, Failure, Frame, StageResult
from ..materials.column.spatial_section import SpatialSection
from ..materials.strengthening.joint_law import SecantJoint
from ..models.beam import history
from ..models.beam.results.result import SavedBeamResult
from ..models.beam.results.scatter import Scatter
from ..models.membrane import fields, layout
from ..models.specimens.specimen import Specimen
from ..models.truss.result import MemberLoss
from ..structures.title_block import TitleBlock
from ..studies.estimates import Capacity, Estimates, Probability

_INTERNAL: dict[str, type] = {
    "Action": layout.LoadPattern,
    "Anchor": layout.BarEnd,
    "BeamSnapshot": history.Snapshot,
    "Bearing": layout.Bearing,
    "CapacityStatistics": Capacity,
    "Cells": Cells,
    "Estimates": Estimates,
    "Failure": Failure,
    "Frame": Frame,
    "JointSpring": layout.JointSpring,
    "Layout": layout.Layout,
    "MemberLoss": MemberLoss,
    "MembraneSnapshot": fields.Snapshot,
    "Probability": Probability,
    "PropNodes": layout.PropNodes,
    "SavedBeamResult": SavedBeamResult,
    "Scatter": Scatter,
    "SecantJoint": SecantJoint,
    "Sheet": layout.ConcreteQuad,
    "SpatialSection": SpatialSection,
    "Specimen": Specimen,
    "StageResult": StageResult,
    "Tie": layout.BarSegment,
    "TitleBlock": TitleBlock,
}
# The former name of each field that was renamed. A result that has only the former is read by that.
FORMER_FIELDS: dict[type, dict[str, str]] = {
    layout.Layout: {"concrete_quads": "sheets", "bar_segments": "ties"},
    fields.Snapshot: {"bar_stress": "tie_stress", "bar_damage": "tie_damage"},
}
# Release 0.1.0 put a module's path before each name, and these share their name with another class.
_FIRST_RELEASE = {
    "models.beam.history.Snapshot": "BeamSnapshot",
    "models.membrane.fields.Snapshot": "MembraneSnapshot",
    "models.study.estimates.Capacity": "CapacityStatistics",
}


def is_storable(kind: Any) -> bool:
    """Whether this is a data class or a named tuple."""
    return isinstance(kind, type) and (dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"))


CLASSES: dict[str, type] = {
    name: getattr(package, name)
    for package in (materials, checks, analysis, models, studies)
    for name in package.__all__
    if is_storable(getattr(package, name))
} | _INTERNAL

# A plain description is stored as the model that adds `analyse` to it.
NAMES: dict[type, str] = {
    base: name
    for name, kind in CLASSES.items()
    for base in kind.__mro__
    if base is kind or base.__name__ == kind.__name__
}


def class_named(name: str) -> type:
    return CLASSES[_FIRST_RELEASE.get(name, name.rpartition(".")[2])]
