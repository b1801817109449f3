"""Why a problem has no award at all: a smallest set of rules that cannot hold together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from solver.advice.obstacles import period_obstacles, token_obstacle
from solver.advice.smallest import smallest_conflict
from solver.budget import Budget
from solver.model.goal import Goal
from solver.model.matrix import compile_model
from solver.model.tender import supply_model
from solver.problem import Criterion, Item, Problem, Program, Tender, leaves
from solver.problem.fields import Data
from solver.problem.periods import PlannedItem, PlannedTender, periods_of
from solver.problem.rules import Rule, rules_apart, without
from solver.problem.splitting import asked_splitting, settled, splitting_words
from solver.problem.tender import Splitting
from solver.solving import engine
from solver.solving.optimiser import Optimiser
from solver.text.numbers import counted, figure
from solver.text.words import quoted

P = TypeVar("P", Tender, Program)
_TERMS = (
    ("vendors", "capacity", "The vendors' capacities"),
    ("vendors", "min_quantity", "The vendors' minimum quantities"),
    ("vendors", "max_packages", "The most packages that a vendor can win"),
    ("bids", "max_quantity", "The bids' maximum quantities"),
    ("bids", "min_quantity", "The bids' minimum quantities"),
    ("bids", "pack", "The bids' pack sizes, with no more surplus than is allowed"),
)
_PERIOD_TERMS = (
    ("vendors", "capacity_by_period", "The vendors' capacities in each period"),
    ("bids", "max_quantity_by_period", "The bids' maximum quantities in each period"),
)


class Conflict(Data):
    summary: str
    rules: list[str]
    smallest: bool

    def __str__(self) -> str:
        return "\n".join([self.summary, *(f"- {rule}" for rule in self.rules)])


@dataclass(frozen=True, eq=False)
class _Term(Generic[P]):
    """Something other than a buyer's rule that narrows the choice."""

    words: str
    drop: Callable[[P], P]


def explain_conflict(problem: Problem, seconds: float) -> Conflict:
    budget = Budget(seconds)
    problem = settled(problem) if isinstance(problem, Tender) else problem
    members: list[Rule | _Term[Any]] = (
        [*rules_apart(problem), *_splitting(problem), *_criterion_limits(problem), *_terms(problem)]
        if isinstance(problem, Tender)
        else list(_rows(problem))
    )

    def keeping(kept: list[Rule | _Term[Any]]) -> Problem:
        dropped, reduced = set(members).difference(kept), problem
        if isinstance(reduced, Tender):
            reduced = without(reduced, *(rule for rule in dropped if isinstance(rule, Rule)))
        for term in (term for term in dropped if isinstance(term, _Term)):
            reduced = term.drop(reduced)
        return reduced

    def clash(kept: list[Rule | _Term[Any]]) -> bool:
        return Optimiser(keeping(kept)).maximise(Goal(), budget.left(0.2)).status == "infeasible"

    found, smallest = smallest_conflict(members, clash, Budget(budget.left(0.85)))
    reduced, summary = keeping(found), None
    if isinstance(reduced, Tender):
        summary = token_obstacle(reduced) or _shortfall(reduced, budget.left())
    return Conflict(
        summary=summary or "No award keeps all of these rules at once.",
        rules=[member.words for member in found],
        smallest=smallest,
    )


def buyers_rules(tender: Tender) -> list[str]:
    """All but the items' own counts of vendors, which are shown with the items."""
    general = (
        rule
        for rule in rules_apart(tender)
        if rule.source.table == "rules" or rule.source.key in ("lot", "splitting")
    )
    return [rule.words for rule in general] + [
        term.words for term in (*_splitting(tender), *_criterion_limits(tender))
    ]


def _shortfall(tender: Tender, seconds: float) -> str | None:
    items, offered = tender.net.items, {bid.item for bid in tender.net.bids}
    if unbid := [item.name for item in items if item.name not in offered]:
        return f"Nobody bids for {quoted(unbid)}."
    if periods_of(tender):
        return next((obstacle.text for obstacle in period_obstacles(tender)), None)
    posed, terms = supply_model(tender)
    matrix, names, _ = compile_model(posed)
    solution = engine.solve(matrix, Budget(seconds))
    if solution.status != "optimal" or solution.x is None:
        return None
    x = dict(zip(names, solution.x, strict=True))
    got = {item: sum(x[name] * step for name, step in own.items()) for item, own in terms.items()}
    short = [item for item in items if got[item.name] < item.demand * (1 - 1e-7)]
    units = {item.unit for item in short}
    if len(units) != 1:
        return f"The demand for {quoted(i.name for i in short)} cannot be met." if short else None
    unit, most = f" {units.pop()}".rstrip(), tender.rules.max_vendors
    who = "The vendors" if most is None else f"At most {counted(most, 'vendor')}"
    supplied, needed = sum(got[i.name] for i in short), sum(i.demand for i in short)
    what = f" of {quoted(i.name for i in short)}" if len(items) > 1 else ""
    return f"{who} can supply {figure(supplied)}{unit} of the {figure(needed)}{unit}{what} needed."


