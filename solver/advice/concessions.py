"""What the others would have to give up for one player to reach their level."""

from solver.advice.levels import attainable, attainable_values, levels_at
from solver.advice.standing import standing
from solver.award import Point
from solver.budget import Budget
from solver.method.payoff import Payoff
from solver.method.step import Level, Levels, StepResult
from solver.model.goal import Goal, Linear, meets
from solver.problem.fields import Data, sign
from solver.solving.engine import Progress
from solver.solving.optimiser import Optimiser


class Concession(Data):
    accepts: dict[str, float]
    """The value that each player who gives way comes down to."""
    cost: float
    """The largest of their losses, as a share of that player's range."""
    levels: dict[str, Level]
    proof: Point


class Appeal(Data):
    """No concessions at all means that the level is out of reach, or that time ran out."""

    player: str
    level: float
    concessions: list[Concession]
    joint: bool
    approximate: bool


class Appeals(Data):
    appeals: list[Appeal]


def price_concessions(
    optimiser: Optimiser,
    payoff: Payoff,
    levels: Levels,
    result: StepResult,
    seconds: float,
    progress: Progress | None = None,
) -> Appeals:
    """For each short player k and other player j:  max s_j z_j  with  s_k z_k ≥ s_k r_k  and
    every other z held. If no j suffices:  max min_j s_j (z_j − z_j now) / range_j.
    """
    budget, senses = Budget(seconds), optimiser.senses
    held = attainable_values(result.values, senses)
    widths = {
        k: optimiser.model.scales[k] if span.tied else abs(span.best - span.worst)
        for k, span in payoff.ranges.items()
    }
    gain = {
        k: Linear({k: sign(sense) / widths[k]}, -sign(sense) * result.values[k] / widths[k])
        for k, sense in senses.items()
    }

    def attempt(player: str, givers: list[str], share: float) -> tuple[list[Concession], bool]:
        floors = {k: held[k] for k in senses if k not in givers} | {player: levels[player].value}
        outcome = optimiser.maximise(Goal([[gain[j] for j in givers]], floors), budget.left(share))
        exact = outcome.status in ("optimal", "infeasible")
        if outcome.point is None:
            return [], exact
        values = outcome.point.values
        losers = [j for j in givers if not meets(values[j], held[j], senses[j])]
        accepts = {j: attainable(values[j], senses[j]) for j in losers}
        targets = held | floors | accepts
        found = Concession(
            accepts=accepts,
            cost=max(0, -(outcome.worth or 0)),
            levels=levels_at(targets, levels, result.ranges),
            proof=outcome.point,
        )
        return [found], exact

    appeals = []
    short = standing(result, levels).short if len(senses) > 1 else []
    for done, player in enumerate(short):
        if progress:
            progress(done, len(short))
        others = [k for k in senses if k != player]
        solves = (len(short) - done) * len(senses)
        tries = [attempt(player, [j], 1 / (solves - n)) for n, j in enumerate(others)]
        joint = len(others) > 1 and not any(found for found, _ in tries)
        if joint:
            tries.append(attempt(player, others, 1 / (solves - len(others))))
        appeals.append(
            Appeal(
                player=player,
                level=levels[player].value,
                concessions=sorted((c for found, _ in tries for c in found), key=lambda c: c.cost),
                joint=joint,
                approximate=not all(exact for _, exact in tries),
            )
        )
    return Appeals(appeals=appeals)
