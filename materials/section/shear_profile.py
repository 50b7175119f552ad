"""How the shear strain is spread over the depth.

Longitudinal equilibrium gives the shear flow: between two neighbouring sections the moment grows by V dx, and each
layer's force grows with its stiffness. A layer's shear strain has an elastic part, which follows its share of the
shear, and a part from cracking, its *sliding*. In equilibrium the sliding is the flow times the layer's secant
compliance. As the section slides further either way, the layers that are short of that profile move, and the
others wait. So nothing moves in a section at rest, and a new part starts
from the strain that it finds. As the section unloads, layers that carry more than their share of the flow are
relieved first, just fast enough that the difference gives out no energy.
"""

import math

from ...core.law import Record
from .tables import Table, Tables, is_present, progress

_LEAST_SLIDING = 1e-5  # gives the profile a length to catch up in when nothing has slid yet
_FASTEST_RELIEF = 1e5  # per unit of sliding: for flows that miss their shares by round-off alone


def _axial_stiffness(head: Record, layer: Record, strips: Table, old: Table, strain: float) -> float:
    total = 0.0
    for s in range(int(layer.first_strip), int(layer.last_strip)):
        c, state = strips[s], old[s]
        if is_present(head.stage, c):
            # Squared, since the tension between open cracks does not grow with the moment.
            opened = strain - state.birth_x - state.plastic_x > 0.0
            intact = (1.0 - state.major_damage) ** 2 if opened else 1.0 - state.compression_damage
            total += c.width * c.modulus * max(intact, head.least_modulus) * (1.0 - state.uncoupled)
    return float(total * layer.thickness)


def _bar_stiffness(stage: float, bar: Record, old: Record) -> float:
    return (
        float(
            bar.bonded * bar.modulus * bar.area * (1.0 - progress(stage, bar.removed)) * (1.0 - old.uncoupled)
        )
        if is_present(stage, bar)
        else 0.0
    )


def find_unit_flow(p: Tables, old: Tables, new: Tables) -> None:
    """The shear flow of a unit shear force, as a mean over each layer."""
    stage = p.head[0].stage
    stiffness = first_moment = 0.0
    for i in range(p.layers.size):
        own = _axial_stiffness(p.head[0], p.layers[i], p.strips, old.strips, old.layers[i].strain_x)
        new.layers[i].unit_flow = own
        stiffness, first_moment = stiffness + own, first_moment + own * p.layers[i].depth
    for j in range(p.bars.size):
        own = _bar_stiffness(stage, p.bars[j], old.bars[j])
        stiffness, first_moment = stiffness + own, first_moment + own * p.bars[j].depth
    neutral_axis = first_moment / stiffness

    above = total = 0.0
    for i in range(p.layers.size):
        layer, state = p.layers[i], new.layers[i]
        own = state.unit_flow * (neutral_axis - layer.depth)
        flow = above + 0.5 * own
        for j in range(p.bars.size):
            below = min(max(0.5 + (layer.depth - p.bars[j].depth) / p.bars[j].bond_zone, 0.0), 1.0)
            flow += below * _bar_stiffness(stage, p.bars[j], old.bars[j]) * (neutral_axis - p.bars[j].depth)
        state.unit_flow = max(flow, 0.0) if state.unit_flow > 0.0 else 0.0
        above, total = above + own, total + state.unit_flow * layer.thickness
    for i in range(p.layers.size):
        new.layers[i].unit_flow /= total


def _compliances(head: Record, layer: Record, strips: Table, old: Table) -> tuple[float, float, float, float]:
    """A layer's secant and elastic compliances, the shear strain that frees it of stress, and its largest one."""
    secant = elastic = free = largest = 0.0
    for s in range(int(layer.first_strip), int(layer.last_strip)):
        c, state = strips[s], old[s]
        if is_present(head.stage, c):
            modulus = state.shear_modulus or 0.5 * c.modulus  # new concrete has none yet
            stiffness = c.width * max(modulus, head.least_modulus * c.modulus)
            secant, elastic = secant + stiffness, elastic + 0.5 * c.width * c.modulus
            free += stiffness * (state.birth_xy + state.plastic_xy)
            largest = max(largest, state.major_strain - state.minor_strain)
    return (1.0 / secant, 1.0 / elastic, free / secant, largest) if elastic > 0.0 else (0.0, 0.0, 0.0, 0.0)


