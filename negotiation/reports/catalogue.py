"""What a negotiation offers to download, and what to know before doing so."""

import json
from itertools import chain
from typing import NamedTuple

from negotiation.caching import kept
from negotiation.models import Answer, Negotiation, Phase, Version
from negotiation.reports.writers.fonts import missing_scripts


class Document(NamedTuple):
    kind: str
    title: str
    content: str
    ready: bool = True
    usual: bool = True
    """Whether it is offered outside the Steps page too."""


def documents(negotiation: Negotiation) -> list[Document]:
    agreed = negotiation.phase == Phase.AGREED
    for_vendors = [
        Document("orders", "Orders CSV", "A line per vendor and item, for your ERP.", agreed),
        Document(
            "full-orders",
            "Orders in full",
            "A CSV with packs, rebates and charges too, which adds up to the award.",
            agreed,
            usual=False,
        ),
    ]
    steps = Document("steps-csv", "Steps CSV", "Every level, value and vote.", usual=False)
    return [
        Document("pdf", "PDF report", "The decision and how it was reached, to sign and file."),
        Document("xlsx", "Workbook", "The decision, the grid of prices and every figure."),
        *(for_vendors if negotiation.current_version.outline["vendors"] else []),
        Document("csv", "Award CSV", "The last award's quantities and money.", usual=False),
        *([] if negotiation.by_points else [steps]),
        Document("json", "JSON record", "All that was revealed, signed, for an auditor."),
    ]


def missing_fonts(negotiation: Negotiation) -> list[str]:
    """Of the tender, the people and what they have said in the open."""
    version = negotiation.current_version
    votes = Answer.objects.filter(step__negotiation=negotiation, step__votes_revealed=True)
    said = chain(
        negotiation.events.values_list("who", "text"),
        negotiation.comments.values_list("who", "text"),
        votes.values_list("player", "reason"),
    )
    text = "".join(chain.from_iterable(said))
    return missing_scripts(_letters(version.pk, version.digest) + text)


@kept(64)
def _letters(version_id: int, _digest: str) -> str:
    """A version never changes, and a large one is slow to load."""
    problem = Version.objects.values_list("problem", flat=True).get(pk=version_id)
    return "".join(set(json.dumps(problem, ensure_ascii=False)))
