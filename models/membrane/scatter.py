"""How membranes fared on tested deep beams, and whether one is like them. The method: docs/validation.md."""

from collections.abc import Iterator

from ...materials.concrete.concrete import Concrete
from ...materials.shapes import Rectangle
from ...structures.beam.contents import Contents
from ...structures.beam.loads import PointLoad
from ...structures.membrane.description import Membrane
from ..beam.results.scatter import DEPTH, SPAN, STEEL, STRENGTH, Family, Scatter

# Test/predicted on the deep beams that Megahed (2024) collected, and their range.
DEEP_BEAMS = Family(
    410, 1.11, 0.179, 0.79, {DEPTH: (152, 1750), SPAN: (0.27, 2.5), STEEL: (0.27, 4.34), STRENGTH: (11.3, 98)}
)


def _scatter(*outside: str) -> Scatter:
    tests, mean, cov, fifth, _ = DEEP_BEAMS
    return Scatter(
        family="of short span", tests=tests, mean=mean, cov=cov, fifth_percentile=fifth, outside=outside
    )


OF_ANY_MESH = _scatter("it has a mesh of its own")


def shear_span(contents: Contents) -> float:
    """The furthest that a point load is from a support. Without any, a quarter of the longest span."""
    beam = contents.beam
    places = [load.at for stage in contents.stages for load in stage.loads if isinstance(load, PointLoad)]
    return max((min(abs(x - at) for at in beam.supported) for x in places), default=max(beam.spans) / 4)


def _kinds_not_tested(contents: Contents, membrane: Membrane) -> Iterator[str]:
    beam, concrete = contents.beam, contents.beam.concrete
    loads = {type(load) for stage in contents.stages for load in stage.loads}
    usual = Concrete(fc=concrete.fc, aggregate=concrete.aggregate, modulus=concrete.modulus)
    differences = {
        "it has an opening": bool(membrane.openings),
        "it has a notch": bool(membrane.notches),
        "it is haunched": bool(beam.haunches),
        "it has inclined stirrups": any(own.angle < 90 for own in beam.stirrups),
        "it has plain bars": any(bar.surface == "plain" for bar in beam.bars),
        "it is not rectangular": not isinstance(beam.shape, Rectangle),
        "it is not simply supported": len(beam.supported) != 2
        or "fixed" in beam.supported.values()
        or beam.axial_restraint,
        "it has other loads than point loads": loads != {PointLoad},
        "it is prestressed": bool(contents.tendons),
        "it is strengthened": bool(contents.additions),
        "its concrete's laws are not the default": concrete != usual,
    }
    return (text for text, applies in differences.items() if applies)


def scatter_of(contents: Contents, membrane: Membrane) -> Scatter:
    if outside := tuple(_kinds_not_tested(contents, membrane)):
        return _scatter(*outside)
    beam, depth = contents.beam, contents.effective_depth(contents.beam.length / 2)
    area = sum(bar.total_area for bar in beam.bars if bar.depth > beam.shape.bottom / 2)
    values = {
        DEPTH: depth,
        SPAN: shear_span(contents) / depth,
        STEEL: 100 * area / (beam.shape.least_width * depth),
        STRENGTH: beam.concrete.fc,
    }
    return _scatter(*DEEP_BEAMS.out_of_range(values))
