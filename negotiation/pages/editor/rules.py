"""Rules as sentences that are completed in place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from django.core.paginator import Paginator

from negotiation.pages.editor.boxes import Box, Options, box_of
from negotiation.pages.editor.sentences import Choices, Sentence, including
from solver.files.entries import is_yes, text_of
from solver.files.tables import Row, Tables, column_of, is_blank, join_labels, labels_in
from solver.files.usual_rules import (
    BOUNDS,
    COUNTS,
    GAP,
    GROUP,
    IN_PERIODS,
    NAME,
    USUAL_RULES,
    usual_rule,
    usual_splitting,
)
from solver.text.numbers import counted

RULES_A_PAGE = 15
_SHARE = "Give {vendors} at least {at_least} and at most {at_most} of the quantity of {item}"
_EXAMPLES = {"vendor": "Acme", "vendors": "a vendor", "of": "value"}
_SPLITTING = [
    ("none", "goes whole to one vendor"),
    ("tidy", "may be split into round quantities"),
    ("free", "may be split into any quantities"),
]
_EITHER_OR = {
    "each_vendor": ("Vendors together or apart", "together", "vendor by vendor"),
    "each_item": ("Items together or apart", "together", "item by item"),
    "each_period": ("Periods together or apart", "together", "period by period"),
    "incumbents": ("Lines counted", "every order line", "only the incumbent's lines"),
    "if_used": ("When it holds", "always", "unless nothing is ordered"),
}


class MenuEntry(NamedTuple):
    """A usual rule on the menu."""

    key: str
    title: str
    example: str


def _example(key: str) -> str:
    rule = USUAL_RULES[key]
    if key == "any":
        return "On value, quantity or a number of vendors or items"
    is_apart = "{each_item}" in rule.sentence and "each" in rule.cells
    words = _EXAMPLES | {"items": "each item" if is_apart else "these items", "each_item": ""}
    for bound in BOUNDS:
        figure = rule.cells.get(bound)
        words[bound] = (
            "…" if not figure else f"{figure:.0%}" if "share" in rule.cells else f"{figure}"
        )
    return " ".join(rule.sentence.format_map(words).split())


def splitting_box(tables: Tables) -> Box:
    """Until the buyer chooses, it shows what is usual for the items as they now are."""
    top = tables.rows["tender"][0]
    chosen = text_of(top.get("splitting"), column_of("tender", "splitting")) or "free"
    if chosen == "usual":
        chosen = usual_splitting(tables.rows["items"])
    return Box(f"tender.{top['id']}.splitting", chosen, "Splitting", _SPLITTING, redraws=True)


class Rules:
    menu = tuple(MenuEntry(key, rule.title, _example(key)) for key, rule in USUAL_RULES.items())

    def __init__(self, tables: Tables, page_number: str | None) -> None:
        self.tables, self.rows = tables, tables.rows
        self.choices = Choices(tables)
        self.currency = str(self.rows["tender"][0].get("currency") or "")
        stated = [(table, row) for table in ("shares", "limits") for row in self.rows[table]]
        self.page = Paginator(stated, RULES_A_PAGE).get_page(page_number)

    @property
    def counts(self) -> list[Box]:
        top = self.rows["tender"][0]
        columns = (column_of("tender", key) for key in ("min_vendors", "max_vendors"))
        return [box_of(self.tables, "tender", top, c, top.get("name", "")) for c in columns]

    @property
    def on_vendors(self) -> Iterator[tuple[str, Box]]:
        """Each required or excluded vendor's name, with the choice between the two."""
        words = {"require": "must get an order", "exclude": "gets no order"}
        for vendor in self.rows["vendors"]:
            if not is_blank(vendor.get("rule")):
                name = vendor.get("name", "")
                box = box_of(self.tables, "vendors", vendor, column_of("vendors", "rule"), name)
                yield (
                    name,
                    replace(box, options=[(v, words.get(v, "")) for v, _ in box.options or []]),
                )

    @property
    def free_vendors(self) -> list[Row]:
        return [vendor for vendor in self.rows["vendors"] if is_blank(vendor.get("rule"))]

    @property
    def on_items(self) -> list[str]:
        """The rules that are columns of the items."""
        items = self.rows["items"]
        lots = len({item["lot"] for item in items if item.get("lot")})
        own = sum(bool(item.get("min_vendors") or item.get("max_vendors")) for item in items)
        lines = [f"Each lot goes whole to one vendor ({counted(lots, 'lot')})"] * bool(lots)
        return lines + [f"The number of vendors is limited for {counted(own, 'item')}"] * bool(own)

    @property
    def sentences(self) -> Iterator[Sentence]:
        for number, (table, row) in enumerate(self.page, self.page.start_index()):
            name = f"rule {number}"
            pieces = GAP.split(_SHARE if table == "shares" else self._sentence(row))
            parts = [
                self._gap(table, row, piece, name) if is_gap % 2 else piece.strip()
                for is_gap, piece in enumerate(pieces)
            ]
            yield Sentence(table, row["id"], name, [part for part in parts if part])

    def _sentence(self, limit: Row) -> str:
        is_timed = limit.get("periods") or "period" in labels_in(limit.get("each"))
        return usual_rule(limit).sentence + (IN_PERIODS if self.tables.periods or is_timed else "")

    def _gap(self, table: str, row: Row, gap: str, name: str) -> Box | str:
        def choice(key: str, label: str, text: str, options: Options | None) -> Box:
            return Box(f"{table}.{row['id']}.{key}", text, f"{label} of {name}", options, "", True)

        match table, gap:
            case _, "at_least" | "at_most":
                return self._bound(table, row, gap, name)
            case "shares", "vendors":
                text = f"{GROUP}{row['group']}" if row.get("group") else ""
                text = f"{NAME}{row['vendor']}" if row.get("vendor") else text
                options = including(
                    text, self.choices.groups("vendors") + self.choices.names("vendors")
                )
                return choice("vendors_chosen", "Vendors", text, options)
            case "shares", _:
                text = str(row.get("item") or "")
                items = [(value.removeprefix(NAME), words) for value, words in self.choices.items]
                options = including(text, [("", "all items"), *items])
                return choice("item", "Items", text, options if items else None)
            case _, "vendor":
                text, options = self.choices.scope(row, "vendors")[0], self.choices.names("vendors")
                return choice("vendors_chosen", "Vendor", text, including(text, options))
            case _, "vendors" | "items":
                return choice(f"{gap}_chosen", gap.title(), *self.choices.scope(row, gap))
            case _, "periods":
                text = str(row.get("periods") or "")
                options = [(join_labels([name]), name) for name in self.tables.periods]
                return choice(
                    gap, "Periods", text, including(text, [("", "all periods"), *options])
                )
            case _, "of":
                text = text_of(row.get("of"), column_of(table, "of"))
                options = [("value", "value"), ("quantity", "quantity")]
                options += [("vendors", "number of vendors"), ("items", "number of items")] * (
                    usual_rule(row) is USUAL_RULES["any"]
                )
                return choice("of", "Measure", text, including(text, options))
            case _, "share":
                if self._of(row) in COUNTS and not is_yes(row.get("share")):
                    return ""
                options = [("", "as an amount"), ("yes", "of what all vendors get")]
                return choice(gap, "Amount or share", "yes" * is_yes(row.get(gap)), options)
        label, no, yes = _EITHER_OR[gap]
        is_on = is_yes(row.get(gap)) or gap.removeprefix("each_") in labels_in(row.get("each"))
        return choice(gap, label, "yes" * is_on, [("", no), ("yes", yes)])

    def _of(self, row: Row) -> str:
        return text_of(row.get("of"), column_of("limits", "of"))

    def _bound(self, table: str, row: Row, key: str, name: str) -> Box:
        box = box_of(self.tables, table, row, column_of(table, key), name)
        if table == "shares" or is_yes(row.get("share")):
            return replace(box, text=box.text.rstrip("% "), css="fraction", percent=True, unit="%")
        if self._of(row) in COUNTS:
            return replace(box, css="fraction")
        return replace(box, unit=self.currency if self._of(row) == "value" else "")
