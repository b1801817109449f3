"""Filling in the layouts of tests/cases/layouts.txt."""

import re

from tests.solver.files.saving import as_csv
from tests.support import CASES

COMPANIES = dict(zip("ABC", ["Harrow Civil Ltd", "Pellam Paving", "Tindergate, Inc."], strict=True))
BARE = dict(zip("ABC", ["Harrow", "Pellam", "Tindergate"], strict=True))
ITEMS = ["Site fencing", "Gravel sub-base", "Kerb stones", "Road signs", "Traffic control"]
UNITS, QUANTITIES = ["m", "t", "each", "each", "LS"], [400, 250, 120, 8, 1]
PRICES = {
    "A": [12.5, 31, 18.2, 140, 5200],
    "B": [11.8, 33.5, 17.9, 155, 4100],
    "C": [13.1, 29.75, 19.4, 149.5, 6350],
}
TOTALS = {key: sum(map(float.__mul__, map(float, row), QUANTITIES)) for key, row in PRICES.items()}
_BY_ITEM = list(zip(*PRICES.values(), strict=True))
_COLUMNS = PRICES | {
    "E": [11, 30, 17, 150, 5000],
    "M": [round(sum(prices) / 3, 2) for prices in _BY_ITEM],
    "L": [min(prices) for prices in _BY_ITEM],
}
LAYOUTS = dict(
    layout.split("\n", 1)
    for layout in (CASES / "layouts.txt").read_text(encoding="utf-8").split("\n== ")[1:]
)


def _of_item(n):
    values = {"n": n + 1, "item": ITEMS[n], "unit": UNITS[n], "qty": QUANTITIES[n]}
    values |= {"code": f"2{n}4-0{n}1", "vL": COMPANIES[min(PRICES, key=lambda v: PRICES[v][n])]}
    for key, prices in _COLUMNS.items():
        values |= {f"p{key}": f"{prices[n]:.2f}", f"e{key}": f"{prices[n] * QUANTITIES[n]:.2f}"}
        price, amount = prices[n], prices[n] * QUANTITIES[n]
        others = {"l": price / 0.8, "w": price * 1.2, "y": amount * 1.2, "z": amount * 0.2}
        values |= {f"{way}{key}": f"{round(figure, 4):.10g}" for way, figure in others.items()}
    return values


def _of_bid(n, k):
    key, item = "ABC"[k], _of_item(n)
    price, amount = item[f"p{key}"], item[f"e{key}"]
    values = {"v": COMPANIES[key], "w": BARE[key], "k": k + 1, "r": 3 * n + k + 1, "t": TOTALS[key]}
    derived = {"h": f"{100 * float(price):.2f}", "g": f"{1.2 * float(amount):.2f}"}
    derived |= {"l": item[f"l{key}"], "z": item[f"z{key}"]}
    return item | values | derived | {"p": price, "e": amount}


def _overall():
    values = COMPANIES | {key.lower(): name for key, name in BARE.items()}
    for key, prices in _COLUMNS.items():
        total = sum(price * quantity for price, quantity in zip(prices, QUANTITIES, strict=True))
        values |= {
            f"{way}{key}": f"{total * f:.2f}" for way, f in (("t", 1), ("x", 0.2), ("g", 1.2))
        }
    numbered = {f"{key}{n + 1}": value for n in range(5) for key, value in _of_item(n).items()}
    return values | numbered | {"tS": sum(TOTALS.values())}


def rows_of(text):
    lines = []
    for line in text.rstrip("\n").split("\n"):
        each = [_of_item(n) for n in range(5)] if line.startswith("*") else [{}]
        if line.startswith("**"):
            each = [_of_bid(n, k) for n in range(5) for k in range(3)]
        for values in each:
            lines += line.lstrip("*").format_map(_overall() | values).split("\\n")
    return [line.split("|") for line in lines]


def files_of(name, save=as_csv):
    first, *more = re.split(r"^-- (.*)\n", LAYOUTS[name], flags=re.MULTILINE)
    named = [("1.csv", first), *zip(more[::2], more[1::2], strict=True)]
    return [
        (save(rows_of(text.replace("§", key))), filename.replace("§", key))
        for filename, text in named
        for key in ("ABC" if "§" in filename else "A")
        if text
    ]
