"""Announced points, as tables: the scheme, each lot's ranking, and the panel's marks."""

from typing import Any

from negotiation.display.table import Column, Table, in_currency
from negotiation.objectives.words import exact, titled
from solver.advice.close_calls import close_calls
from solver.problem import Criterion, Item, Objective, Tender
from solver.problem.points import Ranking
from solver.problem.scores import rankings


def price_words(objective: Objective) -> str:
    """How the price counts, as a sentence."""
    if (price := objective.price) is None:
        return "The price earns no points."
    whose = " A cost is the vendor's total for the tender." if objective.over == "tender" else ""
    if price.formula == "value_for_money":
        return f"The points for the marks are divided by the cost, and the best gets 100.{whose}"
    weight = exact(price.weight or 0)
    if price.formula == "lowest":
        return f"The price earns {weight} × the lowest cost / this cost.{whose}"
    reference = "the baseline" if price.against == "baseline" else "the lowest cost"
    return (
        f"The price earns {weight} at {exact(price.full)} × {reference}, falling evenly to 0 at "
        f"{exact(price.zero)} × it.{whose}"
    )


def _weight(criterion: Criterion) -> float:
    """As announced, unless it is an even share such as a third of 10."""
    weight = criterion.weight
    return weight if weight == round(weight, 4) else round(weight, 2)


def scheme_table(objective: Objective) -> Table:
    columns = [Column("Criterion"), *(Column(x, "number") for x in ("Points", "Marked out of"))]
    rows: list[list[Any]] = [[c.name, _weight(c), c.out_of, c.at_least] for c in objective.criteria]
    if objective.price and objective.price.formula != "value_for_money":
        rows.append(["Price", objective.price.weight, None, None])
    columns.append(Column("Pass mark", "number"))
    title = f"Points of {objective.name}"
    return Table(title, columns, rows, price_words(objective)).without_blanks()


def _formula(objective: Objective) -> str:
    terms = [f"{exact(_weight(c))} × {c.name} / {exact(c.out_of or 0)}" for c in objective.criteria]
    for_marks = f"The marks earn {' + '.join(terms)}. " if terms else ""
    return for_marks + price_words(objective)


def ranking_table(
    tender: Tender, objective: Objective, ranking: Ranking, with_formula: bool = True
) -> Table:
    """With the marks and the cost behind each total, and a word if the lead is slight.

    The result comes first, since a phone shows only the first few columns.
    """
    price = objective.price
    weighs_price = price is not None and price.formula != "value_for_money"
    columns = [Column("Vendor"), Column("Rank", "number"), Column("Points", "money")]
    columns += [in_currency("Cost", tender.currency), Column("Price points", "money")]
    columns += [
        Column(f"{c.name}, of {exact(c.out_of or 0)}", "number") for c in objective.criteria
    ]
    rows = [
        [
            f"{placing.vendor} ({placing.label})" if placing.label else placing.vendor,
            placing.rank,
            placing.points,
            placing.cost,
            placing.price_points if weighs_price else None,
            *(round(placing.marks[criterion.name], 2) for criterion in objective.criteria),
        ]
        for placing in ranking.placings
    ]
    notes = [_formula(objective)] if with_formula else []
    if objective.marking == "awaited":
        notes.insert(0, "The panel has yet to mark the bids, so this is not the ranking.")
    else:
        notes += close_calls(tender, objective, ranking)
    is_all = len(ranking.items) == len(tender.net.items)
    title = f"{titled(objective.name)}: points" + ("" if is_all else f" for {ranking.name}")
    leaders = {(r, None) for r, placing in enumerate(ranking.placings) if placing.rank == 1}
    return Table(title, columns, rows, " ".join(notes), strong=set(leaders)).without_blanks()


def ranking_table_for(tender: Tender, objective: Objective, item: Item) -> Table:
    """Of the item, or of its lot. An excluded item has an empty one."""
    for ranking in rankings(tender, objective):
        if any(item.name == its.name for its in ranking.items):
            return ranking_table(tender, objective, ranking)
    return Table(f"{titled(objective.name)}: points", [Column("Vendor")], [])


def marks_table(tender: Tender) -> Table:
    columns = [*map(Column, ("Vendor", "Criterion", "For", "Evaluator")), Column("Mark", "number")]
    marks = sorted(tender.marks, key=lambda mark: (mark.vendor, mark.criterion, mark.item or ""))
    rows = [[m.vendor, m.criterion, m.item, m.evaluator, m.mark, m.reason] for m in marks]
    note = "A measure is the mean of its marks, unless the panel agreed on a value."
    return Table("Marks", [*columns, Column("Reason")], rows, note).without_blanks()
