"""Levels and moves in words, the same in the room, the log and the reports."""

from collections.abc import Mapping
from typing import Any

from negotiation.display.protocol import MOST_POINTS, plain_name
from negotiation.objectives.measures import Measure
from negotiation.objectives.words import exact, titled
from solver.advice.concessions import Appeal, Concession
from solver.method.step import StepResult
from solver.method.verdicts import shortfall
from solver.text.words import listed


def level_words(kind: str, value: float, measure: Measure | None = None, past: bool = False) -> str:
    """Like "asks for 9 days". Without the measure, the solver's own figure."""
    verbs = ("asks for", "asked for") if kind == "aspire" else ("insists on", "insisted on")
    return f"{verbs[past]} {measure.level_text(value) if measure else exact(value)}"


def bounds_words(lowest: float | None, highest: float | None, measure: Measure) -> str:
    """The regulator's bounds on a level: "at least 8 days and at most 12 days"."""
    bounds = (("at least", lowest), ("at most", highest))
    return " and ".join(f"{word} {measure.level_text(z)}" for word, z in bounds if z is not None)


def provenance(act: Any) -> str:
    """How a move or an answer came about, unless its player simply made it."""
    origin = {"carried": "carried on", "deadline": "kept at the deadline"}
    parts = [origin.get(getattr(act, "origin", ""))]
    if act.proxy:
        reason = getattr(act, "proxy_reason", "") or "no reason given"
        parts.append(f"entered by {act.proxy} for an absent player: {reason}")
    return "; ".join(filter(None, parts))


def answer_words(topic: str, yes: bool) -> str:
    return {"approval": ("vetoes", "approves"), "vote": ("rejects", "accepts")}[topic][yes]


def concession_words(
    appeal: Appeal,
    concession: Concession,
    own: bool = False,
    measures: Mapping[str, Measure] | None = None,
) -> str:
    who = "You reach" if own else f"{titled(appeal.player)} reaches"
    level = measures[appeal.player].level_text(appeal.level) if measures else exact(appeal.level)
    terms = listed(
        f"{titled(k)} accepts {measures[k].promise(z) if measures else exact(z)}"
        for k, z in sorted(concession.accepts.items())
    )
    return f"{who} {level} {f'if {terms}' if terms else 'at no cost to anyone'}."


def fairness_words(result: StepResult, proposal: str) -> str:
    if proposal:
        how = (
            "put to the panel" if proposal == MOST_POINTS else "put to the vote by the facilitator"
        )
        return f"{plain_name(proposal)}, {how}."
    if result.lambda_ is None:
        return "Everyone insisted on a level, and every level is met."
    most = shortfall(result.lambda_, bool(result.ranges))
    if result.lambda_ > 1 or most == "level met":
        return "Every level is met."
    lead = "Nobody" if result.ranges else "Relative to their own level, nobody"
    if result.status == "optimal":
        return f"{lead} is more than {most}, and no award does better."
    return f"{lead} is more than {most}. A longer search might do better."


OUTCOMES = {
    "open": "Open",
    "vetoed": "Vetoed",
    "no_award": "No award",
    "rejected": "Not accepted",
    "agreed": "Agreed",
    "reopened": "Agreed, then reopened",
    "set_aside": "Set aside",
}
