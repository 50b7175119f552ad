"""Each type of element gets its cell, and planes, shells and springs get their fields."""

import subprocess
import sys

import element_gallery
import numpy as np
import pytest
from element_gallery import GALLERY, RECTANGLE
from vtk_files import at_centres, cell_field, grids, point_field, recorded
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkVersion

from rheoshear.materials import RheoshearWarning

STEEL = ("-steel", 0, 0.02, 500, "-steel", 90, 0.02, 500)

VTK = vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()


@pytest.mark.slow
def test_each_type_of_element_has_its_cell_and_its_size(tmp_path):
    command = [sys.executable, element_gallery.__file__, str(tmp_path)]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=600, check=False)
    assert run.returncode == 0, run.stdout[-100:] + run.stderr[-1000:]
    assert len({case.label for case in GALLERY}) == len(GALLERY)
    for case in GALLERY:
        ((_, grid),) = grids(tmp_path / f"{case.label}.pvd")
        assert {grid.GetCellType(i) for i in range(grid.GetNumberOfCells())} == {case.cell}, case.label
        size = sum(cell_field(grid, name).sum() for name in ("Length", "Area", "Volume"))
        if case.cell == element_gallery.WEDGE and VTK < (9, 7):
            size = -size  # older releases wind a wedge the other way
        assert size == pytest.approx(case.size, rel=1e-5), case.label
        assert set(cell_field(grid, "element")) == {7}


def test_an_element_without_a_shape_is_named_once(ops, tmp_path, monkeypatch):
    monkeypatch.setattr(
        "rheoshear.plugin.recorder.mesh.shapes._BY_COUNT", {}
    )  # as for a type of a later release
    element_gallery.build(ops, next(case for case in GALLERY if case.name == "quad"))
    ops.recorder("ParaView", tmp_path / "m.pvd")
    with pytest.warns(RheoshearWarning, match="element 7: FourNodeQuad has no known shape") as said:
        [ops.record() for _ in range(2)]
    assert len(said) == 1


def impose(ops, motions):
    """Prescribes each node's freedoms."""
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, values in enumerate(motions, 1):
        for freedom, value in enumerate(values, 1):
            ops.sp(tag, freedom, float(value))
    ops.constraints("Penalty", 1e20, 1e20)
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-9, 50)
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(10) == 0


def stretched(points, angle, strain=1.5e-3):
    """The displacements of a strain along one direction, and that direction."""
    direction = np.array([np.cos(angle), np.sin(angle)])
    return strain * np.outer(np.dot(points, direction), direction), direction


def line_directions(grid):
    points = vtk_to_numpy(grid.GetPoints().GetData())
    lines = [
        [grid.GetCell(i).GetPointId(j) for j in (0, 1)] for i in np.flatnonzero(cell_field(grid, "kind") == 2)
    ]
    spans = np.diff(points[lines], axis=1)[:, 0]
    return spans / np.linalg.norm(spans, axis=1, keepdims=True)


@pytest.mark.parametrize("element", ["quad", "SSPquad", "quad9n", "tri31"])
def test_a_plane_of_our_concrete_has_directions_cracks_and_steel_stress(ops, tmp_path, element):
    points = element_gallery.NINE[: {"quad9n": 9, "tri31": 3}.get(element, 4)]
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for tag, point in enumerate(points, 1):
        ops.node(tag, *map(float, point))
    ops.nDMaterial("MCFT", 1, "-fc", 30, *STEEL)
    arguments = (100.0, "PlaneStress", 1)
    ops.element(element, 1, *range(1, len(points) + 1), *(arguments[::-1] if "SSP" in element else arguments))
    motions, direction = stretched(points, 0.5)
    impose(ops, motions)
    grid = recorded(ops, tmp_path)
    assert cell_field(grid, "major_strain")[0] == pytest.approx(1.5e-3)
    assert abs(cell_field(grid, "major_direction")[0, :2] @ direction) == pytest.approx(1)
    assert line_directions(grid)[:, :2] @ direction == pytest.approx([0], abs=1e-6)
    steel = 2e5 * 1.5e-3 * direction**2
    assert cell_field(grid, "steel_stress_MPa")[0] == pytest.approx(steel[0])
    concrete = cell_field(grid, "major_stress_MPa")[0] + cell_field(grid, "minor_stress_MPa")[0]
    whole = cell_field(grid, "stress_x_MPa")[0] + cell_field(grid, "stress_y_MPa")[0]
    assert whole == pytest.approx(concrete + 0.02 * steel.sum(), rel=1e-4)
    assert cell_field(grid, "crack_width_mm")[0] == cell_field(grid, "crackWidth")[0] > 0.02
    assert cell_field(grid, "stress_0")[0] == pytest.approx(cell_field(grid, "stress_x_MPa")[0])


