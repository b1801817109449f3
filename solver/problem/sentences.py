"""Rules as a buyer would say them."""

from solver.problem.periods import PlannedLimit
from solver.problem.tender import BidKey, Limit, Share
from solver.text.numbers import figure
from solver.text.words import quoted


def bidder(key: BidKey) -> str:
    """The vendor, with whatever tells this line apart from its others for the item."""
    if len(key) == 2:
        return key[0]
    vendor, _, label, package, *period = key
    return (
        f"{vendor} ({', '.join(filter(None, [label, package and f'package {package}', *period]))})"
    )


def limit_words(limit: Limit, currency: str = "") -> str:
    words = _over_all_periods(limit, currency)
    if not (isinstance(limit, PlannedLimit) and limit.is_by_period):
        return words
    if "period" not in limit.each:
        return f"{words}, in {quoted(limit.periods)}"
    return f"{words}, in each {f'of {quoted(limit.periods)}' if limit.periods else 'period'}"


def _over_all_periods(limit: Limit, currency: str) -> str:
    if limit.of == "vendors":
        return _count_words(limit)
    if limit.of == "items":
        return _item_count_words(limit)
    what = f"the {limit.of} of {_items(limit)}" if limit.share else _items(limit)
    anyone = "vendor" in limit.each and not (
        limit.vendors or limit.vendor_group or limit.incumbents
    )
    if anyone and limit.at_least is None and limit.at_most is not None:
        return f"No vendor gets more than {amount_words(limit, limit.at_most, currency)} of {what}"
    otherwise = ", or nothing" if limit.if_used and limit.at_least else ""
    return f"{_vendors_get(limit)} {_bounds(limit, currency)} of {what}{otherwise}"


def share_words(share: Share) -> str:
    limit = Limit(of="quantity", share=True, at_least=share.at_least, at_most=share.at_most)
    who = f"“{share.vendor}”" if share.vendor else f"The group “{share.group}”"
    what = f"“{share.item}”" if share.item else "all quantity"
    return f"{who} supplies {_bounds(limit)} of {what}"


def amount_words(limit: Limit, amount: float, currency: str = "") -> str:
    """A bound of this limit, or the figure that is held against it."""
    if limit.share:
        return f"{figure(round(100 * amount, 4))}%"
    return f"{figure(amount)} {currency if limit.of == 'value' else ''}".rstrip()


def _bounds(limit: Limit, currency: str = "") -> str:
    if limit.at_least is not None and limit.at_least == limit.at_most:
        return f"exactly {amount_words(limit, limit.at_least, currency)}"
    bounds = (("at least", limit.at_least), ("at most", limit.at_most))
    return " and ".join(
        f"{word} {amount_words(limit, bound, currency)}"
        for word, bound in bounds
        if bound is not None
    )


def _count_words(limit: Limit) -> str:
    last = limit.at_least if limit.at_most is None else limit.at_most
    noun = "incumbent" if limit.incumbents else "vendor"
    parts = [_bounds(limit).capitalize(), noun if last == 1 else f"{noun}s"]
    if limit.vendors:
        parts.append(f"among {quoted(limit.vendors)}")
    if limit.vendor_group:
        parts.append(f"of the group “{limit.vendor_group}”")
    if limit.items or limit.item_group or "item" in limit.each:
        parts.append(f"for {_items(limit)}")
    apart = ", counting each vendor apart" if "vendor" in limit.each else ""
    return " ".join(parts) + apart + (", or none" if limit.if_used and limit.at_least else "")


def _item_count_words(limit: Limit) -> str:
    last = limit.at_least if limit.at_most is None else limit.at_most
    noun = "item or lot" if last == 1 else "items or lots"
    is_narrowed = limit.items or limit.item_group or "item" in limit.each
    among = f" of {_items(limit)}" if is_narrowed else ""
    otherwise = ", or nothing" if limit.if_used and limit.at_least else ""
    return f"{_vendors_get(limit)} {_bounds(limit)} {noun}{among}{otherwise}"


def _vendors_get(limit: Limit) -> str:
    each, names = "vendor" in limit.each, quoted(limit.vendors)
    group = f" of the group “{limit.vendor_group}”" if limit.vendor_group else ""
    if limit.incumbents:
        among = f" among {names}" if names else ""
        if each or "item" in limit.each:
            return f"{'Each' if each else 'The'} incumbent{among}{group} keeps"
        return f"The incumbents{among}{group} keep"
    if len(limit.vendors) == 1:
        return f"{names}{group} gets"
    if limit.vendors:
        return f"Each of {names}{group} gets" if each else f"{names}{group} together get"
    return f"Each vendor{group} gets" if each else f"The vendors{group} together get"


def _items(limit: Limit) -> str:
    each = "item" in limit.each
    group = f" in “{limit.item_group}”" if limit.item_group else ""
    if limit.items:
        return ("each of " if each and len(limit.items) > 1 else "") + quoted(limit.items) + group
    return f"each item{group}" if each else f"the items{group}" if group else "all items"
