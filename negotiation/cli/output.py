import json
import re
from collections.abc import Sequence
from typing import Any

import click

from solver.award import Award, orders, settings
from solver.award.worth import savings, spend
from solver.problem import Problem, Tender
from solver.problem.sentences import bidder
from solver.text.numbers import figure


def print_json(data: Any) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def with_savings(problem: Problem, result: dict[str, Any], award: Award) -> dict[str, Any]:
    saved = savings(problem, award) if award and isinstance(problem, Tender) else None
    return result | {"savings": saved.amount} if saved else result


def print_notes(lines: Sequence[str]) -> None:
    for line in lines:
        click.echo(f"Note: {line}", err=True)


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str | float | None]]) -> None:
    numeric = [any(isinstance(row[c], float | int) for row in rows) for c in range(len(headings))]
    lines = [[_text(cell) for cell in row] for row in [headings, *rows]]
    widths = [max(len(line[c]) for line in lines) for c in range(len(headings))]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        click.echo("  ".join(t.rjust(w) if right else t.ljust(w) for t, w, right in cells).rstrip())
    click.echo()


def _text(cell: str | float | None) -> str:
    if isinstance(cell, str):
        return re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", cell)
    return "" if cell is None else figure(cell)


def print_award(problem: Problem, award: Award) -> None:
    if not isinstance(problem, Tender):
        print_table(["Variable", "Value"], list(settings(award).items()))
        return
    units = {item.name: item.unit for item in problem.items}
    rows = [
        (bidder(o.key), o.item, o.quantity, units[o.item], o.surplus or None) for o in orders(award)
    ]
    shown = 5 if any(order.surplus for order in orders(award)) else 4
    headings = ["Vendor", "Item", "Quantity", "Unit", "Of which surplus"]
    print_table(headings[:shown], [row[:shown] for row in rows])
    click.echo(f"Spend: {figure(spend(problem, award), 2)} {problem.currency}".rstrip())
    if saved := savings(problem, award):
        amount = f"{figure(saved.amount, 2)} {problem.currency}".rstrip()
        click.echo(f"Savings: {amount}{', on the items with a baseline' * saved.partial}")
