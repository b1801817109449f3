"""What is being bought and what each player could reach. A prepared version never changes."""

from functools import cached_property

from negotiation.caching import kept
from negotiation.display.criteria import criteria_words
from negotiation.models import Version
from negotiation.objectives.measures import Measure, measures_by_name
from negotiation.objectives.outline import Outline
from negotiation.objectives.units import with_unit
from solver.advice.preparation import Cheapest, Preparation
from solver.text.numbers import counted, figure
from solver.text.words import listed


class Stakes:
    def __init__(self, version: Version) -> None:
        self._version_id = version.pk
        self.outline = Outline.model_validate(version.outline, strict=False)
        self.measures: dict[str, Measure] = measures_by_name(self.outline, version.payoff)
        cheapest = (version.findings or {}).get("cheapest")
        self.cheapest = Cheapest.model_validate(cheapest) if cheapest else None

    @cached_property
    def purchase(self) -> str:
        outline = self.outline
        if not outline.vendors:
            return f"Choosing the values of {counted(outline.size, 'variable')}."
        if not outline.item_count:
            outline = Outline.of(_load(self._version_id).parsed)
        offers = f"{counted(outline.size, 'bid')} from {counted(len(outline.vendors), 'vendor')}"
        if outline.item_count == 1:
            amount = with_unit(figure(outline.demand), outline.unit)
            return f"Buying {amount} of {outline.main_items[0]}, with {offers}."
        some = "among them " if outline.item_count > len(outline.main_items) else ""
        names = listed(f"“{name}”" if "," in name else name for name in outline.main_items)
        items = f"{counted(outline.item_count, 'item')} ({some}{names})"
        return f"Buying {items}, with {offers}."

    @property
    def all_proven(self) -> bool:
        return all(measure.span.proven for measure in self.measures.values())

    @property
    def least_spend(self) -> str:
        if self.cheapest is None:
            return ""
        money = next((measure for measure in self.measures.values() if measure.is_money), None)
        spend = self.cheapest.spend
        return money.text(spend) if money else with_unit(figure(spend, 0), self.outline.currency)

    @cached_property
    def ends_in_criteria(self) -> dict[str, str]:
        """For each score, its criteria from its worst to its best."""
        if not (scores := [measure for measure in self.measures.values() if measure.is_share]):
            return {}
        version, found = _load(self._version_id), {}
        rows = Preparation.model_validate(version.preparation).payoff.rows
        for measure in scores:
            ranked = sorted(rows, key=lambda row: measure.span.share(row.values[measure.name]))
            found[measure.name] = criteria_words(
                version.parsed, measure, ranked[0].award, ranked[-1].award
            )
        return found


def stakes_of(version: Version) -> Stakes:
    return _prepared(version) if version.payoff.rows else Stakes(version)


@kept(128, key=lambda version: (version.pk, version.created_at))
def _prepared(version: Version) -> Stakes:
    return Stakes(version)


def _load(version_id: int) -> Version:
    """The large columns are read on use, and so are never kept here."""
    return Version.objects.defer("problem", "preparation").get(pk=version_id)
