"""Rows with figures that are in no bid: each is explained, or put to the buyer."""

from collections import defaultdict

from solver.reading.account.proof import Proof
from solver.reading.account.stray_figures import AS_TERM, CHARGE, CREDIT, DISCOUNT, SURCHARGE
from solver.reading.account.sums import goods_by_vendor
from solver.reading.columns.arithmetic import near
from solver.reading.lines.quoted import QuotedTable, Stated
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.notebook import Notebook
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording.charges import NO_PRICE_TERMS, is_charge, is_discount
from solver.reading.wording.figures import is_percent, rough
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.spelling import unaccented
from solver.text.names import folded, vendor_key
from solver.text.numbers import figure

_BY_LINES = Choice("lines", "Go by the lines")
_USUAL_TAX = (0.149, 0.271)
"""Under an unknown label, such a share of the goods is more likely tax than a charge."""


def account_for_rows(facts: QuotedTable, proof: Proof, notebook: Notebook) -> None:
    """Rows with money but no item. Those that the buyer takes become terms of their vendors."""
    if len(facts.entries) == len(facts.rows):
        return
    goods = goods_by_vendor(facts)
    rows: dict[int, list[Stated]] = defaultdict(list)
    for extra in facts.extras:
        if facts.rows.get(extra.origin[1]) == RowKind.UNEXPLAINED:
            rows[extra.origin[1]].append(extra)
    for row in (row for row, kind in facts.rows.items() if kind == RowKind.OTHER):
        rows |= {row: found} if (found := _small_figures(facts, row)) else {}
    for row, amounts in sorted(rows.items()):
        if not _is_explained(facts, amounts, goods, proof):
            _ask_about_row(facts, row, amounts, goods, proof, notebook)
    for total, gap in ((total, gap) for whose, total, gap in proof.lapses if whose is facts):
        _ask_about_gap(facts, total, gap, notebook)
    for row in (row for row, kind in facts.rows.items() if kind == RowKind.BROKEN):
        question = "the item of this row is an error such as #REF!, so its prices are not read."
        origin = (facts.view, row, min(facts.plan.having(Role.ITEM, Role.CODE), default=0))
        counted = facts.plan.having(Role.DEMAND, Role.EXTENSION) or facts.plan.having(Role.PRICE)
        is_bought = any(rough(facts.view.cell(row, column)) for column in counted)
        if is_bought and not all(proof.has_matched(vendor) for vendor in goods):
            notebook.ask("broken rows", origin, question, LEAVE_OUT)


def _ask_about_gap(facts: QuotedTable, total: Stated, gap: float, notebook: Notebook) -> None:
    """Something that was not understood lies between a quote's subtotal and its total."""
    subtotal = facts.totals[-2]
    is_whole = near(subtotal.amount, goods_by_vendor(facts).get(total.vendor, 0))
    if not is_whole or any(one.origin[1] > subtotal.origin[1] for one in facts.extras):
        return
    term, way = (CHARGE, "more") if gap > 0 else (CREDIT, "less")
    question = (
        f"this total is {figure(abs(gap), 2)} {way} than the lines, and nothing read says why."
    )
    key = f"gap:{vendor_key(total.vendor)}"
    if notebook.ask(key, total.origin, question, _BY_LINES, term) == term:
        facts.add_vendor_term(total.vendor, AS_TERM[term][0], abs(gap), total.origin)


def _small_figures(facts: QuotedTable, row: int) -> list[Stated]:
    """Under an unknown label, small figures may be ranks, or charges in per cent."""
    label, plan = label_of(facts.view, row), facts.plan
    said = meaning(label)
    is_money = said.ideas & {"price", "amount"} and not said.ideas & {"derived", "estimate"}
    is_term = (
        is_charge(label) or is_discount(label) or (said.unknown and (is_money or not said.ideas))
    )
    if (
        not is_term
        or NO_PRICE_TERMS.search(unaccented(label))
        or vendor_key(label) in map(vendor_key, facts.vendors)
    ):
        return []
    found = {
        plan.columns[column].vendor or facts.vendor: (number, column)
        for column in plan.having(Role.PRICE, Role.EXTENSION)
        if (number := rough(facts.view.cell(row, column)))
    }
    numbers = sorted(number for number, _ in found.values())
    if len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)):
        return []
    return [Stated(v, number, (facts.view, row, c), label) for v, (number, c) in found.items()]


