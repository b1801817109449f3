"""Sentences with a figure that no term explains. Each is put to the buyer."""

import re

from solver.reading.account.stray_figures import AS_TERM, CHARGE, CREDIT, DISCOUNT, SURCHARGE
from solver.reading.account.sums import goods_by_vendor
from solver.reading.columns.arithmetic import near
from solver.reading.lines.quoted import QuotedTable, Remark
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.notebook import Notebook
from solver.reading.questions import Choice
from solver.reading.wording.charges import NO_PRICE_TERMS, USUAL_PERCENT, is_charge, is_discount
from solver.reading.wording.conditions import leaves_out_a_cost, spells_out_a_share
from solver.reading.wording.headings import is_total, meaning
from solver.reading.wording.mentions import Kind, Mention, mentions_in
from solver.reading.wording.roles import Role
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.vendor_names import ADDRESS
from solver.text.names import folded, vendor_key

_HARMLESS = Choice("leave_out", "It changes no price")
_MULTIPLIER = Choice("multiplier", "Multiply the vendor's prices by it")
_MOST_SENTENCES = 40
_FEWEST_WORDS = 3
_FAR = 3


def account_for_sentences(unread: list[tuple[QuotedTable, Remark]], notebook: Notebook) -> None:
    """Ask about each sentence that has a figure which nothing explains."""
    known: dict[QuotedTable, list[float]] = {}
    asked, costs = 0, []
    # A sentence at the foot of every page counts once.
    for facts, remark in {(one[1].vendor, one[1].text): one for one in unread}.values():
        figures = _telling_figures(facts, remark, notebook.mark)
        if not figures and remark.vendor and leaves_out_a_cost(remark.text):
            costs.append((facts, remark))
        elif not figures and remark.vendor and spells_out_a_share(remark.text):
            _ask_about_share(facts, remark, notebook)
        if figures and facts not in known:
            known[facts] = [*goods_by_vendor(facts).values(), *(one.amount for one in facts.totals)]
        if figures and _is_boast(facts, remark, figures, max(known[facts], default=0)):
            continue
        if asked < _MOST_SENTENCES and not all(_is_among(x, known[facts]) for x in figures):
            asked += _ask_about_sentence(facts, remark, figures, notebook)
    for facts, remark in costs[:_MOST_SENTENCES]:
        _ask_about_cost(facts, remark, notebook)


def _ask_about_cost(facts: QuotedTable, remark: Remark, notebook: Notebook) -> None:
    """A price without its carriage is not like one with it, unless the quote gives the charge."""
    charged = (one for one in facts.vendor_terms if Role.FIXED_COST in one.terms)
    if facts.plan.having(Role.TRANSPORT) or any(one.vendor == remark.vendor for one in charged):
        return
    question = "speaks of a cost that is in no bid. What does it come to?"
    _ask_for_figure(facts, remark, "cost", question, CHARGE, notebook)


def _ask_about_share(facts: QuotedTable, remark: Remark, notebook: Notebook) -> None:
    question = "has a percentage in words. Does it change a price?"
    term = DISCOUNT if is_discount(_shortened(remark).rstrip(".")) else SURCHARGE
    _ask_for_figure(facts, remark, "share", question, term, notebook)


def _ask_for_figure(
    facts: QuotedTable, remark: Remark, topic: str, question: str, term: Choice, notebook: Notebook
) -> None:
    """The figure that the buyer types becomes that term of the vendor."""
    text = _shortened(remark).rstrip(".")
    key = f"{topic}:{vendor_key(remark.vendor)}:{folded(text)}"
    answer = notebook.ask(key, remark.origin, f"“{text}” {question}", _HARMLESS, figure=term.label)
    if isinstance(answer, float):
        role, sign = AS_TERM[term]
        facts.add_vendor_term(remark.vendor, role, sign * answer, remark.origin)


