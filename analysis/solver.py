"""The one way in which every model takes a static step in OpenSees."""

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..plugin.abi import host
from ..plugin.abi.host import stock as ops
from ..plugin.guards.wiping import wipe

Algorithm = tuple[tuple[Any, ...], int]  # the arguments of `ops.algorithm`, and its most iterations

NEWTON: Algorithm = (("Newton",), 14)
KRYLOV = ("KrylovNewton", "-maxDim", 6)
FALLBACKS: tuple[Algorithm, ...] = (
    (("NewtonLineSearch", "-type", "Bisection", "-maxIter", 4), 25),
    (KRYLOV, 60),
)
ALL_ALGORITHMS = (NEWTON, *FALLBACKS)
_ACCEPT_LAST = 5  # the flag of `ops.test`


@contextlib.contextmanager
def new_model(dimensions: int, freedoms: int) -> Iterator[None]:
    """An empty OpenSees domain, silent while the block runs. The model stays there afterwards."""
    with host.quiet():
        wipe()
        ops.model("basic", "-ndm", dimensions, "-ndf", freedoms)
        yield


class Solver:
    """Static steps under load or displacement control. A step that fails leaves the model as it was.

    `tolerance` bounds the norm that `test` names, by default that of the unbalanced forces and moments.
    """

    def __init__(
        self,
        tolerance: float,
        *,
        system: str = "BandGeneral",
        constraints: str = "Plain",
        commands: Any = ops,
    ) -> None:
        self._commands = commands  # rheoshear's own `ops` serves the clock of laws that creep
        self.test, self.tolerance = "NormUnbalance", tolerance
        self.unit = 1.0
        """The load factor that a unit of OpenSees's time stands for."""
        self.patience = 1
        """A multiple of each algorithm's iterations."""
        self.failed_steps = 0
        self.after_step: Callable[[Callable[[], bool], bool], bool] | None = None
        """May change the model after each step, and restore its balance by the step of nothing that it is given.

        It is also told whether that holds a displacement, and answers whether the step stands."""
        self._settings: dict[str, tuple[Any, ...]] = {}
        self._patterns, self._test_flags = 0, (0,)
        ops.system(system)
        ops.numberer("RCM")
        ops.constraints(constraints)
        self._prepare(("LoadControl", 0.0), NEWTON)
        commands.analysis("Static")

    def new_pattern(self, unit: float = 1.0) -> None:
        """Hold all loads so far, and open a pattern that grows with the load factor, from 0.

        Its loads are to be given `unit` times as large as those of a factor of 1.
        """
        ops.loadConst("-time", 0.0)
        self.unit = unit
        self._patterns += 1
        ops.timeSeries("Linear", self._patterns)
        ops.pattern("Plain", self._patterns, self._patterns)

    @property
    def factor(self) -> float:
        """The load factor of the newest pattern."""
        return float(ops.getTime()) * self.unit

    def load_step(self, increment: float, algorithms: Sequence[Algorithm] = (NEWTON,)) -> bool:
        """Raise the load factor. Tells whether one of the algorithms converged."""
        return self._step(("LoadControl", float(increment / self.unit)), algorithms)

    def displacement_step(
        self, node: int, freedom: int, increment: float, algorithms: Sequence[Algorithm] = (NEWTON,)
    ) -> bool:
        """Move one degree of freedom, and let the load factor follow."""
        return self._step(("DisplacementControl", node, freedom, float(increment)), algorithms)

    def relax(self, node: int, freedom: int, increment: float, algorithm: Algorithm) -> float:
        """The same, but commit the last iteration even out of balance. Gives its norm, or inf if it failed."""
        return self._relaxed(lambda: self.displacement_step(node, freedom, increment, (algorithm,)))

    def relax_under_load(self, increment: float, algorithm: Algorithm) -> float:
        """`relax`, for a step of the load factor."""
        return self._relaxed(lambda: self.load_step(increment, (algorithm,)))

    def _relaxed(self, step: Callable[[], bool]) -> float:
        self._test_flags = (_ACCEPT_LAST,)
        try:
            if not step():
                return math.inf
        finally:
            self._test_flags = (0,)
        norms = ops.testNorm()
        return float(norms[min(ops.testIter(), len(norms)) - 1])

    def _step(self, integrator: tuple[Any, ...], algorithms: Sequence[Algorithm]) -> bool:
        if not self._analyse(integrator, algorithms):
            return False
        *control, increment = integrator
        if self.after_step is None or self.after_step(
            lambda: self._analyse((*control, 0.0), (NEWTON,)), control[0] == "DisplacementControl"
        ):
            return True
        if control[0] == "LoadControl":  # the step is committed, so it can only be walked back
            self._analyse((*control, -increment), ALL_ALGORITHMS)
        return False

    def _analyse(self, integrator: tuple[Any, ...], algorithms: Sequence[Algorithm]) -> bool:
        for algorithm in algorithms:
            self._prepare(integrator, algorithm)
            if self._commands.analyze(1) == 0:
                return True
            self.failed_steps += 1
        return False

    def _prepare(self, integrator: tuple[Any, ...], algorithm: Algorithm) -> None:
        wanted = {
            "test": (self.test, self.tolerance, self.patience * algorithm[1], *self._test_flags),
            "algorithm": algorithm[0],
            "integrator": integrator,
        }
        for command, arguments in wanted.items():
            if self._settings.get(command) != arguments:  # each change makes the host renumber
                getattr(self._commands, command)(*arguments)
        self._settings = wanted