def _terms(tender: Tender) -> Iterator[_Term[Tender]]:
    """The vendors' terms, which the buyer cannot change, by kind; and the buyer's exclusions."""
    for table, key, words in _TERMS + (_PERIOD_TERMS if periods_of(tender) else ()):
        if any(
            getattr(entry, key) != type(entry).model_fields[key].default
            for entry in getattr(tender, table)
        ):
            yield _Term(words, partial(_reset, table, key, lambda entry: True))
    if isinstance(tender, PlannedTender):
        yield from _room_for_stock(tender)
    if tender.packages:
        yield _Term("A package is awarded whole or not at all", _unpacked)
    for item in tender.net.items:
        if item.whole_units:
            named = partial(_has, "name", item.name)
            words = f"“{item.name}” is bought in whole units"
            yield _Term(words, partial(_reset, "items", "whole_units", named))
    for reason in dict.fromkeys(bid.excluded for bid in tender.bids if bid.excluded):
        for_this = partial(_has, "excluded", reason)
        yield _Term(f"Bids are excluded: {reason}", partial(_reset, "bids", "excluded", for_this))


def _room_for_stock(tender: PlannedTender) -> Iterator[_Term[Tender]]:
    if tender.storage is not None:
        words = f"The storage holds at most {figure(tender.storage)}"
        yield _Term(words, lambda rest: rest.model_copy(update={"storage": None}))
    for item in tender.items:
        if item.stock and item.stock.most is not None:
            words = f"At most {figure(item.stock.most)} of “{item.name}” can be in stock"
            yield _Term(words, partial(_with_endless_room, item.name))


def _with_endless_room(name: str, tender: Tender) -> Tender:
    def freed(item: Item) -> Item:
        if item.name != name or not (isinstance(item, PlannedItem) and item.stock):
            return item
        return item.model_copy(update={"stock": item.stock.model_copy(update={"most": None})})

    return tender.model_copy(update={"items": list(map(freed, tender.items))})


def _unpacked(tender: Tender) -> Tender:
    """With each item of each package to be had by itself."""
    singles = [
        package.model_copy(update={"label": f"{package.label}\0{name}", "items": [name]})
        for package in tender.packages
        for name in package.items
    ]
    vendors = [vendor.model_copy(update={"max_packages": None}) for vendor in tender.vendors]
    return tender.model_copy(update={"packages": singles, "vendors": vendors})


def _has(key: str, value: str, entry: Data) -> bool:
    return bool(getattr(entry, key) == value)


def _reset(table: str, key: str, chosen: Callable[[Data], bool], tender: Tender) -> Tender:
    entries = getattr(tender, table)
    blank = {key: type(entries[0]).model_fields[key].default}
    reset = [entry.model_copy(update=blank) if chosen(entry) else entry for entry in entries]
    return tender.model_copy(update={table: reset})


def _splitting(tender: Tender) -> Iterator[_Term[Tender]]:
    for splitting, words in splitting_words(tender).items():
        yield _Term(words, partial(_split_freely, splitting))


def _split_freely(splitting: Splitting, tender: Tender) -> Tender:
    items = [
        item.model_copy(update={"splitting": "free"})
        if asked_splitting(tender, item) == splitting
        else item
        for item in tender.items
    ]
    return tender.model_copy(update={"items": items})


def _criterion_limits(tender: Tender) -> Iterator[_Term[Tender]]:
    for objective in tender.objectives:
        for _, leaf, _ in leaves(objective.criteria):
            if (leaf.at_least, leaf.at_most) != (None, None):
                words = f"Bids outside the limits on “{leaf.name}” are disqualified"
                yield _Term(words, partial(_unlimited, leaf))


def _unlimited(leaf: Criterion, tender: Tender) -> Tender:
    def freed(node: Any) -> Any:
        if node == leaf:
            return leaf.model_copy(update={"at_least": None, "at_most": None})
        return node.model_copy(update={"criteria": list(map(freed, node.criteria))})

    return tender.model_copy(update={"objectives": list(map(freed, tender.objectives))})


def _rows(program: Program) -> Iterator[_Term[Program]]:
    def drop(name: str, rest: Program) -> Program:
        return rest.model_copy(
            update={"constraints": [c for c in rest.constraints if c.name != name]}
        )

    return (_Term(f"Row “{row.name}”", partial(drop, row.name)) for row in program.constraints)
