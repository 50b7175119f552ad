"""The Windows backend. `make test-windows` runs these under Wine."""

import sys

import pytest

from rheoshear.plugin import HostError
from rheoshear.plugin.abi import host, layout, msvc, trial, windows
from rheoshear.plugin.abi.backend import Mismatch

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows, or `make test-windows`")


def test_every_need_has_a_source():
    """A new function of the host must be virtual, with its slot in `windows.METHODS` and a use in `selftest`."""
    made = {*msvc.python_functions(lambda name: 0, None), *windows.RUNTIME, "domain"}
    rest = set(layout.FUNCTIONS) - made - set(windows.METHODS)
    assert {need.partition(" ")[0] for need in rest} == {
        "add",
        "construct",
        "destruct",
        "vector_over",
        "matrix_over",
    }
    assert set(windows.VIRTUALS) == set(layout.VIRTUALS)
    assert set(layout.VARIABLES) == {"time_step", "error_stream"}


def test_overloads_gather_at_the_first_in_reverse():
    def slots(base, *roles):
        order = [method.role for method in msvc.table_order(base.first)]
        return [order.index(role) + 1 for role in roles]

    assert slots(layout.UNIAXIAL, "set_scalar_heated", "set_scalar", "copy_for_section", "copy") == [
        6,
        7,
        20,
        21,
    ]
    assert slots(layout.SECTION, "set_vector_heated", "set_vector", "strain", "order") == [6, 7, 8, 20]


@on_windows
@pytest.mark.parametrize(
    ("table", "key", "value", "message"),
    [
        (windows.LENGTHS, "Domain", 104, "Domain has 110 virtual methods, not 104"),
        (windows.LENGTHS, "Dome", 1, "no class Dome"),
        (windows.METHODS, "update_domain", ("Domain", 78), "0 candidates for ops_Dt"),
    ],
)
def test_a_binary_that_differs_is_refused_by_name_and_version(monkeypatch, table, key, value, message):
    monkeypatch.setitem(table, key, value)
    with pytest.raises(HostError, match=rf"OpenSees 3\.8\.0 .*{message}.*openseespywin==3\.8\.0\.0"):
        host.confirmed(lambda: windows.backend(host._binary, host.stock))


@on_windows
@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        (
            "Windows._find_time_step = lambda self: self._image.data.start + self._image.data.size - 8",
            "time step",
        ),
        ("METHODS['find_node'] = ('Domain', 37)", "its test of the domain"),
    ],
)
def test_the_trial_finds_what_the_tables_cannot_show(fault, message):
    with_fault = f"""
import importlib.machinery
run = importlib.machinery.SourceFileLoader.exec_module
def run_and_spoil(loader, module):
    run(loader, module)
    if module.__name__ == {windows.__name__!r}:
        exec({fault!r}, vars(module))
importlib.machinery.SourceFileLoader.exec_module = run_and_spoil
"""
    with pytest.raises(Mismatch, match=message):
        trial.run(with_fault + trial._PROGRAM)


@on_windows
def test_loading_leaves_a_model_that_was_built_before_as_it_was(script):
    printed = script("""
        import openseespy.opensees as stock
        stock.model("basic", "-ndm", 1, "-ndf", 1)
        stock.node(1, 0.0)
        stock.uniaxialMaterial("Elastic", 1, 5.0)
        from rheoshear.plugin import ops
        ops.testUniaxialMaterial(1)
        print(ops.getNodeTags(), ops.getTangent())
    """)
    assert printed == "[1] 5.0\n"
