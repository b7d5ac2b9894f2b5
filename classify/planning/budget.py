"""What the race may spend, beside the search that its leader stands for."""

import math
from typing import NamedTuple

from classify.planning.constants import (
    BEST_PACE,
    ENTRY_FEE,
    FIRST_PAUSE,
    GROWTH,
    MOST_FOR_RIVALS,
    SCALE,
)
from classify.planning.entrant import Standings


class Budget(NamedTuple):
    leader: float
    rivals: float  # for the trees together, and as much for each solver
    beside_runs: float  # for the trees since the first real run began, whatever they had before
    total: float


def budget_of(standings: Standings, real: float, most: float, *, is_final: bool) -> Budget:
    """After so much work in real runs. A caller in a hurry says what is the `most`, which binds
    once there is a forecast."""
    forecast = standings.forecast
    if not forecast:
        room = GROWTH * MOST_FOR_RIVALS
        return Budget(room, room, room, total=2 * room)
    share = min(math.sqrt(forecast.doubt) / GROWTH, 1)  # of the real runs: more, if in doubt
    is_lost = standings.is_blind and share == 1 and not is_final
    most = min((1 + is_lost) * MOST_FOR_RIVALS + share * real, most / 2)
    likely = math.sqrt(forecast.work * standings.cost)
    if is_final and standings.is_blind:  # no takeover will mend a forecast that is far too low
        likely = standings.cost * forecast.doubt
    wanted = min((standings.limit or math.inf) / max(standings.classes, 1), 1)
    leader = _worth(wanted * likely) / 2 + ENTRY_FEE + (share - 1 / GROWTH) * real
    if is_final and (forecast.work < FIRST_PAUSE or forecast.is_refuted):  # run it to its end
        leader = max(leader, GROWTH * (FIRST_PAUSE + forecast.work))
    if not (is_final or real or standings.is_blind):  # the start of its run will settle the doubt
        likely /= math.sqrt(forecast.doubt)
    rivals = min(_worth(wanted * (likely - BEST_PACE * standings.classes)), most)
    return Budget(min(leader, most), rivals, share * min(real, GROWTH * rivals), total=3 * most)


def _worth(work: float) -> float:
    """Of racing before a search this long: the longer it is, the smaller the share."""
    return min(work / 3, math.sqrt(SCALE * max(work, 0)))