def _is_explained(
    facts: QuotedTable, amounts: list[Stated], goods: dict[str, float], proof: Proof
) -> bool:
    """A total with tax or charges, the same share of every offer, or a figure after the totals."""
    if all(_is_a_total(facts, one, goods.get(one.vendor, 0)) for one in amounts):
        return True
    if proof.is_one_share(amounts[0].label):
        return True
    is_one_count = len({one.amount for one in amounts}) == 1 and amounts[0].amount in range(10)
    if is_one_count and len(amounts) == len(goods) > 1 and not any(map(proof.counts, amounts)):
        return True  # Such as the number of addenda that each bidder has seen.
    last_totals = {total.vendor: total.origin[1] for total in facts.totals}
    return not is_discount(amounts[0].label) and all(
        proof.has_matched(one.vendor)
        and not proof.counts(one)
        and one.origin[1] < last_totals.get(one.vendor, -1)
        for one in amounts
    )


def _is_a_total(facts: QuotedTable, one: Stated, goods: float) -> bool:
    earlier = [e for e in facts.extras if e.vendor == one.vendor and e.origin[1] < one.origin[1]]
    sums = {goods}
    for extra in earlier[-5:]:
        percent = goods * extra.amount / (1 if abs(extra.amount) < 1 else 100)
        changes = (extra.amount, -extra.amount, percent, -percent)
        sums |= {total + change for total in sums for change in changes}
    return any(near(one.amount, total) for total in sums)


def _is_like_tax(row: Stated, goods: dict[str, float]) -> bool:
    return _USUAL_TAX[0] <= row.amount / (goods.get(row.vendor) or 1) <= _USUAL_TAX[1]


def _ask_about_row(
    facts: QuotedTable,
    row: int,
    amounts: list[Stated],
    goods: dict[str, float],
    proof: Proof,
    notebook: Notebook,
) -> None:
    label, origin = amounts[0].label, amounts[0].origin
    in_percent = "%" in label or any(
        is_percent(facts.view.cell(*one.origin[1:])) for one in amounts
    )
    in_percent = in_percent and all(abs(one.amount) < 100 for one in amounts)
    adds, takes_off = (SURCHARGE, DISCOUNT) if in_percent else (CHARGE, CREDIT)
    counted = {proof.counts(one) for one in amounts} - {0}
    is_modest = all(2 * abs(one.amount) < goods.get(one.vendor, 0) for one in amounts)
    if not all(one.vendor for one in amounts):
        choices = [LEAVE_OUT]
    elif (
        counted == {-1}
        or all(one.amount < 0 for one in amounts)
        or (is_discount(label) and not counted)
    ):
        choices = [takes_off, adds, LEAVE_OUT]
    elif "%" in label and not is_charge(label) and all(_is_like_tax(x, goods) for x in amounts):
        choices = [LEAVE_OUT, adds, takes_off]
    elif counted or is_charge(label) or (label and is_modest and not (in_percent or facts.totals)):
        choices = [adds, takes_off, LEAVE_OUT]
    else:
        choices = [LEAVE_OUT, adds, takes_off]
    named = f"“{label[:80]}”" if label else "this row"
    lacking = "quantity" if label else "item"
    question = f"{named} has amounts but no {lacking}, and is no sum of the lines. What is it?"
    answer = notebook.ask(f"row:{folded(label)[:80]}", origin, question, *choices)
    if not isinstance(answer, Choice) or answer == LEAVE_OUT:
        for one in filter(proof.counts, amounts):
            proof.miss(one.vendor, label, one.origin)
        return
    facts.rows[row] = RowKind.TERMS
    for one in amounts:
        cell = facts.view.cell(*one.origin[1:])
        amount = abs(one.amount) * (100 if isinstance(cell, float) and is_percent(cell) else 1)
        role, sign = AS_TERM[answer]
        facts.add_vendor_term(one.vendor, role, sign * amount, one.origin)
