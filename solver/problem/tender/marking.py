"""From the evaluators' marks to the value of a measure."""

from statistics import fmean

from solver.problem.tender.entries import Item, Mark, Vendor


class Marking:
    """The evaluators' marks, where no `values` of the vendor's override them."""

    def __init__(self, marks: list[Mark], vendors: list[Vendor], items: list[Item]) -> None:
        agreed = {vendor.name: vendor.values for vendor in vendors}
        self._lots = {item.name: item.lot for item in items}
        self._marks: dict[tuple[str, str | None], dict[str, dict[str, float]]] = {}
        """By vendor and what they are for, then by criterion, then by evaluator."""
        for mark in marks:
            if mark.criterion not in agreed.get(mark.vendor, ()):
                criteria = self._marks.setdefault((mark.vendor, mark.item), {})
                criteria.setdefault(mark.criterion, {})[mark.evaluator] = mark.mark

    def means(self, vendor: str, item: str | None = None) -> dict[str, float]:
        """Each evaluator counts once: by their mark for the item, else its lot, else the vendor.

        For an item, only the criteria that someone marked for it or its lot.
        """
        general = self._marks.get((vendor, None), {})
        if item is None:
            return {name: fmean(marks.values()) for name, marks in general.items()}
        lot = self._lots.get(item)
        of_lot = self._marks.get((vendor, lot), {}) if lot else {}
        of_item = self._marks.get((vendor, item), {})
        return {
            name: fmean(
                (general.get(name, {}) | of_lot.get(name, {}) | of_item.get(name, {})).values()
            )
            for name in of_lot | of_item
        }
