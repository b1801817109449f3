"""Prices with tax are never compared with prices without it."""

from solver.reading.columns.arithmetic import near
from solver.reading.lines.bid_columns import tax_in_heading
from solver.reading.lines.quoted import QuotedPrice, QuotedTable, Stated
from solver.reading.notebook import Notebook
from solver.reading.questions import Choice
from solver.reading.wording import term_words
from solver.reading.wording.headings import is_total
from solver.reading.wording.spelling import any_of, unaccented
from solver.text.names import vendor_key
from solver.text.numbers import figure

_OF_WHICH = any_of("of which, davon, dont, di cui, w tym, waarvan, varav, heraf")
_AS_THEY_ARE = Choice("gross", "All the prices include it, so compare them as they are")


def read_tax_in_totals(facts: QuotedTable) -> None:
    """The lines include tax if "Total incl. VAT" is their sum, and not if tax is added to that."""
    for vendor in facts.vendors if facts.totals else ():
        own = [(x, o) for x in facts.lines for o in x.offers if o.vendor == vendor]
        goods = sum((line.demand or 0) * (offer.price or 0) / offer.per for line, offer in own)
        stated = [one for one in (*facts.totals, *facts.extras) if one.vendor == vendor]
        taxes = [(one.amount, tax_in_heading(one.label)) for one in stated]
        rates = {tax.percent for _, tax in taxes if tax.percent}
        rate = rates.pop() if len(rates) == 1 else None
        of_goods = (tax.included for amount, tax in taxes if near(amount, goods))
        included = next((said for said in of_goods if said is not None), None)
        if within := [one.amount for one in stated if _is_tax_within(one, goods)]:
            included = True
            rate = rate or round(100 * within[0] / (goods - within[0]), 1)
        elif included is None and rate and any(near(x, goods * rate / 100) for x, _ in taxes):
            included = False
        for _, offer in own if included is not None else ():
            if offer.tax_included is None:
                offer.tax_included, offer.tax_rate = included, offer.tax_rate or rate


def _is_tax_within(row: Stated, goods: float) -> bool:
    """A row like "Includes VAT of" or "davon MwSt", with the part of the lines that is tax."""
    label = unaccented(row.label)
    is_said = term_words.INCLUDED.search(label) or _OF_WHICH.search(label)
    is_tax = term_words.TAX.search(label) and not is_total(row.label, loosely=True)
    return bool(is_said and is_tax) and 0.02 < row.amount / (goods or 1) < 0.25


def settle_tax(
    offers: list[QuotedPrice], has_other_bids: bool, is_net: bool, notebook: Notebook
) -> None:
    """Set `tax` on the prices that include it, unless all do. Then they are alike as they are.

    `has_other_bids` says that the tender already has bids, of which these files say nothing, and
    `is_net` that tax has been taken out of some of its bids before.
    """
    priced = [offer for offer in offers if offer.price]
    taxed = [offer for offer in priced if offer.tax_included and offer.tax_rate != 0]
    others = [offer for offer in priced if not offer.tax_included]
    if not taxed or not (others or has_other_bids):
        return
    unstated = [offer for offer in others if offer.tax_included is None and offer.tax_rate != 0]
    rates = {offer.tax_rate for offer in priced if offer.tax_rate}
    usual_rate = rates.pop() if len(rates) == 1 else None
    if unstated or not (others or is_net):
        whose = f"those of “{unstated[0].vendor}”" if unstated else "the tender's other prices"
        question = (
            f"the prices of “{taxed[0].vendor}” include tax, and nothing says whether {whose} do."
        )
        net = Choice("net", "The others are without tax, so take it out")
        is_known = usual_rate or all(offer.tax_rate for offer in taxed)
        choices = (net, _AS_THEY_ARE) if is_known else (_AS_THEY_ARE, net)
        if notebook.ask("tax unstated", taxed[0].origin, question, *choices) == _AS_THEY_ARE:
            return
    for offer in taxed:
        offer.tax = offer.tax_rate or _asked_rate(offer, usual_rate, notebook)
    for vendor in dict.fromkeys(offer.vendor for offer in taxed if offer.tax):
        notebook.notes.append(f"The prices of “{vendor}” include tax, which is taken out.")


def tax_alike(left_out: list[QuotedPrice], settled: list[QuotedPrice]) -> None:
    """A line that is left out may be matched later, and must then be on the others' footing."""
    rates = {offer.vendor: offer.tax for offer in settled if offer.tax}
    is_net = bool(rates) or any(not offer.tax_included for offer in settled)
    for offer in left_out:
        if offer.tax_included and is_net:
            offer.tax = rates.get(offer.vendor, 0) if offer.tax_rate is None else offer.tax_rate


def _asked_rate(offer: QuotedPrice, usual: float | None, notebook: Notebook) -> float:
    question = (
        f"the prices of “{offer.vendor}” include tax, and others do not. What is the rate of tax?"
    )
    choices = [Choice("usual", f"{figure(usual)}%, as elsewhere in the files")] if usual else []
    key = f"tax rate:{vendor_key(offer.vendor)}"
    answer = notebook.ask(
        key, offer.origin, question, *choices, figure="Tax in per cent", propose=bool(usual)
    )
    return answer if isinstance(answer, float) else usual or 0