SHELLS = [
    "ShellMITC4",
    "ShellDKGQ",
    "ShellNLDKGQ",
    "ASDShellQ4",
    "ASDShellQ4 -local",
    "ShellDKGT",
    "ASDShellT3",
]
TILTED = np.array([[2, 3, 6], [3, -6, 2], [6, 2, -3]]) / 7


def shell(ops, name):
    """In a tilted plane, with three layers of material 2. Returns its corners in that plane."""
    element, *flags = name.split()
    points = np.array(RECTANGLE[: 3 if "T" in element[-2:] else 4], float)
    for tag, point in enumerate(points @ TILTED[:2], 1):
        ops.node(tag, *point.tolist())
    ops.section("LayeredShell", 1, 3, 2, 20.0, 2, 30.0, 2, 20.0)
    ops.element(element, 1, *range(1, len(points) + 1), 1, *flags, *((1.0, 1.0, 1.0) if flags else ()))
    return points


@pytest.mark.parametrize("name", SHELLS)
def test_each_layer_of_a_shell_cracks_across_its_tension(ops, tmp_path, name):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.nDMaterial("MCFT", 1, "-fc", 30, *STEEL, "-size", 200)
    ops.nDMaterial("PlateFromPlaneStress", 2, 1, 1e4)
    motions, direction = stretched(shell(ops, name), 0.5)
    impose(ops, np.hstack([motions @ TILTED[:2], np.zeros((len(motions), 3))]))
    grid = recorded(ops, tmp_path)
    solid = cell_field(grid, "kind") == 0
    assert list(cell_field(grid, "layer")[solid]) == [1, 2, 3]
    assert cell_field(grid, "major_strain")[solid] == pytest.approx(1.5e-3, rel=0.01)
    assert line_directions(grid) @ (direction @ TILTED[:2]) == pytest.approx([0] * 3, abs=0.01)


@pytest.mark.parametrize("name", SHELLS)
def test_a_bent_shell_is_in_tension_on_the_face_that_is_stretched(ops, tmp_path, name):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.nDMaterial("ElasticIsotropic", 2, 3e4, 0.0)
    x, curvature = shell(ops, name)[:, :1], 1e-7
    impose(ops, np.hstack([curvature * x**2 / 2 * TILTED[2], -curvature * x * TILTED[1]]))
    grid = recorded(ops, tmp_path)
    z = at_centres(grid) @ TILTED[2]
    assert np.abs(z) == pytest.approx([25, 0, 25], abs=1e-6)
    stress = cell_field(grid, "major_stress_MPa") + cell_field(grid, "minor_stress_MPa")
    assert stress == pytest.approx(-3e4 * curvature * z, abs=1e-3)
    along = at_centres(grid, point_field(grid, "displacement_mm")) @ TILTED[0]
    assert along == pytest.approx(-curvature * x.mean() * z, abs=1e-8)


def test_a_solid_has_its_principal_stresses(ops, tmp_path):
    element_gallery.build(ops, next(case for case in GALLERY if case.name == "stdBrick"))
    for freedom in (1, 2, 3):
        ops.remove("sp", 1, freedom)
    impose(ops, 1e-4 * np.outer(np.dot(element_gallery.BOX, TILTED[0]), TILTED[0]))
    grid = recorded(ops, tmp_path)
    assert cell_field(grid, "major_stress_MPa") == pytest.approx(2e5 * 0.8 / (1.2 * 0.6) * 1e-4)
    assert abs(cell_field(grid, "major_direction") @ TILTED[0]) == pytest.approx(1)


def test_springs_show_our_laws(ops, tmp_path):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.uniaxialMaterial("RupturingSteel", 1, "-fy", 400, "-fu", 400)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.section("MCFT", 1, "-rect", 300, 500, "-fc", 30, "-bars", 4000, 250, 800)
    ops.element("zeroLengthSection", 2, 1, 2, 1)
    impose(ops, [(0, 0, 0), (0.003, 0, 0)])
    grid = recorded(ops, tmp_path)
    assert list(cell_field(grid, "element")) == [1, 2]
    assert cell_field(grid, "plastic_strain") == pytest.approx([0.001, 0])
    assert cell_field(grid, "steel_stress_MPa") == pytest.approx([0, 600])
    assert cell_field(grid, "crack_width_mm")[1] == max(ops.eleResponse(2, "section", "crackWidth")) > 0


@pytest.mark.parametrize("name", ["MVLEM", "SFI_MVLEM", "E_SFI"])
def test_the_strips_of_a_wall_are_stretched_on_the_side_that_rises(ops, tmp_path, name):
    element_gallery.build(ops, next(case for case in GALLERY if case.name == name))
    impose(ops, [(), (-5e-3, 0, 1e-5)])  # at ten times this, OpenSees 3.8's SFI_MVLEM does not converge
    grid = recorded(ops, tmp_path)
    assert cell_field(grid, "strain") == pytest.approx(1e-8 * at_centres(grid)[:, 0], abs=1e-13)
    assert np.array_equal(np.sign(cell_field(grid, "stress_MPa")), np.sign(cell_field(grid, "strain")))
