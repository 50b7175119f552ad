"""The search for the vehicle's governing position, with few nonlinear analyses."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...structures.beam.vehicle import Direction, Vehicle
from .analyses import Analyses
from .influence import Effect, Influence
from .loading import Placement
from .rating import YIELDING, Rater, Rating

_ROUGH_DOUBT = 2.5  # an effect whose rough rating is this many times the least of its kind cannot govern
_MOST_EFFECTS, _SPREAD = 24, 8
_FOLLOWED, _CLOSE = 3, 1.08  # so many of the lowest ratings are followed, if they are this close to the least
_STRIDE, _FLAT, _MOST_ROUNDS = 3, 1.04, 16
_MISLEADING, _MOST_VERDICTS = 1.08, 6
_FINALISTS, _FINALLY_CLOSE = 2, 1.05


class Trial(NamedTuple):
    placement: Placement
    rating: Rating
    final: bool = False

    @property
    def value(self) -> float:
        return math.inf if self.rating.rating_factor is None else self.rating.rating_factor

    def row(self) -> dict[str, Any]:
        position, direction, lane = self.placement
        return {
            "position_mm": position,
            "direction": None if position is None else direction,
            "lane_mm": "; ".join(f"{start:.0f} to {end:.0f}" for start, end in lane),
            "final": self.final,
            **self.rating._asdict(),
        }


class _Spot(NamedTuple):
    place: int
    """Of the first axle, in steps of the grid."""
    direction: Direction
    effect: Effect
    section: int | None = None
    """For which the lane load is laid out. By default the roughly weakest."""


def rate(
    rater: Rater, analyses: Analyses, wanted: Sequence[tuple[Placement, float, bool]], *, final: bool
) -> list[Trial]:
    """Each placement, with a guess of its divisor and whether to look for shear behind yielding."""
    steps = [rater.rate(where, guess, final=final, in_shear=in_shear) for where, guess, in_shear in wanted]
    ratings = analyses.ratings(rater, steps, show_first=final)
    return [Trial(one[0], rating, final) for one, rating in zip(wanted, ratings, strict=True)]


class Search:
    """Start from the rough minimum of each effect, walk downhill from the lowest, and rate those in full."""

    def __init__(self, rater: Rater, vehicle: Vehicle, analyses: Analyses) -> None:
        self.rater, self.analyses = rater, analyses
        self.influence = Influence(rater.loading, vehicle)
        self.rough = {direction: self.influence.rough(direction) for direction in self.influence.directions}
        self.spots: dict[_Spot, Trial] = {}

    def _rough_rating(self, spot: _Spot) -> float:
        return self.rough[spot.direction][spot.effect][spot.place][0]

    def _placement(self, spot: _Spot) -> Placement:
        index, direction, effect, section = spot
        weakest = self.rough[direction][effect][index][1]
        return self.influence.placement(index, direction, effect, weakest if section is None else section)

    def _divisor(self, trial: Trial) -> float:
        """Roughly that of its way to fail."""
        yields = trial.rating.failure_mode in YIELDING or trial.rating.stronger_bars
        return self.rater.safety.divisor(None) if yields else self.rater.shear_divisor

    def _analyse(self, spots: Sequence[_Spot]) -> None:
        """New ones hold the loads that suit the lowest rating so far, so that they compare with it."""
        lowest = min(self.spots.values(), key=lambda trial: trial.value, default=None)
        guess = self._divisor(lowest) if lowest else self.rater.shear_divisor
        self._analyse_with(dict.fromkeys(spots, guess))

    def _analyse_with(self, guesses: dict[_Spot, float]) -> None:
        wanted = [(self._placement(spot), own, spot.effect.kind == "shear") for spot, own in guesses.items()]
        self.spots |= zip(
            guesses, rate(self.rater.screening, self.analyses, wanted, final=False), strict=True
        )

    def _spots_at(self, index: int, direction: Direction) -> list[_Spot]:
        """One for each effect, from the roughly worst."""
        return sorted(
            (_Spot(index, direction, effect) for effect in self.rough[direction]), key=self._rough_rating
        )

    def _first_spots(self) -> list[_Spot]:
        minima = [
            min((_Spot(index, direction, effect) for index in curve), key=self._rough_rating)
            for direction, effects in self.rough.items()
            for effect, curve in effects.items()
        ]
        least = {
            kind: min(self._rough_rating(spot) for spot in minima if spot.effect.kind == kind)
            for kind in ("shear", "moment")
        }
        doubts = {spot: self._rough_rating(spot) / least[spot.effect.kind] for spot in minima}
        spots = [spot for spot in sorted(minima, key=doubts.__getitem__) if doubts[spot] < _ROUGH_DOUBT]
        del spots[_MOST_EFFECTS:]
        for direction in self.rough:  # leave no long stretch unseen
            indices = self.influence.indices(direction)
            gap = self.influence.beam.length / self.influence.step / _SPREAD
            for index in indices:
                seen = [indices[0], *(s.place for s in spots if s.direction == direction)]
                if min(abs(index - other) for other in seen) >= gap:
                    spots.append(self._spots_at(index, direction)[0])
        return spots

    def _failed_effect(self, trial: Trial) -> tuple[Effect, int]:
        rating = trial.rating
        shear = (rating.failure_mode or "").startswith(("shear", "interface"))
        x = rating.failure_location_mm or 0.0
        return self.influence.effect_at(x, trial.placement, self.rater.loading, shear=shear)

    def _lowest(self, count: int, close: float) -> list[_Spot]:
        """The lowest rating of each way to fail."""
        ranked = sorted(self.spots, key=lambda spot: self.spots[spot].value)
        least, found = self.spots[ranked[0]].value, dict[tuple[Direction, Effect], _Spot]()
        for spot in ranked:
            if (trial := self.spots[spot]).value <= close * least < math.inf and len(found) < count:
                x = trial.rating.failure_location_mm or 0.0
                mirrored = self.influence.symmetric and x > self.influence.beam.length / 2
                effect = self._failed_effect(trial)[0]
                found.setdefault(
                    (spot.direction, self.influence.mirror(effect) if mirrored else effect), spot
                )
        return list(found.values())

    def _beside(self, spot: _Spot, stride: int) -> list[_Spot]:
        section = None if spot.effect.kind == "shear" else spot.section  # shear follows the axles
        indices = (spot.place - stride, spot.place + stride)
        curve = self.rough[spot.direction][spot.effect]
        return [spot._replace(place=index, section=section) for index in indices if index in curve]

    def _next_to(self, spot: _Spot) -> list[_Spot]:
        """Far neighbours first, and near ones unless the ratings lie on a smooth, flat curve."""
        trial, far = self.spots[spot], self._beside(spot, _STRIDE)
        relaid = _Spot(spot.place, spot.direction, *self._failed_effect(trial))
        if not all(one in self.spots for one in far):
            return [*far, relaid]
        flat = len(far) == 2 and all(self.spots[one].value < _FLAT * trial.value for one in far)
        return [relaid] if flat else [relaid, *self._beside(spot, 1)]

    def _walk(self) -> None:
        for _ in range(_MOST_ROUNDS):
            followed = {spot: self.spots[spot] for spot in self._lowest(_FOLLOWED, _CLOSE)}
            self._analyse_with(
                {
                    spot: self._divisor(trial)
                    for spot, trial in followed.items()
                    if not trial.final and abs(self._divisor(trial) - trial.rating.held_factor) > 0.05
                }
            )
            lowest = (spot for spot in self._lowest(_FOLLOWED, _CLOSE) if self.spots[spot].value > 0)
            if not (new := [one for spot in lowest for one in self._next_to(spot) if one not in self.spots]):
                return
            self._analyse(new)

    def _finalists(self) -> list[tuple[Placement, float, bool]]:
        guesses: dict[Placement, float] = {}
        for spot in self._lowest(_FINALISTS, _FINALLY_CLOSE):
            placement, rating, _ = trial = self.spots[spot]
            guesses[placement] = (not rating.stronger_bars and rating.divisor) or self._divisor(trial)
        return [(placement, guess, True) for placement, guess in guesses.items()]

    def run(self, *, everywhere: bool) -> list[Trial]:
        """Every trial. With `everywhere`, each position of the grid is analysed too."""
        first = self._first_spots()
        self._analyse(first[:2])
        self._analyse(first[2:])
        if everywhere:
            self._analyse(
                [self._spots_at(i, way)[0] for way in self.rough for i in self.influence.indices(way)]
            )
        finals: dict[Placement, Trial] = {}
        for _ in range(_MOST_VERDICTS):
            self._walk()
            wanted = [one for one in self._finalists() if one[0] not in finals]
            finals |= {one.placement: one for one in rate(self.rater, self.analyses, wanted, final=True)}
            # A coarse model can take a crack for the peak, and would then hide the true minimum.
            wrong = {
                spot: finals[trial.placement]
                for spot, trial in self.spots.items()
                if trial.placement in finals and finals[trial.placement].value > _MISLEADING * trial.value
            }
            if not wrong:
                break
            self.spots |= wrong
        return list(({one.placement: one for one in self.spots.values()} | finals).values())
