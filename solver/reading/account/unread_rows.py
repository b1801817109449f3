"""Rows and sentences with figures that are in no bid: each is explained, or put to the buyer."""

import re
from collections import defaultdict

from solver.reading.account.proof import Proof, amount_of
from solver.reading.columns.arithmetic import near
from solver.reading.lines.quoted import QuotedPrice, QuotedTable, Remark, Stated
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.notebook import Notebook, Origin
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording.charges import NO_PRICE_TERMS, is_charge, is_discount
from solver.reading.wording.figures import is_percent, rough
from solver.reading.wording.headings import is_total, meaning
from solver.reading.wording.mentions import Kind, Mention, mentions_in
from solver.reading.wording.roles import Role
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.vendor_names import ADDRESS
from solver.text.names import folded, vendor_key

_CHARGE = Choice("charge", "A charge, paid once to the vendor")
_CREDIT = Choice("credit", "Money off the vendor's offer")
_SURCHARGE = Choice("surcharge", "A surcharge in per cent")
_DISCOUNT = Choice("discount", "A discount in per cent")
_HARMLESS = Choice("leave_out", "It changes no price")
_MOST_SENTENCES = 40
_FEWEST_WORDS = 3
_LEAST_TAX = 0.02


def account_for_rows(facts: QuotedTable, proof: Proof, notebook: Notebook) -> None:
    """Rows with money but no item. Those that the buyer takes become terms of their vendors."""
    goods = _goods(facts)
    rows: dict[int, list[Stated]] = defaultdict(list)
    for extra in facts.extras:
        if facts.rows.get(extra.origin[1]) == RowKind.UNEXPLAINED:
            rows[extra.origin[1]].append(extra)
    for row in (row for row, kind in facts.rows.items() if kind == RowKind.OTHER):
        rows |= {row: found} if (found := _small_figures(facts, row)) else {}
    for row, amounts in sorted(rows.items()):
        if not _is_explained(facts, amounts, goods, proof):
            _ask_about_row(facts, row, amounts, goods, proof, notebook)
    for row in (row for row, kind in facts.rows.items() if kind == RowKind.BROKEN):
        question = "the item of this row is an error such as #REF!, so its prices are not read."
        origin = (facts.view, row, min(facts.plan.having(Role.ITEM, Role.CODE), default=0))
        counted = facts.plan.having(Role.DEMAND, Role.EXTENSION) or facts.plan.having(Role.PRICE)
        is_bought = any(rough(facts.view.cell(row, column)) for column in counted)
        if is_bought and not all(proof.has_matched(vendor) for vendor in goods):
            notebook.ask("broken rows", origin, question, LEAVE_OUT)


def _goods(facts: QuotedTable) -> dict[str, float]:
    goods: dict[str, float] = defaultdict(float)
    for line in facts.lines:
        for offer in line.offers:
            goods[offer.vendor] += amount_of(line, offer)[0]
    return goods


