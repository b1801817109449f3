"""The tender, its scores and its payoff table, as tables."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from negotiation.display.bid_tables import measure_names
from negotiation.display.plan_tables import period_terms_table, stock_table
from negotiation.display.points_tables import marks_table, ranking_table_for, scheme_table
from negotiation.display.table import CURRENCY, UNIT, Column, Places, Table, in_currency
from negotiation.objectives.measures import Measure
from negotiation.objectives.words import exact, titled
from solver.advice.conflicts import buyers_rules
from solver.method.payoff import Payoff
from solver.model.goal import Values
from solver.problem import Item, Objective, Problem, Program, Tender, leaves
from solver.problem.caching import once_each
from solver.problem.offers import offer_words, offers_of
from solver.problem.scores import Scores, score_bids
from solver.problem.sentences import bidder
from solver.text.numbers import counted, figure

_BETTER = {"max": "higher", "min": "lower"}


def summary(problem: Problem) -> str:
    if isinstance(problem, Program):
        variables = counted(len(problem.variables), "variable")
        return f"{variables} and {counted(len(problem.constraints), 'constraint')}"
    packages = f" and {counted(len(problem.packages), 'package')}" if problem.packages else ""
    sizes = (
        counted(len(problem.bids), "bid") + packages,
        counted(len(problem.vendors), "vendor"),
        counted(len(problem.items), "item"),
    )
    return "{} from {} for {}".format(*sizes)


def terms_tables(problem: Problem) -> list[Table]:
    if isinstance(problem, Program):
        return list(_program(problem))
    tables = [items_table(problem), *vendors_tables(problem), rules_table(problem)]
    return [table for table in tables if table.rows]


def items_table(tender: Tender, items: Sequence[Item] | None = None) -> Table:
    columns = [Column("Item"), Column("Description"), Column("Demand", "number"), UNIT]
    columns += [in_currency("Baseline", tender.currency, "quote")]
    columns += map(Column, ("Incumbent", "Groups", "Lot", "Whole units"))
    columns += [Column("Surplus allowed", "percent")]
    columns += [Column("Fewest vendors", "number"), Column("Most vendors", "number")]
    rows = [
        [
            item.name,
            item.description,
            item.demand,
            item.unit,
            item.baseline,
            item.incumbent,
            ", ".join(item.groups),
            item.lot,
            "yes" if item.whole_units else "",
            item.surplus or None,
            item.min_vendors or None,
            item.max_vendors,
            item.excluded,
        ]
        for item in (tender.items if items is None else items)
    ]
    return Table("Items", [*columns, Column("Excluded because")], rows).without_blanks()


def vendors_tables(tender: Tender) -> list[Table]:
    """Their terms, measures, rates, offers, marks and periods, where there are any."""
    terms, measures = _vendors(tender).without_blanks(), _vendor_values(tender)
    tables = [terms, measures, _rates(tender)]
    few = len(terms.columns) + len(measures.columns) <= 9
    if few and measures.rows and measures.columns[0] == terms.columns[0]:
        tables[:2] = [terms.beside(measures.only(range(1, len(measures.columns))))]
    tables += [offers_table(tender), packages_table(tender), marks_table(tender)]
    tables += [period_terms_table(tender), stock_table(tender)]
    return [table.without_blanks() for table in tables if table.rows]


def _vendors(tender: Tender) -> Table:
    foreign = any(tender.currency_of(vendor) != tender.currency for vendor in tender.vendors)
    bids = Counter(bid.vendor for bid in tender.bids)
    columns = [Column("Vendor"), Column("Code"), CURRENCY, Column("Bids", "number")]
    columns += [Column("Capacity", "number"), Column("Minimum", "number")]
    columns += [Column("Fixed cost", "money"), Column("Groups"), Column("Rebates")]
    rows = [
        [
            v.name,
            v.code,
            tender.currency_of(v) if foreign else None,
            bids[v.name] if len(tender.items) > 1 else None,
            v.capacity,
            v.min_quantity or None,
            v.fixed_cost or None,
            ", ".join(v.groups),
            "; ".join(
                f"{figure(r.percent)}% from {exact(r.start)}" for r in v.rebates if r.is_plain
            ),
        ]
        for v in tender.vendors
    ]
    return Table("Vendors", columns, rows)


def offers_table(tender: Tender) -> Table:
    """The offers of the vendors that made any but a rebate on all their goods."""
    rows = []
    for vendor in tender.vendors:
        for offer in offers_of(tender)[vendor.name]:
            if offer.kind == "waiver" or not all(rebate.is_plain for rebate in vendor.rebates):
                words = (offer_words(tender, offer, step, vendor) for step in offer.thresholds)
                rows.append([vendor.name, "; ".join(words)])
        if vendor.max_packages is not None:
            rows.append(
                [vendor.name, f"It can win at most {counted(vendor.max_packages, 'package')}"]
            )
    return Table("Conditional offers", [Column("Vendor"), Column("Offer")], rows)


def packages_table(tender: Tender) -> Table:
    currencies = {vendor.name: tender.currency_of(vendor) for vendor in tender.vendors}
    columns = [*map(Column, ("Vendor", "Package", "Items")), Column("Price", "quote"), CURRENCY]
    rows = [
        [p.vendor, p.label, ", ".join(p.items), p.price, currencies[p.vendor]]
        for p in tender.packages
    ]
    return Table("Packages", columns, rows, "Each is all of its items for one price, or none.")


def _vendor_values(tender: Tender) -> Table:
    vendors = list(map(tender.marked_vendor, tender.vendors))
    names = measure_names(tender, (name for vendor in vendors for name in vendor.values))
    if len(vendors) < len(names):
        columns = [Column("Measure"), *(Column(vendor.name, "number") for vendor in vendors)]
        rows = [[name, *(vendor.values.get(name) for vendor in vendors)] for name in names]
    else:
        columns = [Column("Vendor"), *(Column(name, "number") for name in names)]
        rows = [[vendor.name, *map(vendor.values.get, names)] for vendor in vendors if names]
    return Table("Vendors' measures", columns, rows)


def _rates(tender: Tender) -> Table:
    columns = [CURRENCY, in_currency("Worth", tender.currency, "quote")]
    return Table(
        "Exchange rates", columns, [[f"1 {c}", r] for c, r in sorted(tender.rates.items())]
    )


def rules_table(tender: Tender) -> Table:
    return Table("Rules", [Column("Rule")], [[rule] for rule in buyers_rules(tender)])


def _best(measure: Measure) -> str:
    best = measure.mean(measure.span.best) or measure.best
    return best if measure.span.proven else f"{best} ({measure.best_name})"


def objectives_table(measures: list[Measure]) -> Table:
    columns = [Column("Objective"), Column("What it measures")]
    columns += [Column("Worst", "number"), Column("Best", "number")]
    rows = [[m.title, m.meaning, m.mean(m.span.worst) or m.worst, _best(m)] for m in measures]
    return Table("Objectives", columns, rows)


@once_each
def _scores(tender: Tender) -> dict[str, Scores]:
    return {o.name: score_bids(tender, o) for o in tender.objectives if o.kind == "score"}


def weights_table(objective: Objective) -> Table:
    if objective.kind == "points":
        return scheme_table(objective)
    columns = [
        Column("Group"),
        Column("Criterion"),
        Column("Better is"),
        Column("Share", "percent"),
    ]
    columns += [Column("At least", "number"), Column("At most", "number")]
    rows = [
        [
            " › ".join(path[:-1]),
            leaf.name,
            _BETTER[leaf.sense or "max"],
            share,
            leaf.at_least,
            leaf.at_most,
        ]
        for path, leaf, share in leaves(objective.criteria)
    ]
    return Table(f"Weights of {objective.name}", columns, rows).without_blanks()


def contributions_table(tender: Tender, objective: Objective, item: Item) -> Table:
    if objective.kind == "points":
        return ranking_table_for(tender, objective, item)
    scores = _scores(tender)[objective.name]
    keys = [key for key in scores.totals if key[1] == item.name]
    columns = [
        Column("Criterion"),
        Column("Share", "percent"),
        *(Column(bidder(key), "score") for key in keys),
    ]
    rows = [["Score", 1, *(scores.totals[key] for key in keys)]]
    rows += [
        [leaf.path[-1], leaf.share, *(leaf.contributions[k] for k in keys)]
        for leaf in scores.leaves
    ]
    title = f"{titled(objective.name)}: scores" + (
        f" for {item.name}" if len(tender.items) > 1 else ""
    )
    return Table(title, columns, rows, " ".join(scores.notes), {(0, None)})


def scores_table(tender: Tender) -> Table:
    scored = _scores(tender)
    keys = list(next(iter(scored.values())).totals) if scored else []
    columns = [
        Column("Item"),
        Column("Vendor"),
        *(Column(titled(name), "score") for name in scored),
    ]
    rows = [[key[1], bidder(key), *(s.totals[key] for s in scored.values())] for key in keys]
    return Table(
        "Scores", columns, rows, " ".join(note for s in scored.values() for note in s.notes)
    )


def measure_columns(measures: list[Measure]) -> list[Column]:
    return [Column(m.heading, "number", m.colour) for m in measures]


def values_table(title: str, measures: list[Measure], awards: Mapping[str, Values]) -> Table:
    rows = [
        [name, *(round(m.own(values[m.name]), m.decimals) for m in measures)]
        for name, values in awards.items()
    ]
    return Table(title, [Column("Award"), *measure_columns(measures)], rows)


def payoff_rows(measures: list[Measure], payoff: Payoff) -> Table:
    awards = {f"Best for {row.objective}": row.values for row in payoff.rows}
    note = "Each row is the award that one player would choose alone."
    if payoff.status != "optimal":
        note += " Time ran out before every row was proven best."
    note += " For the record, the method's name for this is “Payoff table”."
    own: Places = {(k, k + 1) for k in range(len(awards))}
    table = values_table("Each player's first choice", measures, awards)
    return replace(table, note=note, strong=own)


def _program(program: Program) -> Iterator[Table]:
    def formula(terms: dict[str, float]) -> str:
        parts = [f"{c:+.10g} {name}" for name, c in sorted(terms.items())]
        return " ".join(parts[:40]) + (f" … ({len(parts):,} terms)" if len(parts) > 40 else "")

    bounds = [Column("At least", "number"), Column("At most", "number")]
    rows = [
        [o.name, _BETTER[o.sense], formula(o.terms), o.constant or None] for o in program.objectives
    ]
    columns = [
        Column("Objective"),
        Column("Better is"),
        Column("Terms"),
        Column("Constant", "number"),
    ]
    yield Table("Objectives", columns, rows).without_blanks()
    rows = [[v.name, v.lower, v.upper, "yes" if v.integer else ""] for v in program.variables]
    yield Table("Variables", [Column("Variable"), *bounds, Column("Whole")], rows)
    rows = [[c.name, formula(c.terms), c.at_least, c.at_most] for c in program.constraints]
    yield Table("Constraints", [Column("Constraint"), Column("Terms"), *bounds], rows)
