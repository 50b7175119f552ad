"""What a section's cover and hoops mean for it: a confined core, bars that buckle, and the strength of a hinge."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.law import Floats
from .. import outline
from ..concrete.calibration import Calibration
from ..section.parts import Part
from ..section.tables import Tables
from ..shapes import Circle, Shape
from ..steel.reinforcement import Bars

USUAL_DIAMETER = 1 / 20  # of the height: that of main bars whose diameter is not given
_SPALLING_STRAIN = 0.004
_MOST_PRESSURE = 0.3  # over fc: the end of Mander's chart


class Hoops(NamedTuple):
    """The closed stirrups of one part."""

    part: int
    widths: Floats
    """Of what they enclose, in each layer, mm."""
    pressure: float
    """The effective one, MPa."""
    toughness: float
    """Their ratio by volume, times their stress and their strain as they break, MPa."""


def _arching(spacing: float, side: float) -> float:
    """The share of a core's side that is left midway between two hoops."""
    return 1 - spacing / max(2 * side, spacing)


def _hoops(
    number: int, part: Part, shape: Shape, cover: float, depths: Floats, k: Calibration, *, is_round: bool
) -> Hoops:
    height, width = shape.bottom - shape.top - 2 * cover, shape.least_width - 2 * cover
    if is_round:
        width, widths = height, 2 * np.sqrt(np.maximum(height**2 / 4 - (depths - shape.centroid) ** 2, 0))
    else:
        inside = (shape.top + cover < depths) & (depths < shape.bottom - cover)
        widths = np.minimum(shape.width_at(depths) - 2 * cover, width).clip(0) * inside
    pressure = toughness = 0.0
    for own in part.stirrups:
        strain = part.hoop_strain or own.rupture_strain
        stress = own.modulus * strain if part.limit == "rupture" else own.fy
        # The concrete arches from hoop to hoop, and in a rectangle from corner to corner too.
        along = [_arching(own.spacing, side) for side in (width, height)]
        share = along[0] if is_round else k.tie_effectiveness * along[0] * along[1]
        # Only the legs along the depth are known. As many are taken to run across it.
        full = own.area_per_length * stress / max(width, height)
        pressure, toughness = pressure + share * full, toughness + 2 * full * strain
    return Hoops(number, widths, pressure, toughness)


def _confine(tables: Tables, hoops: Sequence[Hoops], k: Calibration) -> None:
    """Mander, Priestley and Park (1988), with each strip's mean pressure over its confined share."""
    strips = tables.strips
    layer, part = strips["layer"].astype(int), strips["part"]
    within = (layer[:, None] == layer) & (part[:, None] > part)
    inner = within @ strips["width"]  # older concrete lies inside newer
    core, pressure, toughness = np.zeros((3, strips.size))
    for own in hoops:
        share = np.clip((own.widths[layer] - inner) / strips["width"], 0, 1) * (part <= own.part)
        core = np.maximum(core, share)
        pressure, toughness = pressure + share * own.pressure, toughness + share * own.toughness
    per_core = 1 / np.maximum(core, 1e-9)
    ratio = np.minimum(pressure * per_core / strips["fc"], _MOST_PRESSURE)
    gain = 2.254 * np.sqrt(1 + 7.94 * ratio) - 2 * ratio - 1.254
    strain = strips["peak_strain"] * (1 + 5 * (gain - 1))
    strength = strips["fc"] + (gain - 1) * np.minimum(strips["fc"], k.confinable_strength)
    strips["core"], strips["core_strain"] = core, strain
    strips["core_exponent"] = 1 / (1 - strength / (strain * strips["modulus"]))
    strips["core_decay"] = 1 + (strips["decay"] - 1) * strips["peak_strain"] / strain
    strips["core_end"] = np.maximum(
        _SPALLING_STRAIN + k.hoop_toughness * toughness * per_core / strength, strain
    )


def _let_buckle(tables: Tables, number: int, part: Part, height: float) -> None:
    """Dhakal and Maekawa (2002), between two stirrups."""
    length = min((own.spacing for own in part.stirrups), default=height)
    for row in np.flatnonzero(tables.bars["part"] == number):
        bar = part.bars[int(tables.bars["group"][row])]
        slenderness = math.sqrt(bar.fy / 100) * length / (bar.diameter or USUAL_DIAMETER * height)
        tables.bars["buckling_strain"][row] = max(55 - 2.3 * slenderness, 7) * bar.fy / bar.modulus
        tables.bars["buckling_loss"][row] = np.clip(0.016 * slenderness - 0.1, 0, 0.8)