def profile_by_equilibrium(p: Tables, old: Tables, new: Tables) -> None:
    """Find each layer's strain `by_shear` and `by_sliding`, and the `gap` by which it is short of the latter.

    The head gets the elastic shear strain of a unit shear (`compliance`), the committed `sliding`, how far ahead of
    that the profile is aimed (`lead`), and how far the section must slide each way until all layers are on it.
    """
    head, shear = p.head[0], old.head[0].layer_shear
    find_unit_flow(p, old, new)
    compliance = sliding = size = logarithm = cracked = 0.0
    for i in range(p.layers.size):
        state, weight = new.layers[i], new.layers[i].unit_flow * p.layers[i].thickness
        secant, elastic, free, largest = _compliances(head, p.layers[i], p.strips, new.strips)
        firm = head.intact_compliance_share * min(secant, 2.0 * elastic)
        # A layer that softens sheds its shear to the others, and does not draw all the sliding to itself.
        soft, wanted = secant - firm, head.shedding * state.unit_flow * abs(shear)
        soft = largest / wanted if soft * wanted > largest > 0.0 else soft
        state.by_shear, state.by_sliding = state.unit_flow * firm, soft
        own = state.shear_strain - free - state.by_shear * shear
        state.gap = -own
        compliance += weight * state.by_shear
        sliding, size = sliding + weight * own, size + weight * abs(own)
        if secant > 0.0:
            share = weight * state.unit_flow * (1.0 - firm / secant) ** 2
            logarithm, cracked = logarithm + share * math.log(soft), cracked + share

    # One crack crosses many layers. Their mean is geometric, since an open layer's compliance has no bound.
    most, total = head.localisation_limit * math.exp(logarithm / cracked), 0.0
    for i in range(p.layers.size):
        state = new.layers[i]
        state.relief = min(state.by_sliding, most) + state.by_shear / max(state.unit_flow, 1e-30)
        state.by_sliding = min(state.unit_flow * state.by_sliding, state.unit_flow * most + state.by_shear)
        total += state.unit_flow * p.layers[i].thickness * state.by_sliding

    lead, forward, backward = head.profile_lead * (size + _LEAST_SLIDING), 0.0, 0.0
    for i in range(p.layers.size):
        state, weight = new.layers[i], new.layers[i].unit_flow * p.layers[i].thickness
        state.by_sliding /= total
        state.gap += state.by_sliding * sliding
        forward += weight * max(state.by_sliding * lead + state.gap, 0.0)
        backward += weight * max(state.by_sliding * lead - state.gap, 0.0)
    _set_profile(new.head[0], compliance, forward, backward, sliding, lead)
    _find_relief(p, new, shear)


def _find_relief(p: Tables, new: Tables, shear: float) -> None:
    """Turn each layer's compliance, in `relief`, into the strain that would bring its flow to its share.

    The head's `relief_rate` is how much of that a unit of sliding brings. Its sign is that of unloading.
    """
    now, carried, wanted = new.head[0], 0.0, 0.0
    for i in range(p.layers.size):
        state = new.layers[i]
        weight = state.unit_flow * p.layers[i].thickness * state.relief
        carried, wanted = carried + weight * state.flow, wanted + weight * state.unit_flow
    sense, gained, lost = -math.copysign(1.0, shear), 0.0, 1e-300
    for i in range(p.layers.size):
        state = new.layers[i]
        state.relief *= state.unit_flow * carried / wanted - state.flow
        missing = (state.unit_flow * shear - state.flow) * p.layers[i].thickness
        gained -= missing * sense * _shortfall(now, state, sense)
        lost += missing * state.relief
    reach = now.forward if sense > 0.0 else now.backward
    now.relief_rate = sense * min(max(gained / reach, 0.0) / max(lost, 1e-300), _FASTEST_RELIEF)


def _set_profile(
    now: Record, compliance: float, forward: float, backward: float, sliding: float, lead: float
) -> None:
    now.compliance, now.forward, now.backward, now.sliding, now.lead = (
        compliance,
        forward,
        backward,
        sliding,
        lead,
    )


def profile_as_given(p: Tables, new: Tables) -> None:
    for i in range(p.layers.size):
        state = new.layers[i]
        state.by_shear, state.by_sliding, state.gap = 0.0, p.layers[i].fixed_shape, 0.0
    _set_profile(new.head[0], 0.0, 1.0, 1.0, 0.0, 1.0)


def _shortfall(profile: Record, state: Record, sense: float) -> float:
    """How far a layer must slide in this sense to be on the profile."""
    return float(max(state.by_sliding * profile.lead + sense * state.gap, 0.0))


def layer_sliding(profile: Record, state: Record, more: float) -> tuple[float, float]:
    """What a layer slides as the section slides by `more`, and the slope of that."""
    sense = math.copysign(1.0, more if more != 0.0 else profile.sliding)
    reach = profile.forward if sense > 0.0 else profile.backward
    short, relieved, slope = _shortfall(profile, state, sense), 0.0, 0.0
    if profile.relief_rate * more > 0.0:
        left = 1.0 / (1.0 + profile.relief_rate * more)
        relieved, slope = state.relief * (1.0 - left), state.relief * profile.relief_rate * left * left
    if abs(more) < reach:
        return relieved + short / reach * more, slope + short / reach
    return relieved + sense * short + state.by_sliding * (more - sense * reach), slope + state.by_sliding
