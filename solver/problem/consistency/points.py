"""Faults in announced points, and in the evaluators' marks."""

from solver.problem import UNIT_COST, Criterion, Objective, Tender
from solver.problem.causes import Cause
from solver.problem.consistency.places import TOP, Faults, Place, crossed, repeats, unknown
from solver.problem.objectives import PricePoints
from solver.text.numbers import figure


def points_faults(place: Place, tender: Tender, objective: Objective) -> Faults:
    price = objective.price
    if not objective.criteria and (price is None or price.formula == "value_for_money"):
        needs = Cause.KIND_NEEDS(kind="a points", part="criteria")
        yield place.fault(needs if price else Cause.NOTHING_TO_SCORE(), "criteria")
    if price:
        yield from _price_faults(place, tender, price)
    yield from repeats(place, "criteria", objective.criteria)
    for index, criterion in enumerate(objective.criteria):
        here = place.entry("criteria", index, criterion)
        yield from crossed(here, criterion, "at_least", "at_most")
        if criterion.criteria:
            yield here.fault(Cause.POINTS_IN_GROUPS())
        if criterion.sense == "min" or criterion.name == UNIT_COST:
            yield here.fault(Cause.POINTS_FOR_LESS(), "sense")
        if criterion.out_of is None:
            yield here.fault(Cause.NEEDS_SCALE(), "out_of")
        else:
            yield from _off_the_scale(here, tender, criterion, criterion.out_of)


def _price_faults(place: Place, tender: Tender, price: PricePoints) -> Faults:
    if price.weight is None and price.formula != "value_for_money":
        yield place.fault(Cause.NEEDS_PRICE_WEIGHT(), "price")
    if price.formula != "linear":
        for key in ("full", "zero", "against"):
            if getattr(price, key) != PricePoints.model_fields[key].default:
                yield place.fault(Cause.ONLY_FOR_LINEAR(key=key), "price", key)
    elif price.full >= price.zero:
        yield place.fault(Cause.FULL_NOT_BELOW_ZERO(), "price", "zero")
    elif price.against == "baseline":
        for index, item in enumerate(tender.items):
            if not (item.baseline or item.excluded):
                cause = Cause.NEEDS_BASELINE(objective=place.words)
                yield TOP.entry("items", index, item).fault(cause, "baseline")


def _off_the_scale(place: Place, tender: Tender, criterion: Criterion, out_of: float) -> Faults:
    name = criterion.name

    def check(where: Place, mark: float | None, *key: str) -> Faults:
        if mark is not None and not 0 <= mark <= out_of:
            cause = Cause.OFF_THE_SCALE(mark=figure(mark), measure=name, out_of=figure(out_of))
            yield where.fault(cause, *key)

    yield from check(place, criterion.at_least, "at_least")
    for table in ("vendors", "bids"):
        for index, entry in enumerate(getattr(tender, table)):
            if name in entry.values:
                yield from check(TOP.entry(table, index, entry), entry.values[name], "values", name)
    for index, mark in enumerate(tender.marks):
        if mark.criterion == name:
            yield from check(TOP.entry("marks", index, mark), mark.mark, "mark")


def mark_faults(tender: Tender) -> Faults:
    vendors = {vendor.name for vendor in tender.vendors}
    subjects = {name for item in tender.items for name in (item.name, item.lot) if name}
    yield from repeats(TOP, "marks", tender.marks)
    for index, mark in enumerate(tender.marks):
        place = TOP.entry("marks", index, mark)
        yield from unknown(place, "vendor", mark.vendor, vendors)
        yield from unknown(place, "item or lot", mark.item, subjects, "item")
        if mark.criterion == UNIT_COST:
            yield place.fault(Cause.BUILT_IN_MEASURE(measure=UNIT_COST), "criterion")