def _small_figures(facts: QuotedTable, row: int) -> list[Stated]:
    """Under an unknown label, small figures may be ranks, or charges in per cent."""
    label, plan = label_of(facts.view, row), facts.plan
    said = meaning(label)
    is_term = is_charge(label) or is_discount(label) or (said.unknown and not said.ideas)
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
    if len(amounts) == len(goods) > 1 and all(goods.get(one.vendor) for one in amounts):
        share = round(amounts[0].amount / goods[amounts[0].vendor], 5)
        is_one_share = (
            all(abs(x.amount / goods[x.vendor] / share - 1) < 0.002 for x in amounts)
            if share
            else False
        )
        if is_one_share and share > _LEAST_TAX and len({one.amount for one in amounts}) > 1:
            return True
        if len({one.amount for one in amounts}) == 1 and not any(map(proof.counts, amounts)):
            return True
    last_totals = {total.vendor: total.origin[1] for total in facts.totals}
    return all(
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
    adds, takes_off = (_SURCHARGE, _DISCOUNT) if in_percent else (_CHARGE, _CREDIT)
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
    elif counted or is_charge(label) or (label and is_modest and not (in_percent or facts.totals)):
        choices = [adds, takes_off, LEAVE_OUT]
    else:
        choices = [LEAVE_OUT, adds, takes_off]
    named = f"“{label[:80]}”" if label else "this row"
    question = f"{named} has amounts but no quantity, and is no sum of the lines. What is it?"
    answer = notebook.ask(f"row:{folded(label)[:80]}", origin, question, *choices)
    if answer == LEAVE_OUT:
        for one in filter(proof.counts, amounts):
            proof.miss(one.vendor, label, one.origin)
        return
    facts.rows[row] = RowKind.TERMS
    for one in amounts:
        cell = facts.view.cell(*one.origin[1:])
        amount = abs(one.amount) * (100 if isinstance(cell, float) and is_percent(cell) else 1)
        role, sign = {
            _CHARGE: (Role.FIXED_COST, 1),
            _CREDIT: (Role.DISCOUNT_AMOUNT, 1),
            _SURCHARGE: (Role.DISCOUNT, -1),
        }.get(answer, (Role.DISCOUNT, 1))  # type: ignore[arg-type]
        stated: dict[str, tuple[float, Origin]] = {role: (sign * amount, one.origin)}
        facts.vendor_terms.append(QuotedPrice(one.vendor, one.origin, terms=stated))


def account_for_sentences(unread: list[tuple[QuotedTable, Remark]], notebook: Notebook) -> None:
    """Ask about each sentence that has a figure which nothing explains."""
    known: dict[QuotedTable, list[float]] = {}
    asked = 0
    for facts, remark in unread:
        figures = _telling_figures(facts, remark, notebook.mark)
        if figures and facts not in known:
            known[facts] = [*_goods(facts).values(), *(one.amount for one in facts.totals)]
        if asked < _MOST_SENTENCES and not all(_is_among(x, known[facts]) for x in figures):
            asked += _ask_about_sentence(facts, remark, figures, notebook)


def _telling_figures(
    facts: QuotedTable, remark: Remark, mark: str | None
) -> list[tuple[Kind, float]]:
    """Money and percentages anywhere, and below the table any number in a sentence of words."""
    row, said = remark.origin[1], meaning(remark.text)
    is_below = row > max(facts.entries, default=row)
    names_no_term = said.ideas & {"estimate", "derived"} or is_total(remark.text, loosely=True)
    names_no_term = names_no_term or meaning(label_of(facts.view, row)).role == Role.TAX
    if (
        names_no_term
        or NO_PRICE_TERMS.search(unaccented(remark.text))
        or facts.rows.get(row) == RowKind.TOTAL
    ):
        return []
    kinds = {Kind.MONEY, Kind.PERCENT}
    words = re.findall(r"[^\W\d_]{2,}", remark.text)
    is_sentence = len(words) >= _FEWEST_WORDS and not ADDRESS.search(remark.text)
    is_prose = is_sentence and (is_below or remark.text.rstrip().endswith("."))
    if is_prose and not said.ideas & {"remark", "date", "contract", "measure", "code", "number"}:
        kinds.add(Kind.NUMBER)
    mentions = mentions_in(unaccented(remark.text[:2000]), mark, True)
    figures = [m for m in mentions if m.kind in kinds and m.value]
    return [
        (m.kind, m.value) for m in figures if m.kind is not Kind.NUMBER or _may_be_money(m, remark)
    ]


def _may_be_money(number: Mention, remark: Remark) -> bool:
    """A bare number is no sum if it is a small count, a year, or the number of a standard."""
    is_count = number.value in range(10) or number.value in range(1990, 2100)
    is_standard = re.search(rf"\b[A-Z]{{1,5}}[ -]?{re.escape(number.text)}", remark.text)
    return not (is_count or (is_standard and not remark.text.isupper()) or number.text[0] == "0")


def _is_among(figure: tuple[Kind, float], totals: list[float]) -> bool:
    return figure[0] is not Kind.PERCENT and any(near(figure[1], total) for total in totals)


def _ask_about_sentence(
    facts: QuotedTable, remark: Remark, figures: list[tuple[Kind, float]], notebook: Notebook
) -> bool:
    """With one figure and one vendor, the sentence can become a term at a click."""
    text = " ".join(remark.text.split())[:200]
    kind, value = figures[0]
    offered = (
        {
            _SURCHARGE: (Role.DISCOUNT, -value),
            _DISCOUNT: (Role.DISCOUNT, value),
        }
        if kind is Kind.PERCENT
        else {
            _CHARGE: (Role.FIXED_COST, value),
            _CREDIT: (Role.DISCOUNT_AMOUNT, value),
        }
    )
    if len(figures) > 1 or not remark.vendor:
        offered = {}
    key = f"sentence:{folded(text)}"
    is_new = key not in notebook.asked
    question = f"“{text}” has a figure that is in no bid. Does it change a price?"
    answer = notebook.ask(key, remark.origin, question, _HARMLESS, *offered)
    for role, amount in (term for choice, term in offered.items() if choice == answer):
        stated: dict[str, tuple[float, Origin]] = {role: (amount, remark.origin)}
        facts.vendor_terms.append(QuotedPrice(remark.vendor, remark.origin, terms=stated))
    return is_new
