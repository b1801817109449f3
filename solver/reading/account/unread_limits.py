"""Cells that may limit what can be bought from a vendor: a short stock, or a flaw in its bid."""

from solver.reading.cells.sheet import as_text
from solver.reading.lines.quoted import Line, QuotedTable, Remark, Standing
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook
from solver.reading.questions import Choice
from solver.reading.wording.conditions import heads_stock, is_irregular, is_not_firm
from solver.reading.wording.figures import rough
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import Status
from solver.text.names import folded, vendor_key
from solver.text.numbers import figure

_ALL = Choice("all", "It can supply the whole quantity")
_ONLY_STOCK = Choice("stock", "It can supply only its stock")
_COUNTS = Choice("keep", "The bid counts")
_IS_OUT = Choice("exclude", "The bid is out")


def ask_about_stock(
    tables: list[QuotedTable], items: list[Item], needs: list[Line], notebook: Notebook
) -> None:
    """A stock below the demand may be all that there is, or only what can be sent at once."""
    columns = {
        facts: column
        for facts in tables
        for column in facts.plan.having(Role.IGNORE, Role.MEASURE)
        if (facts.vendor or Role.VENDOR in facts.shared) and not facts.plan.is_settled(column)
        if heads_stock(facts.plan.columns[column].name)
    }
    demands = {folded(name): x.demand for x in needs for name in (x.name, x.code) if name}
    for item in items if columns else ():
        stocks = {
            line: rough(line.facts.view.cell(line.row, columns[line.facts]), notebook.mark)
            for line in item.lines
            if line.facts in columns and line.offers
        }
        if len(stocks) > 1 and len(set(stocks.values())) == 1:
            continue  # The same beside every bid, so it is the buyer's.
        for line, stock in stocks.items():
            [offer, *_], origin = line.offers, (line.facts.view, line.row, columns[line.facts])
            needed = demands.get(folded(item.name)) or max(x.demand or 0 for x in item.lines)
            if stock is None or not needed or not 0 <= stock * offer.pack_size < needed:
                continue
            question = f"“{offer.vendor}” has {figure(stock)} of “{item.name}” in stock, too few."
            key = f"stock:{vendor_key(offer.vendor)}"
            if notebook.ask(key, origin, question, _ALL, _ONLY_STOCK) == _ONLY_STOCK:
                offer.terms.setdefault(Role.MAX_QUANTITY, (stock, origin))


def ask_about_flaws(facts: QuotedTable, notebook: Notebook) -> None:
    """Under vendors that stand side by side, a row may say that one was late or lacks something."""
    owners = {column: plan.vendor for column, plan in facts.plan.columns.items() if plan.vendor}
    rows = (row for row, kind in facts.rows.items() if kind != RowKind.ENTRY) if owners else ()
    for row in rows:
        for column, owner in owners.items():
            if not is_irregular(text := as_text(facts.view.cell(row, column))):
                continue
            vendor, origin = facts.renamed.get(owner, owner), (facts.view, row, column)
            said = f"has “{text[:80]}” in the row “{label_of(facts.view, row)[:80]}”"
            _ask_if_it_counts(facts, Remark(vendor, text, text, origin), said, notebook)


def ask_if_firm(unread: list[tuple[QuotedTable, Remark]], notebook: Notebook) -> None:
    for facts, remark in unread:
        if is_not_firm(remark.text):
            _ask_if_it_counts(facts, remark, f"writes “{remark.text[:160].rstrip('.')}”", notebook)


def _ask_if_it_counts(facts: QuotedTable, remark: Remark, said: str, notebook: Notebook) -> None:
    offers = [o for o in facts.prices if o.vendor == remark.vendor and not o.standing]
    key = f"flaw:{vendor_key(remark.vendor)}:{folded(remark.text)[:80]}"
    question = f"“{remark.vendor}” {said}. Does its bid count?"
    if offers and notebook.ask(key, remark.origin, question, _COUNTS, _IS_OUT) == _IS_OUT:
        for offer in offers:
            offer.standing = Standing(Status.DISQUALIFIED, remark.origin, True)
