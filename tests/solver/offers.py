"""Tiny tenders with bids as quoted and conditional offers, enumerated without Parley's code.

An award here maps (vendor, item, label, package) to a quantity.
"""

import random
from itertools import combinations, product

TERMS = (
    *("labels", "quoted", "tooling", "free from", "value rebate", "item rebate", "packages"),
    *("item limit", "vendor limit", "lot", "currency", "capacity", "one vendor"),
)
DEMANDS = {"a": 2, "b": 3, "c": 1}


def tender_with(terms, seed):
    rng = random.Random(f"{terms} {seed}")
    items = [
        {"name": name, "demand": demand, "whole_units": True, "groups": ["g"] * (name != "c")}
        for name, demand in DEMANDS.items()
    ]
    vendors = [
        {"name": name, "fixed_cost": rng.choice([0, 3, 6]), "values": {"q": rng.randint(1, 9)}}
        for name in "ABC"
    ]
    pairs = rng.sample(list(product("ABC", DEMANDS)), 7)
    bids = [{"vendor": v, "item": i, "price": rng.randint(8, 13)} for v, i in pairs]
    data = {"format": 1, "name": "Offers", "items": items, "vendors": vendors, "bids": bids}
    data["rules"] = {"limits": []}
    data["objectives"] = [
        {"name": "spend", "kind": "spend"},
        {"name": "quality", "kind": "total", "of": "q", "sense": "max"},
    ]
    for term in TERMS:
        if term in terms:
            _add(term, data, rng)
    return data


def _add(term, data, rng):
    items, vendors, bids = data["items"], data["vendors"], data["bids"]
    some_items = rng.choice([{}, {"item_group": "g"}, {"items": ["b", "c"]}])
    match term:
        case "labels":
            for bid in rng.sample(bids, 2):
                other = {"label": "own brand", "price": bid["price"] - 2, "max_quantity": 1}
                bids.append(bid | other | {"values": {"q": rng.randint(1, 9)}})
        case "quoted":
            for bid in rng.sample(bids, 4):
                per, tax = rng.choice([1, 6, 0.5]), rng.choice([0, 25])
                bid |= {"per": per, "tax": tax, "price": bid["price"] * per}
                bid["discount"] = rng.choice([0, -25, 10])
        case "tooling":
            for bid in rng.sample(bids, 4):
                bid["fixed_cost"] = rng.randint(1, 6)
        case "free from":
            for vendor in rng.sample(vendors, 2):
                vendor |= {"fixed_cost": 8, "free_from": rng.choice([20, 33, 45])}
        case "value rebate" | "item rebate":
            of, starts = ("value", [20, 40]) if term == "value rebate" else ("items", [1, 2, 3])
            for vendor in rng.sample(vendors, 2):
                chosen = sorted(rng.sample(starts, rng.randint(1, 2)))
                steps = zip(chosen, (12, 25), strict=False)
                vendor.setdefault("rebates", []).extend(
                    {"from": start, "percent": percent, "of": of} | some_items
                    for start, percent in steps
                )
        case "packages":
            data["packages"] = []
            for number in range(4):
                names = rng.sample(list(DEMANDS), rng.randint(1, 3))
                price = sum(DEMANDS[name] for name in names) * rng.randint(7, 11)
                package = {"vendor": rng.choice("AB"), "label": f"p{number}", "price": price}
                data["packages"].append(package | {"items": names})
            vendors[0]["max_packages"] = rng.choice([0, 1, 1, None])
        case "item limit" | "vendor limit":
            limit = {"of": term.split()[0] + "s", "if_used": rng.random() < 0.4} | some_items
            limit |= rng.choice([{"at_most": 1}, {"at_most": 2}, {"at_least": 2}])
            if term == "item limit":
                limit |= rng.choice(
                    [{"each": ["vendor"], "vendors": ["A", "B"]}, {"vendors": ["A"]}]
                )
            else:
                limit["each"] = rng.choice([[], ["item"]])
            data["rules"]["limits"].append(limit)
        case "lot":
            for item in rng.sample(items, 2):
                item["lot"] = "L"
        case "currency":
            data |= {"currency": "EUR", "rates": {"GBP": 1.25}}
            rng.choice(vendors)["currency"] = "GBP"
        case "capacity":
            rng.choice(vendors)["capacity"] = rng.choice([2, 4])
        case "one vendor":
            rng.choice(items)["max_vendors"] = 1


