"""The report's first part: what is bought from whom, what it saves, and how it meets the rules."""

from collections.abc import Iterator
from typing import Any

from negotiation.display import award_tables, bid_tables
from negotiation.display.gauges import gauges_of
from negotiation.display.table import (
    CURRENCY,
    ITEM_AND_VENDOR,
    UNIT,
    Column,
    Places,
    Table,
    in_currency,
)
from negotiation.reports.blocks import Block, Heading, KeyFigure, Text, under_headings
from negotiation.reports.content import people
from negotiation.reports.content.step_tables import gauges_table
from negotiation.reports.content.subject import Subject
from negotiation.reports.vendors.purchase import Purchase, means_note
from solver.award.rule_figures import rule_figures
from solver.award.worth import savings
from solver.method.verdicts import certainty
from solver.text.numbers import counted, figure, percent

MOST_ON_PAGE_ONE = 5
"""Of the items not awarded; more are only counted there."""


def summary(subject: Subject, bars: bool = True) -> Iterator[Block]:
    """Page one. Without bars, the players' results are a table."""
    step, version, purchase = subject.last, subject.version, subject.purchase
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
    if purchase:
        yield Heading("Who supplies", 2)
        largest_first = sorted(step.invoices, key=lambda bill: -bill.total)
        yield award_tables.vendors_table(largest_first, subject.currency, detailed=True)
        yield from _not_awarded(purchase)
    else:
        yield subject.award
    yield Heading("What each player gets", 2)
    gauges = gauges_of(version.measures, step.award, step.levels)
    yield gauges if bars else gauges_table(gauges)
    if (cheapest := version.preparation.cheapest) and step.spend is not None:
        yield Heading("Against the cheapest award", 2)
        yield Text(award_tables.premium_words(step.spend, cheapest, subject.currency))
        if cheapest.values != step.award.values:
            headings = ("Cheapest award", "This award")
            yield award_tables.comparison_table(
                "Premium", version.measures, headings, cheapest.values, step.award.values
            )
    if step.proposal:
        yield Text(f"{step.proposal} was put to the vote. It is {certainty(step.award)}.")
    else:
        yield Text(f"For the levels named, the award is {certainty(step.award)}.")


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
    spend = sum(bill.total for bill in purchase.bills)
    yield KeyFigure("Spend", spend, currency, f"for {bought}", money=True)
    bidders = len({bid.vendor for bid in tender.bids})
    yield KeyFigure("Vendors", len(purchase.bills), caption=f"of the {bidders:,} that bid")


def _not_awarded(purchase: Purchase) -> Iterator[Block]:
    excluded = bid_tables.excluded_items_table(purchase.tender)
    if len(excluded.rows) > MOST_ON_PAGE_ONE:
        yield Text(f"{len(excluded.rows):,} items are not awarded. The reasons follow further on.")
    else:
        yield from under_headings(excluded)


def left_out(purchase: Purchase) -> Iterator[Block]:
    """What page one has no room for."""
    excluded = bid_tables.excluded_items_table(purchase.tender)
    if len(excluded.rows) > MOST_ON_PAGE_ONE:
        yield from under_headings(excluded)
    yield from under_headings(bid_tables.ruled_out_table(purchase.tender))


def lines_table(purchase: Purchase) -> Table:
    """By item, with the price as quoted."""
    tender, lines = purchase.tender, purchase.by_item
    foreign = any(line.currency != tender.currency for line in lines)
    columns = [*ITEM_AND_VENDOR, Column("Quantity", "quantity"), UNIT]
    columns += [Column("Price", "quote"), CURRENCY, Column("Discount %", "number")]
    columns += [Column("Transport", "quote"), in_currency("Value", tender.currency)]
    columns += [in_currency("Saving", tender.currency)]
    rows: list[list[Any]] = [
        [
            bid_tables.item_words(line.item)
            + f" ({figure(line.billed.surplus)} beyond the demand)" * bool(line.billed.surplus),
            line.vendor.name,
            line.quantity,
            line.item.unit,
            line.shown_price,
            line.currency if foreign else None,
            line.bid.discount or None,
            line.bid.transport or None,
            line.value,
            line.saving,
        ]
        for line in lines
    ]
    rows += ([words, *[None] * 7, value, saved] for words, value, saved in _sums(purchase))
    note = f"Prices are per unit, as quoted for this quantity.{means_note(lines)}"
    rates = [f"1 {name} = {rate:.10g} {tender.currency}" for name, rate in tender.rates.items()]
    note += f" {'; '.join(sorted(rates))}." * foreign
    strong: Places = {(len(rows) - 1, None)}
    return Table("The award by item", columns, rows, note, strong).without_blanks()


def _sums(purchase: Purchase) -> Iterator[tuple[str, float, float | None]]:
    """What belongs to no line, and then the totals of page one."""
    bills, saved = purchase.bills, savings(purchase.tender, purchase.award)
    rebates, fixed = sum(bill.rebate for bill in bills), sum(bill.fixed_cost for bill in bills)
    for words, amount in (("Rebates", -rebates), ("Fixed costs", fixed)):
        if amount:
            yield words, amount, -amount if saved and not saved.partial else None
    yield "Total", sum(bill.total for bill in bills), saved.amount if saved else None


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
