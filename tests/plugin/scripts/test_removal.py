"""A script takes its model apart. A miss here ends Python, so each test has a process of its own."""

import textwrap

MODEL = """
    from rheoshear.analysis import apply_load
    from rheoshear.materials import InputError
    from rheoshear.plugin import ops

    def build():
        ops.wipe()
        ops.model("basic", "-ndm", 1, "-ndf", 1)
        ops.uniaxialMaterial("RupturingSteel", 1, 400.0)
        for node in (1, 2, 3):
            ops.node(node, 1000.0 * node)
        ops.fix(1, 1)
        ops.fix(3, 1)
        for tag in (1, 2):
            ops.element("Truss", tag, tag, tag + 1, 100.0, 1)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(2, 1e3)
        ops.constraints("Penalty", 1e14, 1e14)
        ops.analysis("Static", "-noWarnings")

    def recorder(kind, *words):
        return ops.recorder(kind, "-file", "a.out", *words)
"""


def test_what_still_names_a_removed_part_is_refused(script):
    said = script(
        textwrap.dedent(MODEL)
        + textwrap.dedent(
            """
            for user in (
                lambda: recorder("Element", "-ele", 2, "axialForce"),
                lambda: recorder("EnvelopeElement", "-eleRange", 1, 2, "axialForce"),
                lambda: ops.region(1, "-ele", 2) or recorder("Element", "-region", 1, "axialForce"),
                lambda: recorder("Node", "-node", 3, "-dof", 1, "disp"),
                lambda: ops.load(3, 1.0),
                lambda: ops.element("Truss", 3, 1, 3, 100.0, 1),
                lambda: ops.equalDOF(3, 2, 1),
            ):
                build()
                user()
                ops.analyze(1)
                ops.remove("element", 2)
                ops.remove("node", 3)
                errors = []
                for use in (lambda: ops.analyze(1), ops.reactions, ops.record, ops.reset, apply_load):
                    try:
                        use()
                    except InputError as error:
                        errors.append(str(error))
                assert errors == errors[:1] * 5
                print(errors[0])
            """
        )
    ).splitlines()
    causes = [*["records it"] * 3, "but recorder", "loadPattern 1", "element 3 uses", "(mp) of node 2"]
    assert len(said) == len(causes)
    assert all(cause in line for cause, line in zip(causes, said, strict=True))


def test_a_model_may_be_taken_apart_in_any_order(script):
    said = script(
        textwrap.dedent(MODEL)
        + textwrap.dedent(
            """
            import itertools

            for order in itertools.permutations(["node", "element", "recorder"]):
                build()
                recorder("Element", "-ele", 1, "axialForce")
                tags = {"node": 3, "element": 2, "recorder": recorder("Element", "-ele", 2, "axialForce")}
                ops.analyze(1)
                for kind in order:
                    ops.remove(kind, tags[kind])
                assert (ops.analyze(1), ops.getNodeTags(), ops.getFixedNodes()) == (0, [1, 2], [1])
                print(round(ops.basicForce(1)[0]))
            """
        )
    )
    assert said.split() == ["2000"] * 6
