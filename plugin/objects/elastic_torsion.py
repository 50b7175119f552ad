"""How far the elastic torsion of an MCFT section in three dimensions can be trusted."""

import numpy as np

from ...core.law import Floats
from ...materials.section.mcft_section import MCFTSection


def cracking_actions(section: MCFTSection) -> Floats:
    """The axial force and the torque, in N and mm, that would each crack the concrete by itself.

    The torque is that of a thin-walled tube, as in ACI 318: ft A^2 / perimeter.
    """
    layers, strips = section.tables.layers, section.tables.strips
    present = strips[strips["stage"] < section.stage + 1]
    widths = np.bincount(present["layer"].astype(int), present["width"], layers.size)
    thickness = layers["thickness"] * (widths > 0)
    area, widest = widths @ thickness, widths.max()
    tube = area**2 / (2 * (widest + thickness.sum()))
    return np.array([area, tube], np.float64) * section.concrete.cracking_stress
