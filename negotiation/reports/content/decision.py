"""The report's first part: what is bought from whom, what it saves, and how it meets the rules."""

from collections.abc import Iterator
from math import fsum
from typing import Any

from negotiation.display import award_tables, bid_tables
from negotiation.display.cents import apportioned, cents
from negotiation.display.gauges import gauges_of
from negotiation.display.plan_charts import plan_chart
from negotiation.display.plan_tables import item_plans, plan_table
from negotiation.display.protocol import plain_name
from negotiation.display.table import (
    CURRENCY,
    ITEM_AND_VENDOR,
    UNIT,
    Column,
    Places,
    Table,
    in_currency,
)
from negotiation.record.schema import StepRecord
from negotiation.reports.blocks import Block, Heading, KeyFigure, Text, under_headings
from negotiation.reports.content import evaluation, people
from negotiation.reports.content.step_tables import gauges_table
from negotiation.reports.content.subject import Subject
from negotiation.reports.content.winners import winners_table
from negotiation.reports.vendors.purchase import OrderLine, Purchase, means_note
from negotiation.reports.vendors.tables import PER, per_words
from negotiation.stationery import Stationery
from solver.award.rule_figures import rule_figures
from solver.award.worth import savings
from solver.method.verdicts import award_notes, certainty
from solver.problem.sentences import bidder
from solver.text.numbers import counted, figure, percent

MOST_ON_PAGE_ONE = 5
"""Of the items not awarded; more are only counted there."""
MOST_SOURCES_ON_PAGE_ONE = 10
MOST_CHARTS = 100
"""Further items have only their plan's table."""


def summary(subject: Subject, bars: bool = True) -> Iterator[Block]:
    """Page one. Without bars, the players' results are a table."""
    step, version, purchase = subject.last, subject.version, subject.purchase
    yield from _for_whom(subject.stationery)
    if reason := subject.record.closing_reason:
        yield Text(f"The facilitator's reason: {reason}")
    if not (step and step.award and version.preparation):
        yield Text("No award has been found so far.", lead=True)
        return
    if not subject.agreed:
        standing = "no longer agreed" if step.was_accepted else "not agreed"
        yield Heading(f"The award of {step.title.lower()}, which is {standing}")
    if purchase:
        yield list(_key_figures(purchase))
    yield from people.acceptance(subject)
    yield from evaluation.first_page(subject)
    if purchase:
        yield Heading("Who supplies", 2)
        largest_first = sorted(step.invoices, key=lambda bill: -bill.total)
        yield award_tables.vendors_table(largest_first, subject.currency, detailed=True)
        if not subject.record.by_points:
            yield from under_headings(winners_table(purchase))
        yield from _not_awarded(purchase)
    else:
        yield subject.award
    if subject.record.by_points:
        yield from evaluation.how_it_was_decided(subject)
    else:
        yield from _for_the_players(subject, step, bars)
    if purchase and len(purchase.tender.sources) <= MOST_SOURCES_ON_PAGE_ONE:
        yield from under_headings(_sources_table(purchase))


def _for_the_players(subject: Subject, step: StepRecord, bars: bool) -> Iterator[Block]:
    version = subject.version
    assert step.award and version.preparation, "page one has ended before, if there is no award"
    yield Heading("What each player gets", 2)
    gauges = gauges_of(version.measures, step.award, step.levels)
    yield gauges if bars else gauges_table(gauges)
    if (cheapest := version.preparation.cheapest) and step.spend is not None:
        yield Heading("Against the cheapest award", 2)
        yield Text(award_tables.premium_words(step.spend, cheapest, subject.currency))
        if cheapest.values != step.award.values:
            headings = ("Cheapest award", "This award")
            yield award_tables.comparison_table(
                "Against the cheapest award",
                version.measures,
                headings,
                cheapest.values,
                step.award.values,
            )
    if step.proposal:
        yield Text(
            f"{plain_name(step.proposal)} was put to the vote. It is {certainty(step.award)}."
        )
    else:
        yield Text(f"For the levels named, the award is {certainty(step.award)}.")
    yield from map(Text, award_notes(step.award))


def _for_whom(stationery: Stationery) -> Iterator[Text]:
    name, contract = stationery.letterhead.name, stationery.contract
    labelled = {"For": name, "Reference": contract.reference, "Contract period": contract.period}
    if facts := [f"{label} {value}" for label, value in labelled.items() if value]:
        yield Text(" · ".join(facts))


def _sources_table(purchase: Purchase) -> Table:
    rows = [[source.name, source.sha256] for source in purchase.tender.sources]
    return Table(
        "The files that were read", [Column("File"), Column("SHA-256")], rows, compact=True
    )


def _key_figures(purchase: Purchase) -> Iterator[KeyFigure]:
    tender = purchase.tender
    currency, needed = tender.currency, tender.net.items
    if saved := savings(tender, purchase.award):
        share = (
            f"{percent(abs(saved.amount) / saved.baseline)} of " if saved.baseline else "against "
        )
        caption = f"{share}the baseline of {saved.baseline:,.2f} {currency}".rstrip()
        if saved.partial:
            known = sum(item.baseline is not None for item in needed)
            caption += f", on the lines of the {known:,} of {len(needed):,} items that have one"
        label = "Savings" if saved.amount >= 0 else "Above the baseline"
        yield KeyFigure(label, abs(saved.amount), currency, caption, money=True)
    items = counted(len(tender.items), "item")
    bought = f"{len(needed):,} of {items}" if len(needed) < len(tender.items) else items
    yield KeyFigure("Spend", purchase.spend, currency, f"for {bought}", money=True)
    bidders = len({bid.vendor for bid, _ in tender.offers()})
    yield KeyFigure("Vendors", len(purchase.bills), caption=f"of the {bidders:,} that bid")