class Oracle:
    def __init__(self, data):
        self.data = data
        self.items = {item["name"]: item for item in data["items"]}
        self.vendors = {vendor["name"]: vendor for vendor in data["vendors"]}
        self.bids = {(b["vendor"], b["item"], b.get("label", ""), ""): b for b in data["bids"]}
        self.packages = {(p["vendor"], p["label"]): p for p in data.get("packages", [])}

    def awards(self):
        """Every way of covering the demand with whole packages and single bids, lawful or not."""
        for count in range(4):
            for chosen in combinations(self.packages.values(), count):
                covered = [name for package in chosen for name in package["items"]]
                if len(covered) == len(set(covered)):
                    lines = {
                        (p["vendor"], name, "", p["label"]): DEMANDS[name]
                        for p in chosen
                        for name in p["items"]
                    }
                    rest = [self._splits(name) for name in DEMANDS if name not in covered]
                    for parts in product(*rest):
                        yield lines | {key: q for part in parts for key, q in part.items()}

    def _splits(self, item):
        keys = [key for key in self.bids if key[1] == item]
        return [
            {key: q for key, q in zip(keys, amounts, strict=True) if q}
            for amounts in product(range(DEMANDS[item] + 1), repeat=len(keys))
            if sum(amounts) == DEMANDS[item]
        ]

    def _chosen(self, entry):
        if "item_group" in entry:
            return [name for name, item in self.items.items() if "g" in item["groups"]]
        return entry.get("items", list(self.items))

    def _lot(self, item):
        return self.items[item].get("lot", item)

    def owed(self, x, name):
        """In the vendor's currency first, as its own clerk would."""
        vendor = self.vendors[name]
        singles = {key: q for key, q in x.items() if key[0] == name and not key[3]}
        labels = {key[3] for key in x if key[0] == name and key[3]}
        if not singles and not labels:
            return 0
        goods = {}
        for key, q in singles.items():
            bid = self.bids[key]
            price = bid["price"] / bid.get("per", 1) / (1 + bid.get("tax", 0) / 100)
            goods[key] = q * price * (1 - bid.get("discount", 0) / 100)
        total = sum(goods.values()) + sum(self.packages[name, p]["price"] for p in labels)
        if total < vendor.get("free_from", 1e9) - 1e-9:
            total += vendor["fixed_cost"]
        total += sum(self.bids[key].get("fixed_cost", 0) for key in singles)
        best = {}
        for rebate in vendor.get("rebates", []):
            names = self._chosen(rebate)
            value = sum(worth for key, worth in goods.items() if key[1] in names)
            short = [
                i for i in names if sum(q for k, q in singles.items() if k[1] == i) < DEMANDS[i]
            ]
            whole = len(set(map(self._lot, names)) - set(map(self._lot, short)))
            if (value if rebate["of"] == "value" else whole) >= rebate["from"] - 1e-9:
                ladder = rebate["of"], tuple(names)
                best[ladder] = max(best.get(ladder, 0), value * rebate["percent"] / 100)
        return (total - sum(best.values())) * (1.25 if "currency" in vendor else 1)

    def spend(self, x):
        return sum(self.owed(x, name) for name in self.vendors)

    def is_lawful(self, x):
        checks = [q <= self.bids[key].get("max_quantity", q) for key, q in x.items() if not key[3]]
        for name, vendor in self.vendors.items():
            own = {key: q for key, q in x.items() if key[0] == name}
            most = vendor.get("max_packages")
            checks.append(sum(own.values()) <= vendor.get("capacity", 99))
            checks.append(most is None or len({key[3] for key in own if key[3]}) <= most)
        for name, item in self.items.items():
            checks.append(len({k[0] for k in x if k[1] == name}) <= item.get("max_vendors", 9))
        checks.append(len({key[0] for key in x if self._lot(key[1]) == "L"}) <= 1)
        return all(checks) and all(self._keeps(limit, x) for limit in self.data["rules"]["limits"])

    def _keeps(self, limit, x):
        vendors, items = limit.get("vendors", "ABC"), self._chosen(limit)
        vendor_sets = [[v] for v in vendors] if "vendor" in limit.get("each", []) else [vendors]
        item_sets = [[i] for i in items] if "item" in limit.get("each", []) else [items]
        for who, what in product(vendor_sets, item_sets):
            lines = [key for key in x if key[0] in who and key[1] in what]
            count = len({self._lot(k[1]) if limit["of"] == "items" else k[0] for k in lines})
            least = 0 if limit["if_used"] and not lines else limit.get("at_least", 0)
            if not least <= count <= limit.get("at_most", count):
                return False
        return True
