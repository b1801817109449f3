"""Faults in the objectives, and the values that they need and do not find."""

from solver.errors import did_you_mean
from solver.problem import UNIT_COST, Criterion, Objective, Tender, leaves
from solver.problem.causes import Cause
from solver.problem.consistency.bids import live_bids
from solver.problem.consistency.places import TOP, Faults, Place, crossed, repeats
from solver.problem.consistency.points import points_faults

_PARTS = {"of": "measure (“of”)", "sense": "direction (“sense”)", "criteria": "criteria"}
_NEEDED_PARTS = {"total": ["of", "sense"], "average": ["of", "sense"], "score": ["criteria"]}
_IMPLIED_SENSE = {"spend": "min", "vendors": "min", "score": "max", "points": "max"}


def objective_faults(tender: Tender) -> Faults:
    for index, objective in enumerate(tender.objectives):
        place = TOP.entry("objectives", index, objective)
        yield from _kind(place, objective)
        if objective.kind == "points":
            yield from points_faults(place, tender, objective)
            measures = [c.name for c in objective.criteria if objective.marking == "given"]
        else:
            yield from _criteria(place, objective.criteria)
            measures = [leaf.name for _, leaf, _ in leaves(objective.criteria) if leaf.sense]
        for measure in [objective.of] if objective.of else measures:
            yield from _missing_values(place, tender, measure)


def _kind(place: Place, objective: Objective) -> Faults:
    kind = objective.kind
    called = f"{'an' if kind == 'average' else 'a'} {kind}"
    needed = _NEEDED_PARTS.get(kind, [])
    for key, part in _PARTS.items():
        given = getattr(objective, key)
        is_implied = key == "sense" and given == _IMPLIED_SENSE.get(kind)
        is_optional = kind == "points" and key == "criteria"
        if key in needed and not given:
            yield place.fault(Cause.KIND_NEEDS(kind=called, part=part), key)
        elif given and key not in needed and not is_implied and not is_optional:
            yield place.fault(Cause.KIND_TAKES_NO(kind=called, part=part), key)
    if objective.by != "value" and kind != "average":
        yield place.fault(Cause.KIND_TAKES_NO(kind=called, part="weighting (“by”)"), "by")
    if kind != "points" and objective.marking != "given":
        yield place.fault(Cause.KIND_TAKES_NO(kind=called, part="marks to await"), "marking")
    if kind != "points" and (objective.price or objective.over != "lot"):
        yield place.fault(Cause.KIND_TAKES_NO(kind=called, part="points for the price"), "price")


def _criteria(place: Place, group: list[Criterion]) -> Faults:
    yield from repeats(place, "criteria", group)
    if group and not any(criterion.weight for criterion in group):
        yield place.fault(Cause.NO_WEIGHT())
    for index, criterion in enumerate(group):
        here = place.entry("criteria", index, criterion)
        if bool(criterion.criteria) == bool(criterion.sense):
            yield here.fault(Cause.LEAF_OR_GROUP(), "sense")
        if criterion.criteria and (criterion.at_least, criterion.at_most) != (None, None):
            yield here.fault(Cause.GROUP_WITH_LIMITS())
        if criterion.out_of is not None:
            yield here.fault(Cause.SCALE_WITHOUT_POINTS(), "out_of")
        yield from crossed(here, criterion, "at_least", "at_most")
        yield from _criteria(here, criterion.criteria)


def _missing_values(place: Place, tender: Tender, measure: str) -> Faults:
    vendors = {vendor.name: tender.marked_vendor(vendor) for vendor in tender.vendors}
    bids = {index: tender.marked_bid(bid) for index, bid in live_bids(tender).items()}
    lacking = {i: b for i, b in bids.items() if b.measure(measure, vendors[b.vendor]) is None}
    lacking_packages = _packages_lacking(tender, measure)
    has_valued_package = any(p.vendor not in lacking_packages for p in tender.packages)
    if (lacking or lacking_packages) and len(lacking) == len(bids) and not has_valued_package:
        known = {
            name for entry in (*tender.bids, *tender.vendors) for name in vars(entry)["values"]
        }
        hint = did_you_mean(measure, known | {UNIT_COST, *(m.criterion for m in tender.marks)})
        yield place.fault(Cause.NOBODY_HAS_VALUE(measure=measure, hint=hint))
        return
    valued = {bid.vendor for index, bid in bids.items() if index not in lacking}
    positions = {vendor.name: index for index, vendor in enumerate(tender.vendors)}
    cause = Cause.LACKS_VALUE(measure=measure, objective=place.words)
    for index, bid in lacking.items():
        who = TOP.entry("bids", index, bid)
        if bid.vendor not in valued:
            who = TOP.entry("vendors", positions[bid.vendor], vendors[bid.vendor])
        yield who.fault(cause, "values", measure)
    for name in lacking_packages:
        yield TOP.entry("vendors", positions[name], vendors[name]).fault(cause, "values", measure)


def _packages_lacking(tender: Tender, measure: str) -> list[str]:
    """The vendors with an item in a package for which neither they nor their bid has a value."""
    if not tender.packages or measure == UNIT_COST:
        return []
    unvalued = {v.name for v in tender.vendors if measure not in tender.marked_vendor(v).values}
    valued = {(b.vendor, b.item) for b in tender.bids if measure in b.values and not b.excluded}
    for mark in (mark for mark in tender.marks if mark.criterion == measure and mark.item):
        valued |= {(mark.vendor, i.name) for i in tender.items if mark.item in (i.name, i.lot)}
    names = (
        package.vendor
        for package in tender.packages
        if package.vendor in unvalued
        and any((package.vendor, item) not in valued for item in package.items)
    )
    return list(dict.fromkeys(names))