def _not_awarded(purchase: Purchase) -> Iterator[Block]:
    excluded = bid_tables.excluded_items_table(purchase.tender)
    if len(excluded.rows) > MOST_ON_PAGE_ONE:
        yield Text(f"{len(excluded.rows):,} items are not awarded. The reasons follow further on.")
    else:
        yield from under_headings(excluded)


def plans(purchase: Purchase, charts: bool = True) -> Iterator[Block]:
    """For a tender with periods: each item's deliveries, demand and stock."""
    for number, plan in enumerate(item_plans(purchase.tender, purchase.award)):
        table = plan_table(purchase.tender, plan)
        yield Heading(table.title, 2)
        if charts and number < MOST_CHARTS:
            yield plan_chart(plan)
        yield table


def left_out(purchase: Purchase) -> Iterator[Block]:
    """What page one has no room for."""
    excluded = bid_tables.excluded_items_table(purchase.tender)
    if len(excluded.rows) > MOST_ON_PAGE_ONE:
        yield from under_headings(excluded)
    yield from under_headings(bid_tables.ruled_out_table(purchase.tender))
    if len(purchase.tender.sources) > MOST_SOURCES_ON_PAGE_ONE:
        yield from under_headings(_sources_table(purchase))


def lines_table(purchase: Purchase) -> Table:
    """By item, with the price as quoted. The values are those of the vendors' orders."""
    tender, lines = purchase.tender, purchase.by_item
    foreign = any(line.currency != tender.currency for line in lines)
    says_per = any(line.bid.per != 1 for line in lines)
    columns = [*ITEM_AND_VENDOR, Column("Quantity", "quantity"), UNIT, Column("Price", "quote")]
    columns += [CURRENCY, PER, Column("Tax in price %", "number"), Column("Discount %", "number")]
    columns += [Column("Transport", "quote"), in_currency("Value", tender.currency)]
    rows: list[list[Any]] = [
        [
            _line_words(line),
            bidder(line.bid.key),
            line.quantity,
            line.item.unit,
            line.shown_price,
            line.currency if foreign else None,
            per_words(line.bid, line.item) if says_per and not line.bid.package else None,
            line.bid.tax or None,
            line.bid.discount or None,
            line.bid.transport or None,
            None if line.bid.package else cents(line.value),
        ]
        for line in lines
    ]
    blanks = [None] * (len(columns) - 3)
    for bill in purchase.bill_of.values():
        others = (row for row in bill.rows if not row.line)
        rows += ([row.words, bill.vendor.name, *blanks, row.value] for row in others)
    if purchase.holding:
        rows.append(["Holding stock", None, *blanks, purchase.holding])
    rows.append(["Total", None, *blanks, purchase.spend])
    note = f"Prices are {'' if says_per else 'per unit, '}as quoted for this quantity."
    note += means_note(lines)
    if foreign:
        rates = [f"1 {name} = {rate:.10g} {tender.currency}" for name, rate in tender.rates.items()]
        note += f" {'; '.join(sorted(rates))}."
    strong: Places = {(len(rows) - 1, None)}
    table = Table("The award by item", columns, rows, note, strong)
    saving = Table("", [in_currency("Saving", tender.currency)], [[x] for x in _savings(purchase)])
    return table.beside(saving).without_blanks()


def _line_words(line: OrderLine) -> str:
    words, surplus = bid_tables.item_words(line.item), line.billed.surplus
    return f"{words} ({figure(surplus)} beyond the demand)" if surplus else words


def _savings(purchase: Purchase) -> list[float | None]:
    """For each row of `lines_table`, rounded so that they add up to the last."""
    saved = savings(purchase.tender, purchase.award)
    exact = [line.saving for line in purchase.by_item]
    for bill in purchase.bill_of.values():
        # A package's price is already in its items' savings, and rounding saves nothing.
        counts = ("rebate", "charge") if saved and not saved.partial else ()
        exact += (-row.value if row.kind in counts else None for row in bill.rows if not row.line)
    if purchase.holding:
        exact.append(-purchase.holding if saved and not saved.partial else None)
    if saved is None:
        return [*exact, None]
    known = [amount for amount in exact if amount is not None]
    known[0] += saved.amount - fsum(known)  # What rounding the rebates left over.
    rounded = iter(apportioned(known))
    return [*(None if amount is None else next(rounded) for amount in exact), saved.amount]


def rules_table(subject: Subject, purchase: Purchase) -> Table:
    known = subject.version.rule_prices
    prices = {price.words: price for price in known.prices} if known else {}
    standings = rule_figures(purchase.tender, purchase.award)
    priced = [prices.get(rule.words) for rule in standings]
    rows = [
        [
            rule.words,
            rule.actual,
            "broken" if rule.broken else "yes" if rule.binds else "no",
            price.saving if price and (rule.binds or price.saving) else None,
        ]
        for rule, price in zip(standings, priced, strict=True)
    ]
    columns = [
        *map(Column, ("Rule", "This award", "Binds")),
        in_currency("Price", subject.currency),
    ]
    note = "A rule binds when the award is at its limit."
    if any(row[-1] is not None for row in rows):
        note += " Its price is how much less the cheapest award would cost without it."
        if any(price and binds == "no" for *_, binds, price in rows):
            note += " So a rule may have a price without binding this award."
        if any(price and not price.proven for price in priced):
            note += " Time ran out before every price was proven."
    elif not known and any(rule.binds for rule in standings):
        note += " The rules had not been priced when this report was made."
    return Table("The rules", columns, rows, note).without_blanks()
