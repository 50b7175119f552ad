"""A fall of the load is a peak only if it is the structure's doing."""

import pytest

from rheoshear.analysis.stepping.newton import NewtonStepping
from rheoshear.materials import Bars, Concrete, Rectangle, Stirrups
from rheoshear.models import Beam, DistributedLoad, Options, PointLoad, Stage


def test_pushing_a_span_that_the_loads_lift_proves_no_peak(monkeypatch):
    """A crack can make that span seem to lead. To push it reverses the loads, and the dead load's strains grow."""
    beam = Beam(
        spans=[6000, 6000],
        shape=Rectangle(width=300, height=500),
        concrete=Concrete(fc=30),
        bars=[Bars(area=1000, depth=z, fy=400, fu=400) for z in (50, 450)],
        stirrups=[Stirrups(area=157, spacing=150, fy=500)],
        self_weight=False,
    )
    live = [PointLoad(at=3000, force=100e3), PointLoad(at=9000, force=1e3)]
    dead = Stage(name="dead", loads=[DistributedLoad(per_length=35)])
    leader, misled = NewtonStepping._leader, []

    def wrong_at_first(self, moved):
        if moved.size == 2 and not misled:
            misled.append(self.factor)
            self._moved[1], self._yielding[1] = self._moved[0] / 3, True
            return 1
        return leader(self, moved)

    monkeypatch.setattr(NewtonStepping, "_leader", wrong_at_first)
    options = Options(layers=10, step=3, element_length=500)
    result = beam.analyse([dead, Stage(name="live", loads=live, to_failure=True)], options)
    assert min(result.curve["load_kN"][result.stages[0].step :]) < 35 * 12 + 101 * misled[0]
    plastic = 1000 * 400 * 425 / 1e6  # hinges under the load and over the support
    assert result.failure_load_factor == pytest.approx((1.5 * plastic - 35 * 36 / 8) / 150, rel=0.2)
