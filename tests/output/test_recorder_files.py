"""The recorder's files, through stages, changes of the model and a kill."""

import subprocess
import sys
import time

import meshio
import numpy as np
import pytest
from vtk_files import cell_field, grids, point_field, single_file_grids

from rheoshear.materials import InputError
from rheoshear.plugin import name_stage
from rheoshear.plugin.recorder.formats.ordered_file import OrderedFile

BAR = """
ops.model("basic", "-ndm", 1, "-ndf", 1)
ops.node(1, 0.0)
ops.node(2, 1000.0)
ops.fix(1, 1)
ops.uniaxialMaterial("Elastic", 1, 1e3)
ops.element("Truss", 1, 1, 2, 100.0, 1)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.load(2, 100.0)
ops.analysis("Static", "-noWarnings")
"""  # each step stretches it by 1 mm
READERS = {".pvd": grids, ".vtkhdf": single_file_grids}


@pytest.mark.parametrize("suffix", READERS)
def test_stages_are_named_and_a_replaced_element_is_followed(ops, tmp_path, suffix):
    exec(BAR, {"ops": ops})
    path = tmp_path / f"bar{suffix}"
    ops.recorder("ParaView", path)
    name_stage('old <&"> bar')
    ops.analyze(2)
    name_stage("new bar")
    ops.remove("element", 1)
    ops.uniaxialMaterial("RupturingSteel", 2, "-fy", 400, "-fu", 400)
    ops.element("Truss", 1, 1, 2, 400.0, 2)
    ops.element("Truss", 2, 1, 2, 400.0, 2)
    ops.analyze(1)
    steps = [grid for _, grid in READERS[suffix](path)]  # while the recorder is still there
    assert [list(cell_field(grid, "stage")) for grid in steps] == [[0], [0], [1, 1]]
    assert [cell_field(grid, "area_mm2")[0] for grid in steps] == pytest.approx([100, 100, 400])
    assert [cell_field(grid, "stress_MPa")[0] for grid in steps] == pytest.approx([1, 2, 300 / 800])
    assert [point_field(grid, "reaction_kN")[0, 0] for grid in steps] == pytest.approx([-0.1, -0.2, -0.3])
    assert list(cell_field(steps[2], "damage")) == [0, 0]
    assert repr(('old <&"> bar', "new bar")) in (tmp_path / "bar_view.py").read_text(encoding="utf-8")
    if suffix == ".pvd":
        assert meshio.read(max((tmp_path / "bar").iterdir())).field_data == {'old <&"> bar': 0, "new bar": 1}
    with pytest.raises(InputError, match="one line of text"):
        name_stage(3)


@pytest.mark.parametrize("suffix", READERS)
def test_a_second_run_replaces_the_first(ops, tmp_path, suffix):
    for steps in (3, 2):
        ops.wipe()
        exec(BAR, {"ops": ops})
        ops.recorder("ParaView", tmp_path / f"bar{suffix}")
        ops.analyze(steps)
        assert len(list(READERS[suffix](tmp_path / f"bar{suffix}"))) == steps


def test_bytes_written_to_the_single_file_grow_in_proportion_to_the_steps(ops, tmp_path, monkeypatch):
    exec(BAR, {"ops": ops})
    ops.recorder("ParaView", tmp_path / "bar.vtkhdf")
    ops.analyze(128)  # the tables of offsets are written so many steps ahead
    sizes, write = [], OrderedFile.write
    monkeypatch.setattr(OrderedFile, "write", lambda file, data: sizes.append(write(file, data)) or sizes[-1])
    ops.analyze(128)
    first = sum(sizes)
    ops.analyze(3 * 128)
    assert sum(sizes) == pytest.approx(4 * first, rel=0.2)


def test_the_single_file_follows_fields_that_rest_and_move_while_open_and_once_closed(ops, tmp_path):
    exec(BAR, {"ops": ops})
    ops.recorder("ParaView", path := tmp_path / "bar.vtkhdf")
    steps = [1.0, 0.0, 0.0, 1.0, 0.0, *[1.0] * 130, 0.0, 1.0]
    for step in steps:
        ops.integrator("LoadControl", step)
        ops.analyze(1)
    for _ in ("open", "closed"):
        moved = [point_field(grid, "displacement_mm")[1, 0] for _, grid in single_file_grids(path)]
        assert moved == pytest.approx(np.cumsum(steps))
        ops.wipe()
    with pytest.importorskip("h5py").File(path) as file:
        assert len(file["VTKHDF/Steps/PointDataOffsets/displacement_mm"]) == len(steps)


@pytest.mark.slow
def test_a_killed_run_leaves_files_that_open(tmp_path):
    pytest.importorskip("h5py")
    script = f"from rheoshear.plugin import ops\n{BAR}"
    script += "ops.recorder('ParaView', 'a.pvd')\nops.recorder('ParaView', 'b.vtkhdf')\nops.analyze(10**5)"
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path) as run:
        while run.poll() is None and len(list(tmp_path.glob("a/run*.vtu"))) < 20:
            time.sleep(0.01)
        run.kill()
    for path in (tmp_path / "a.pvd", tmp_path / "b.vtkhdf"):
        moved = [point_field(grid, "displacement_mm")[1, 0] for _, grid in READERS[path.suffix](path)]
        assert len(moved) >= 19
        assert moved == pytest.approx(np.arange(len(moved)) + 1)