def _shortened(remark: Remark) -> str:
    return " ".join(remark.text.split())[:200]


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
    is_priced = _is_about_prices(remark.text)
    # Above the table, a vendor tells of its years, its staff and its customers.
    is_prose = is_sentence and (is_below or (is_priced and remark.text.rstrip().endswith(".")))
    if is_prose and not said.ideas & {"remark", "date", "contract", "measure", "code", "number"}:
        kinds.add(Kind.NUMBER)
    mentions = mentions_in(unaccented(remark.text[:2000]), mark, True)
    # Among the lines such a figure is more likely a size, and among the totals a rounding.
    is_summed = any(facts.view.cell(row, c) for c in facts.plan.having(Role.EXTENSION))
    is_outside = row < facts.plan.heading or (is_below and not is_summed)
    figures = [m for m in mentions if (m.kind in kinds and m.value) or (is_outside and _is_rate(m))]
    if not is_priced:
        figures = [m for m in figures if m.kind is not Kind.PERCENT or m.value < USUAL_PERCENT]
    return [
        (m.kind, m.value) for m in figures if m.kind is not Kind.NUMBER or _may_be_money(m, remark)
    ]


def _is_rate(number: Mention) -> bool:
    """A figure like 0.72 or 1.085 may multiply the prices, whatever its label."""
    is_fraction = re.fullmatch(r"[01][.,]\d{2,4}", number.text)
    return number.kind is Kind.NUMBER and bool(is_fraction and number.value)


def _is_boast(
    facts: QuotedTable, remark: Remark, figures: list[tuple[Kind, float]], total: float
) -> bool:
    """Above the table, money far beyond the whole offer is about the firm, and is no charge."""
    is_far = all(kind is not Kind.PERCENT and value > _FAR * total for kind, value in figures)
    return is_far and remark.origin[1] < facts.plan.heading and not _is_about_prices(remark.text)


def _is_about_prices(text: str) -> bool:
    return is_charge(text) or is_discount(text) or bool(meaning(text).ideas & {"price", "min"})


def _may_be_money(number: Mention, remark: Remark) -> bool:
    """A bare number is no sum if it is a small count, a year, a standard's or a reference."""
    if _is_rate(number):
        return True
    is_count = number.value in range(10) or number.value in range(1990, 2100)
    is_standard = re.search(rf"\b[A-Z]{{1,5}}[ -]?{re.escape(number.text)}", remark.text)
    if re.search(rf"\w[-/]{re.escape(number.text)}|{re.escape(number.text)}[-/]\w", remark.text):
        return False
    return not (is_count or (is_standard and not remark.text.isupper()) or number.text[0] == "0")


def _is_among(figure: tuple[Kind, float], totals: list[float]) -> bool:
    return figure[0] is not Kind.PERCENT and any(near(figure[1], total) for total in totals)


def _ask_about_sentence(
    facts: QuotedTable, remark: Remark, figures: list[tuple[Kind, float]], notebook: Notebook
) -> bool:
    """With one figure and one vendor, the sentence can become a term at a click."""
    text = _shortened(remark)
    kind, value = figures[0]
    offered = [SURCHARGE, DISCOUNT] if kind is Kind.PERCENT else [CHARGE, CREDIT]
    if kind is Kind.NUMBER and value < 2:
        offered = [_MULTIPLIER]
    if len(figures) > 1 or not remark.vendor:
        offered = []
    key = f"sentence:{folded(text)}"
    is_new = key not in notebook.asked
    question = f"“{text.rstrip('.')}” has a figure that is in no bid. Does it change a price?"
    answer = notebook.ask(key, remark.origin, question, _HARMLESS, *offered)
    if answer == _MULTIPLIER:
        facts.add_vendor_term(remark.vendor, Role.DISCOUNT, 100 * (1 - value), remark.origin)
    elif isinstance(answer, Choice) and answer in offered:
        role, sign = AS_TERM[answer]
        facts.add_vendor_term(remark.vendor, role, sign * value, remark.origin)
    return is_new
