"""Results in plain words, the same on the command line, in the room and in reports."""

import math

from solver.award.ties import TIE_RULE
from solver.method.step import Reversal, StepResult
from solver.solving.optimiser import PROVEN
from solver.text.numbers import counted, figure, percent
from solver.text.words import quoted

MOST_TOLD = 3

NO_AWARD = {
    "infeasible": "No award keeps every rule and every absolute level at once.",
    "unbounded": "An objective can improve without limit, so there is no best award.",
    "timeout": "Time ran out before any award was found.",
}


def gap_words(reached: float, bound: float, on_range: bool = False) -> str:
    """(bound − λ) / |bound|, or on the range bound − λ; rounded up so that the claim is true."""
    gap = max(bound - reached, 0) / (1 if on_range else max(abs(bound), 1e-9))
    places = 2 if gap < 0.001 else 1
    rounded = max(math.ceil(gap * 10 ** (places + 2)), 1) / 10**places
    return f"within {figure(rounded)}% of the {'range from the ' * on_range}best possible"


def certainty(result: StepResult) -> str:
    if result.lambda_ is None:
        return "efficient" if result.efficient else "not proven efficient"
    if result.status == "optimal":
        return "proven best" + (" and efficient" if result.efficient else "")
    if result.bound is None:
        return f"{'close to ' if result.kept_near else ''}the best found, but not proven best"
    return gap_words(result.lambda_, result.bound, bool(result.ranges))


def award_notes(result: StepResult) -> list[str]:
    """What decided the award, other than the levels."""
    notes = []
    if result.reversals:
        cases = " ".join(map(_reversal_words, result.reversals[:MOST_TOLD]))
        notes.append(
            f"Losing bids decide this award. {cases} That is because each score is relative to "
            "all the bids, even hopeless ones. Exclude any bid that is not a serious offer."
        )
    if result.ties:
        told = [tie.words for tie in result.ties[:MOST_TOLD]]
        if untold := result.ties[MOST_TOLD:]:
            told.append(f"The same goes for {counted(len(untold), 'more tie')}.")
        notes.append(" ".join([*told, TIE_RULE]))
    if result.kept_near:
        notes.append(
            "This award was kept close to the last one. The search found one that is very "
            "slightly better for these levels, but changes more of the orders."
        )
    return notes


def _reversal_words(reversal: Reversal) -> str:
    items, gain, lose = map(quoted, (reversal.items, reversal.would_gain, reversal.would_lose))
    if not gain:
        change = f"{lose} would get none of {items}"
    else:
        change = f"{gain} would supply {items}" + (f" in place of {lose}" if lose else "")
    return f"Without those of {quoted(reversal.vendors)}, {change}."


def shortfall(indicator: float | None, on_range: bool = False) -> str:
    if indicator is None or -PROVEN <= indicator - 1 < 1e-4:
        return "level met"
    of = " of the range" if on_range else ""
    return f"{percent(abs(indicator - 1))}{of} {'short' if indicator < 1 else 'better than asked'}"