def _let_harden(tables: Tables, number: int, part: Part, k: Calibration) -> None:
    """The least hardening that a standard allows would hide the shear that a hinge's moment brings."""
    for row in np.flatnonzero(tables.bars["part"] == number):
        bar = part.bars[int(tables.bars["group"][row])]
        if bar.fu is None and not bar.prestress:
            flow = bar.rupture_strain - bar.fy / bar.modulus
            tables.bars["hardening"][row] = min((k.probable_strength - 1) * bar.fy / flow, bar.modulus / 10)


def _truss(
    tables: Tables, number: int, part: Part, height: float, cover: float, k: Calibration, *, is_round: bool
) -> float:
    """What a part's stirrups carry across a crack as long as their core is deep, N.

    Once the cover is gone, the struts bear only on the concrete that the stirrups hold.
    """
    rows, core, total = tables.stirrups[tables.stirrups["part"] == number], height - 2 * cover, 0.0
    forces = rows["area"] * rows["fy"] * tables.layers["thickness"][rows["layer"].astype(int)]
    for group, own in enumerate(part.stirrups):
        held = _arching(own.spacing, core)
        total += forces[rows["group"] == group].sum() * (held if is_round else k.tie_effectiveness * held**2)
    return total * core / height


def _add_hinge(
    tables: Tables, bars: Sequence[Bars], truss: float, height: float, stage: int, k: Calibration
) -> None:
    head, layers, strips = tables.head, tables.layers, tables.strips[tables.strips["stage"] <= stage]
    areas = strips["width"] * layers["thickness"][strips["layer"].astype(int)]
    halving = k.interlock_base * (np.average(strips["aggregate"], weights=areas) + k.interlock_aggregate)
    head["hinge_opening"] = halving / k.interlock_width_factor / k.hinge_crack_spacing
    head["hinge_lasting"] = k.hinge_truss * truss
    head["hinge_wearing"] = k.hinge_interlock * (areas @ strips["interlock"]) / k.interlock_base
    head["hinge_height"], head["hinge_grinding"], head["hinge_sliding"] = height, k.hinge_wear, k.hinge_slip
    head["hinge_cracking"], head["hinge_peak"] = k.hinge_uncracked, k.hinge_peak_strain
    head["hinge_crushing"] = k.hinge_crushing
    head["hinge_yield"] = k.yield_curvature * min((bar.fy / bar.modulus for bar in bars), default=1.0)


def detailed(plain: Tables, parts: Sequence[Part], stage: int, cover: float) -> Tables:
    """The tables of a section whose stirrups have this clear cover, mm, with the parts present at a stage."""
    tables = Tables(*(table.copy() for table in plain))
    assert parts[0].concrete is not None
    k, depths, shapes, hoops = parts[0].concrete.calibration, tables.layers["depth"], list[Shape](), []
    present = [
        (number, part)
        for number, part in enumerate(parts)
        if part.stage <= stage and (part.removed is None or part.removed > stage)
    ]
    truss = 0.0
    for number, part in present:
        shapes += [part.shape] if part.shape else []
        added = shapes[0].top - part.shape.top if part.shape else 0.0
        own = min(cover, max(added, 0.0) / 2) if number else cover
        whole, is_round = outline.combined(shapes), isinstance(shapes[0], Circle)
        truss += _truss(tables, number, part, whole.bottom - whole.top, own, k, is_round=is_round)
        if number == 0 or part.hoop_strain:
            hoops.append(_hoops(number, part, whole, own, depths, k, is_round=is_round))
    _confine(tables, hoops, k)
    height = max(shape.bottom for shape in shapes) - min(shape.top for shape in shapes)
    for number, part in present:
        # A jacket or a wrap holds the cover on, and with it the bars inside.
        held = any(own.part > number and own.pressure > 0 for own in hoops)
        if part.shape:
            _let_harden(tables, number, part, k)
        if part.shape and not held:
            _let_buckle(tables, number, part, height)
    _add_hinge(tables, parts[0].bars, truss, height, stage, k)
    return tables
