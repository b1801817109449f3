"""The rows for the vendors' conditional offers and packages. r is one of an offer's thresholds."""

from collections import defaultdict

from solver.model.layout import ColumnTag, Role
from solver.model.rows import Defining, Rows, at_least, at_most, exactly, joined, times
from solver.model.variables import Contender, OpenOffer, Supplier, Variables
from solver.problem import PackageLine
from solver.problem.offers import bundles_in


def conditional_offers(m: Variables) -> Rows:
    """Σ_r w_r ≤ y_v,  Σ_r g_r ≤ the goods that count,  and the condition of each r"""
    for supplier in m.suppliers.values():
        for o in supplier.open_offers:
            yield from _on_value(o) if o.offer.of == "value" else _on_items(m, supplier, o)
            goods = joined(contender.goods for contender in o.contenders)
            reached = [(w, 1.0) for w in o.reached]
            yield f"one_rebate_{o.label}", at_most([*reached, (supplier.used, -1)])
            yield f"rebated_{o.label}", at_least(goods + [(g, -1) for g in o.goods])


def _on_value(o: OpenOffer) -> Rows:
    """from_r w_r ≤ g_r ≤ top_r w_r

    top_r is where the next threshold starts, or the most that the goods can be worth.
    """
    most, starts = o.goods[0].upBound, [threshold.start for threshold in o.offer.thresholds]
    tops = [min(start, most) for start in starts[1:]] + [most]
    for r, (g, w) in enumerate(zip(o.goods, o.reached, strict=True)):
        yield f"rebate_from_{o.label}_r{r}", at_least([(g, 1), (w, -starts[r])])
        yield f"rebate_top_{o.label}_r{r}", at_most([(g, 1), (w, -tops[r])])


def _on_items(m: Variables, supplier: Supplier, o: OpenOffer) -> Rows:
    """Σ_r from_r w_r ≤ the number of items and lots won whole,  g_r ≤ most · w_r"""
    won = yield from _won_whole(m, supplier, o)
    needed = [(w, -t.start) for w, t in zip(o.reached, o.offer.thresholds, strict=True)]
    yield f"rebate_items_{o.label}", at_least(won + needed)
    for r, (g, w) in enumerate(zip(o.goods, o.reached, strict=True)):
        yield f"rebate_top_{o.label}_r{r}", at_most([(g, 1), (w, -g.upBound)])


def _won_whole(m: Variables, supplier: Supplier, o: OpenOffer) -> Defining:
    """Σ_j h_j  with  h_j ≤ Σ_{b for i} n_b / demand_i  for each item i of the lot or item j"""
    own = defaultdict(list)
    for contender in o.contenders:
        own[contender.bid.item].append(contender)
    won = []
    for number, bundle in enumerate(bundles_in(m.tender, o.offer), 1):
        if not all(own[item.name] for item in bundle):
            continue
        if len(bundle) == 1 and bundle[0].name in m.sole:
            won += joined(contender.used for contender in own[bundle[0].name])
            continue
        tag = ColumnTag(Role.OTHER, supplier.number, m.item_numbers[bundle[0].name])
        whole = m.switch(f"h_{o.label}_{number}", tag)
        won.append((whole, 1))
        for place, item in enumerate(bundle, 1):
            needed = joined(contender.needed for contender in own[item.name])
            yield f"whole_{o.label}_{number}_{place}", at_least([*needed, (whole, -item.demand)])
    return won


def packages(m: Variables) -> Rows:
    """u_b is the same for all the lines of a package p,  and Σ_{p of v} u_p ≤ max_packages_v y_v"""
    for supplier in m.suppliers.values() if m.tender.packages else ():
        lines_of: dict[str, list[Contender]] = defaultdict(list)
        for contender in supplier.contenders:
            if contender.bid.package:
                lines_of[contender.bid.package].append(contender)
        for first, *others in lines_of.values():
            assert isinstance(first.bid, PackageLine)
            if 1 + len(others) < len(first.bid.part_of.items):
                yield f"incomplete_{first.label}", at_most(first.used)
            for line in others:
                yield f"package_{line.label}", exactly(line.used + times(-1, first.used))
        most = supplier.vendor.max_packages
        if most is not None and most < len(lines_of):
            taken = joined(lines[0].used for lines in lines_of.values())
            yield f"packages_{supplier.label}", at_most([*taken, (supplier.used, -most)])


def packaged_items(m: Variables) -> Rows:
    """Σ_{single b for i} x_b ≤ most_i (1 − Σ_{p with i} u_p):  no surplus beside a package"""
    for number, item in enumerate(m.tender.net.items if m.tender.packages else (), 1):
        if item.surplus and item.name not in m.sole:
            terms = joined(
                times(item.most, b.used) if b.bid.package else b.quantity
                for b in m.by_item[item.name]
            )
            yield f"packaged_i{number}", at_most(terms, item.most)
