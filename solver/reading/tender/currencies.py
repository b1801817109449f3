"""Which currencies the prices are in, and what they are worth."""

from collections import Counter
from collections.abc import Iterable

from solver.files.tables import Tables
from solver.reading.lines.quoted import QuotedPrice
from solver.reading.notebook import Origin
from solver.reading.outcome import Question
from solver.reading.plan import Plan

SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "MXN", "SGD", "HKD", "ARS", "CLP", "COP", "TWD", "BRL"),
    "¥": ("CNY", "JPY"),
    "Rs": ("INR", "PKR", "LKR", "NPR"),
    "kr": ("SEK", "NOK", "DKK", "ISK"),
}


class Purse:
    """The tender's currency is the buyer's choice, or the tender's so far, or the commonest."""

    def __init__(self, amounts: Iterable[QuotedPrice], plan: Plan, tables: Tables) -> None:
        self.rates = {
            str(row.get("currency")): row["rate"]
            for row in tables.rows.get("rates", [])
            if isinstance(row.get("rate"), float | int)
        } | plan.rates
        chosen = plan.currency or str(tables.rows["tender"][0].get("currency") or "")
        counts: Counter[str] = Counter()
        self.places: dict[str, Origin] = {}
        for amount in (amount for amount in amounts if amount.currency):
            counts[amount.currency] += 1
            self.places.setdefault(amount.currency, amount.origin)
        self._codes = {sign: _code_for(sign, {*counts, chosen, *self.rates}) for sign in counts}
        self.used = list(dict.fromkeys(self._codes[sign] for sign, _ in counts.most_common()))
        unrated = [currency for currency in self.used if currency not in self.rates]
        self.currency = chosen or next(iter(unrated or self.used), "")

    def foreign(self, currency: str) -> str:
        """The code to store for an amount: none if it is in the tender's currency."""
        code = self._codes.get(currency, currency)
        return "" if code == self.currency else code

    def worth(self, currency: str) -> float:
        return self.rates.get(self.foreign(currency), 1)

    def question(self) -> Question | None:
        missing = [code for code in self.used if code != self.currency and code not in self.rates]
        if not missing:
            return None
        places = {
            self._codes[sign]: view.place(row, column)
            for sign, (view, row, column) in reversed(self.places.items())
        }
        own = places.get(self.currency, "the tender")
        text = (
            f"{places[missing[0]]} is in {missing[0]}, but {own} is in {self.currency}. "
            f"What is one {' and one '.join(missing)} worth in {self.currency}?"
        )
        return Question("rates", text, currencies=tuple(dict.fromkeys([self.currency, *self.used])))

    def store(self, tables: Tables) -> None:
        if self.currency:
            tables.rows["tender"][0]["currency"] = self.currency
        needed = {c: self.rates[c] for c in self.used if c != self.currency and c in self.rates}
        kept = [row for row in tables.rows.get("rates", []) if row.get("currency") not in needed]
        tables.rows["rates"] = kept + [{"currency": c, "rate": rate} for c, rate in needed.items()]


def _code_for(sign: str, present: set[str]) -> str:
    """A $ is the one dollar that the files or the buyer name, if there is just one."""
    codes = [code for code in SHARED_SIGNS.get(sign, ()) if code in present]
    return codes[0] if len(codes) == 1 else sign
