"""The members of sweeps/frames.py in stock OpenSeesPy: force-based fibre elements, blind to shear. In kN and m."""

from rheoshear.materials import Concrete
from rheoshear.plugin.abi.host import stock as ops

FALLBACKS = (("KrylovNewton",), ("NewtonLineSearch",), ("ModifiedNewton", "-initial"))


def section(tag, width, height, fc, bars, stirrups):
    """With our concrete's modulus and tensile strength, and as many layers as we have."""
    concrete = Concrete(fc=fc / 1e3)
    modulus, cracking = 1e3 * concrete.initial_modulus, 1e3 * concrete.cracking_stress
    ops.uniaxialMaterial(
        "Concrete02", tag, -fc, -2 * fc / modulus, -0.2 * fc, -0.012, 0.1, cracking, modulus / 20
    )
    ops.uniaxialMaterial("Steel02", 10 + tag, bars[0][2], 200e6, 0.01, 18.0, 0.925, 0.15)
    ops.section("Fiber", tag, "-noCentroid")
    ops.patch("rect", tag, 30, 1, -height / 2, -width / 2, height / 2, width / 2)
    for area, depth, _ in bars:
        ops.fiber(height / 2 - depth, 0.0, area, 10 + tag)
    ops.beamIntegration("Lobatto", tag, tag, 5)


def member(tag, i, j, kind):
    ops.element("forceBeamColumn", tag, i, j, kind, kind)


def _start(kind, *integrator):
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.integrator(*integrator)
    ops.test("NormDispIncr", 1e-7, 12)
    ops.algorithm("Newton")
    ops.analysis(kind)


def _step(dt):
    if ops.analyze(1, dt) == 0:
        return True
    ops.test("NormDispIncr", 1e-7, 100)
    for algorithm in FALLBACKS:
        ops.algorithm(*algorithm)
        if converged := ops.analyze(1, dt) == 0:
            break
    ops.test("NormDispIncr", 1e-7, 12)
    ops.algorithm("Newton")
    return converged


def apply_gravity():
    _start("Static", "LoadControl", 0.1)
    if ops.analyze(10):
        raise RuntimeError("the stock frame does not carry its gravity load")
    ops.loadConst("-time", 0.0)


def shake(duration, dt, node):
    """The node's sway at each step, as far as they converge."""
    _start("Transient", "Newmark", 0.5, 0.25)
    sways = [ops.nodeDisp(node, 1)]
    while len(sways) <= round(duration / dt) and _step(dt):
        sways.append(ops.nodeDisp(node, 1))
    return sways
