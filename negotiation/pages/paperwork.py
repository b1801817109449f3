"""The Paperwork page: what the letters still lack, and each vendor's letter and order."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from negotiation.caching import kept
from negotiation.models import Answer, Negotiation, Outcome, Phase, Step
from negotiation.objectives.scoring import scoring_of
from negotiation.pages.awards.lapsing import lapsing
from negotiation.reports.blocks import Block, Letter
from negotiation.reports.vendors.letters import Addressee, Dispatch, Explanation
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.vendors.scored import DISCLOSED, addressees, is_announced, purchase_of
from negotiation.reports.writers.vendor_files import VENDOR_FILES
from negotiation.services.records.panel import panel_of
from negotiation.services.records.paperwork import stationery_of
from solver.award.worth import Invoice
from solver.problem import Tender
from solver.text.numbers import counted
from solver.text.words import listed, quoted


@kept(4, key=lambda step: (step.pk, step.opened_at))
def _purchase_of(step: Step) -> Purchase:
    tender = step.version.parsed
    assert isinstance(tender, Tender), "only a tender has paperwork"
    bills = [Invoice.model_validate(bill) for bill in step.invoices]
    return purchase_of(tender, step.solved.award, bills, panel_of(step.negotiation, step.version))


def _names(title: str, vendor: str) -> bool:
    """By the first word of the vendor's name, as a file is usually called."""
    first_word = re.findall(r"[^\W_]{3,}", vendor.casefold())[:1]
    return any(word in first_word for word in re.findall(r"[^\W_]+", title.casefold()))


class VendorRow(NamedTuple):
    to: Addressee
    has_address: bool

    @property
    def outcome(self) -> str:
        if not self.to.bill:
            return "Regret"
        totals = self.to.bill.totals.items()
        money = listed(f"{total:,.2f} {currency}".rstrip() for currency, total in totals)
        return f"{counted(len(self.to.lines), 'line')}, {money}"

    @property
    def files(self) -> list[tuple[str, str]]:
        return [(key, file.title) for key, file in VENDOR_FILES.items() if file.is_for(self.to)]


class PaperworkPage:
    """Of a tender. The details can be entered at any time, and the letters wait for agreement."""

    def __init__(self, negotiation: Negotiation) -> None:
        self.negotiation, self.stationery = negotiation, stationery_of(negotiation.pk)
        self.agreed = negotiation.phase == Phase.AGREED

    @property
    def is_scored(self) -> bool:
        version = self.negotiation.current_version
        return version.has_points and is_announced(
            scoring_of(version.parsed), self.negotiation.by_points
        )

    @property
    def purchase(self) -> Purchase:
        return _purchase_of(self.negotiation.current_step)

    @cached_property
    def dispatch(self) -> Dispatch:
        negotiation = self.negotiation
        votes = negotiation.current_step.answers.filter(topic=Answer.Topic.VOTE)
        reopenings = negotiation.steps.filter(outcome=Outcome.REOPENED).count()
        return Dispatch(
            negotiation.facilitator.name, votes.latest("at").at, self.stationery, reopenings
        )

    @cached_property
    def vendors(self) -> list[VendorRow]:
        everyone = addressees(self.purchase) if self.agreed else []
        return [
            VendorRow(to, bool(self.stationery.details_of(to.vendor).address)) for to in everyone
        ]

    def vendor(self, number: int) -> VendorRow | None:
        return next((row for row in self.vendors if row.to.number == number), None)

    def after(self, row: VendorRow) -> VendorRow | None:
        return next((other for other in self.vendors if other.to.number > row.to.number), None)

    @property
    def first_without_address(self) -> VendorRow | None:
        return next((row for row in self.vendors if not row.has_address), None)

    @property
    def missing_details(self) -> list[str]:
        """A tender may be named after one vendor's file, and every letter would then name it."""
        missing, title = self.stationery.missing, self.negotiation.name
        vendors = self.negotiation.current_version.outline["vendors"]
        if not self.stationery.contract.title and any(_names(title, name) for name in vendors):
            missing.append(f"a title (“{title}” seems to name a vendor)")
        return missing

    @property
    def missing(self) -> str:
        missing = self.missing_details
        if without := [row.to.vendor.name for row in self.vendors if not row.has_address]:
            whose = without[0] if len(without) == 1 else counted(len(without), "vendor")
            missing.append(f"the address of {whose}")
        return listed(missing)

    @property
    def warnings(self) -> list[str]:
        purchase = self.purchase
        found = lapsing(purchase.tender, purchase.won)
        broken = [line.item.name for line in purchase.lines if line.packs and line.packs % 1]
        if broken and self.stationery.contract.quantities == "firm":
            found.append(
                f"The quantity of {quoted(dict.fromkeys(broken))} is not a whole number of packs, "
                "so it is priced pro rata. For a firm order of whole packs, reopen the agreement "
                "and give those bids a pack size."
            )
        if self.is_scored and self.stationery.contract.letters == "public":
            found.append(
                "These letters quote each winner’s reasons to the others. Read them under each "
                "winner and take out what is confidential. Send no order during the standstill."
            )
        return found


class ReasonBox(NamedTuple):
    """A reason that the facilitator may reword."""

    explanation: Explanation
    text: str

    @property
    def heading(self) -> str:
        reason, items = (
            self.explanation.reason,
            dict.fromkeys(b.item for b in self.explanation.bids),
        )
        if not items:
            return (
                f"{reason.label}, as the other vendors read it"
                if reason.kind == DISCLOSED
                else reason.label
            )
        return f"{self.explanation.reason.label}: {quoted(items)}"

    @property
    def own_notes(self) -> str:
        """Why the buyer excluded these bids, which goes into no letter by itself."""
        return quoted(dict.fromkeys(bid.excluded for bid in self.explanation.bids if bid.excluded))


class VendorPage:
    def __init__(self, page: PaperworkPage, row: VendorRow) -> None:
        self.is_scored = page.is_scored
        self.row, self.next = row, page.after(row)
        self.details = page.stationery.details_of(row.to.vendor)
        self.letter = _Preview(row.to.letter(page.dispatch))
        self.order = _Preview(row.to.order(page.dispatch)) if row.to.bill else None
        self.reasons = [
            ReasonBox(each, self.details.reasons.get(each.key, each.reason.text))
            for each in row.to.explanations
            if each.reason.kind != DISCLOSED or page.stationery.contract.letters == "public"
        ]


class _Preview(NamedTuple):
    paper: Letter

    @property
    def blocks(self) -> list[tuple[str, Block]]:
        return _with_kinds(self.paper.body)

    @property
    def annex(self) -> list[tuple[str, Block]]:
        return _with_kinds(self.paper.annex)


def _with_kinds(blocks: Sequence[Block]) -> list[tuple[str, Block]]:
    """A template cannot ask what type a block is."""
    return [(type(block).__name__, block) for block in blocks]
