"""The rules that buyers usually set, each a sentence with gaps over one row of the limits."""

import re
from typing import NamedTuple

from solver.errors import InputError
from solver.files.entries import column_in, is_yes, number_or_none, text_of
from solver.files.tables import Row, Tables, column_of, is_blank, join_labels, labels_in
from solver.problem.tender import Splitting

_FEW_ITEMS, _BULK_DEMAND = 3, 10
GAP = re.compile(r"\{(\w+)\}")
GROUP_OF = {"vendors": "vendor_group", "items": "item_group"}
GROUP, NAME = "group:", "name:"
"""How a choice of vendors or items begins."""
IN_PERIODS = " in {periods} {each_period}"
"""Ends every sentence in a tender with periods."""
COUNTS = ("vendors", "items")
BOUNDS = ("at_least", "at_most")


class UsualRule(NamedTuple):
    title: str
    sentence: str
    """Each {gap} is a column of the limit, or `vendor` for just one, or a part of `each`."""
    cells: Row
    """What a new rule starts with. Outside the gaps, that is what makes it this kind of rule."""

    def fits(self, row: Row) -> bool:
        """Whether the sentence says all that the row holds."""
        gaps, terms = set(GAP.findall(self.sentence + IN_PERIODS)), _terms(row)
        if "vendor" in gaps:
            if len(labels_in(row.get("vendors"))) != 1 or row.get("vendor_group"):
                return False
            gaps.add("vendors")
        if "of" in gaps and "share" not in gaps and terms["of"] not in ("value", "quantity"):
            return False
        own = _terms(self.cells)
        return all(terms[term] == own[term] for term in terms.keys() - gaps)


_SHARE = {"of": "value", "share": True}
_LEAST_ORDER = {"of": "value", "if_used": True}
USUAL_RULES = {
    "cap": UsualRule(
        "No vendor gets too much",
        "No vendor gets more than {at_most} of the {of} of {items}",
        _SHARE | {"each": "vendor", "at_most": 0.5},
    ),
    "minimum": UsualRule(
        "A vendor's minimum order",
        "{vendor} gets at least {at_least} or no order",
        _LEAST_ORDER,
    ),
    "few": UsualRule(
        "Few vendors for some items",
        "At most {at_most} vendors supply {items} {each_item}",
        {"of": "vendors", "at_most": 2},
    ),
    "lots": UsualRule(
        "Few lots or items each",
        "No vendor wins more than {at_most} lots or items among {items}",
        {"of": "items", "each": "vendor", "at_most": 2},
    ),
    "stay": UsualRule(
        "Items stay where they are",
        "The incumbent keeps at least {at_least} of each of {items}",
        _SHARE | {"of": "quantity", "incumbents": True, "each": "item", "at_least": 1},
    ),
    "line": UsualRule(
        "No small order lines",
        "No order line is under {at_least} of its item, for {items}",
        _SHARE | {"of": "quantity", "each": "vendor; item", "if_used": True, "at_least": 0.2},
    ),
    "backup": UsualRule(
        "A second source",
        "At least {at_least} vendors supply {items} {each_item}",
        {"of": "vendors", "each": "item", "at_least": 2},
    ),
    "share": UsualRule(
        "A share for some vendors",
        "Give {vendors} at least {at_least} and at most {at_most} of the {of} of {items}",
        _SHARE,
    ),
    "ceiling": UsualRule(
        "A budget",
        "Spend at most {at_most} with {vendors} on {items}",
        {"of": "value"},
    ),
    "worthwhile": UsualRule(
        "No small vendors",
        "Every vendor gets at least {at_least} or no order",
        _LEAST_ORDER | {"each": "vendor"},
    ),
    "any": UsualRule(
        "Any other limit",
        "For {vendors} {each_vendor} and {items} {each_item} counting {incumbents} the {of} is "
        "at least {at_least} and at most {at_most} {share} {if_used}",
        {"of": "value"},
    ),
}


def _terms(row: Row) -> dict[str, str | bool]:
    each = labels_in(row.get("each"))
    return {
        "of": text_of(row.get("of"), column_of("limits", "of")),
        "each_vendor": "vendor" in each,
        "each_item": "item" in each,
        "each_period": "period" in each,
        **{flag: is_yes(row.get(flag)) for flag in ("share", "incumbents", "if_used")},
        **{bound: not is_blank(row.get(bound)) for bound in BOUNDS},
        **{key: bool(row.get(key) or row.get(group)) for key, group in GROUP_OF.items()},
    }


def usual_rule(row: Row) -> UsualRule:
    """The sentence that the rule was picked as, or else the first that fits. The last fits all."""
    picked = USUAL_RULES.get(row.get("usual", ""), USUAL_RULES["cap"])
    return next(rule for rule in (picked, *USUAL_RULES.values()) if rule.fits(row))


def usual_splitting(items: list[Row]) -> Splitting:
    """Each item whole to one vendor, unless the tender is for a few goods bought in bulk.

    A lot or a lump sum is no such good, so it is never split unasked.
    """
    needed = [item for item in items if not item.get("excluded")]
    in_bulk = (_largest_demand(item) >= _BULK_DEMAND and not item.get("lot") for item in needed)
    return "tidy" if len(needed) <= _FEW_ITEMS and all(in_bulk) else "none"


def _largest_demand(item: Row) -> float:
    """Of any period, whether the cell is as typed or as read."""
    cell = item.get("demand")
    parts = cell.split(";") if isinstance(cell, str) else cell if isinstance(cell, list) else [cell]
    return max((number_or_none(part) or 0 for part in parts), default=0)


def new_rule(tables: Tables, key: str) -> Row:
    if key not in USUAL_RULES:
        raise InputError.at("", "There is no such rule. Reload the page.")
    row = USUAL_RULES[key].cells | {"usual": key}
    if key in ("minimum", "share"):
        if not tables.rows["vendors"]:
            raise InputError.at("", "Add a vendor first.")
        row["vendors"] = join_labels([tables.rows["vendors"][0].get("name", "")])
    return row


def fill_gap(row: Row, gap: str, text: str) -> None:
    match gap:
        case "each_vendor" | "each_item" | "each_period":
            apart = _terms(row) | {gap: bool(text)}
            row["each"] = join_labels(
                [x for x in ("vendor", "item", "period") if apart[f"each_{x}"]]
            )
        case "vendors_chosen" | "items_chosen":
            key = gap.removesuffix("_chosen")
            if text.startswith(GROUP):
                row |= {key: "", GROUP_OF[key]: text.removeprefix(GROUP)}
            elif text.startswith(NAME) or not text:
                choose(row, key, [text.removeprefix(NAME)] if text else [])
        case "share":
            _count_in(row, shares=bool(text))
        case "of" if text in COUNTS:
            _count_in(row, shares=False)
            row["of"] = text
        case _:
            row[gap] = text


def choose(row: Row, key: str, names: list[str]) -> None:
    """Make a limit hold for these vendors or items, or for all if there are none."""
    row |= {key: join_labels(names), GROUP_OF[key]: ""}


def _count_in(row: Row, shares: bool) -> None:
    """The figures in the sentence stay as they read: 50% becomes 50, and back."""
    for key in BOUNDS:
        figure = text_of(row.get(key), column_in(row, column_of("limits", key))).rstrip("% ")
        row[key] = figure and figure + "%" * shares
    row["share"] = shares
