"""From flat tables to a tender, with every fault traced to its cell."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from solver.errors import Fault, InputError
from solver.files.entries import column_in, read_cell
from solver.files.tables import COLUMNS, PRICE_KEYS, STOCK_KEYS, VALUE, Row, Tables, is_blank
from solver.files.usual_rules import usual_splitting
from solver.problem import FORMAT, Tender
from solver.problem.causes import Cause
from solver.problem.consistency import title
from solver.problem.parsing import parse_problem

Path = tuple[str | int, ...]
Origins = dict[Path, tuple[str, int]]
"""The table and the row of each entry that the problem file holds inside another."""
_LISTS = ("items", "vendors", "bids", "packages", "objectives", "marks", "sources")
_NUMBERS = [c.key for columns in COLUMNS.values() for c in columns if c.kind == "number"]
_STAND_INS = dict.fromkeys(_NUMBERS) | {
    "demand": 1,
    "price": 0,
    "weight": 1,
    "from": 0,
    "mark": 0,
    "percent": 0,
}


class CellFault(NamedTuple):
    table: str
    row: int | None
    key: str | None
    fault: Fault


@dataclass(frozen=True)
class Assembly:
    tender: Tender | None
    faults: list[CellFault]


def assemble(tables: Tables, thorough: bool = False) -> Assembly:
    """`thorough` looks for faults between the rows even while single cells have theirs."""
    faults: list[CellFault] = []
    entries = {table: _entries(tables, table, faults) for table in COLUMNS}
    origins = _nest_criteria(entries, faults) | _nest_rebates(entries, faults)
    data = _problem_file(entries, _rates(tables.rows["rates"], entries["rates"], faults))
    tender, found = _parsed(data)
    unread = {fault[:3] for fault in faults}
    traced = (_trace(fault, origins, entries["rates"]) for fault in found)
    faults += [fault for fault in traced if fault[:3] not in unread]
    if thorough and _stand_in(data, found):
        faulty_rows = {fault[:2] for fault in faults}
        traced = (_trace(fault, origins, entries["rates"]) for fault in _parsed(data)[1])
        faults += [fault for fault in traced if fault[:2] not in faulty_rows]
    return Assembly(None if faults else tender, faults)


def _problem_file(entries: dict[str, list[Row]], rates: dict[str, float]) -> Row:
    top = entries["tender"][0] if entries["tender"] else {}
    for item in entries["items"]:
        _nest_stock(item, len(top.get("periods", [])))
    rules = {key: top.pop(key, None) for key in ("min_vendors", "max_vendors", "splitting")}
    if rules["splitting"] == "usual":
        rules["splitting"] = usual_splitting(entries["items"])
    for vendor in entries["vendors"]:
        if (rule := vendor.pop("rule", None)) and "name" in vendor:
            rules.setdefault(rule, []).append(vendor["name"])
    for objective in entries["objectives"]:
        price = {key: objective.pop(key) for key in PRICE_KEYS if key in objective}
        if price or "price" in objective:
            objective["price"] = price | {"weight": objective.get("price")}
    rules |= {table: entries[table] for table in ("shares", "limits")}
    lists = {table: entries[table] for table in _LISTS}
    return {"format": FORMAT, **top, "rules": rules, "rates": rates, **lists}


def _nest_stock(item: Row, periods: int) -> None:
    """Any figure about stock makes an item stocked, and a single demand is that of every period."""
    stock = {key: item.pop(key) for key in STOCK_KEYS if key in item}
    if item.pop("stock", False) or stock:
        item["stock"] = stock
    if periods and isinstance(item.get("demand"), int | float):
        item["demand"] = [item["demand"]] * periods


def _parsed(data: Row) -> tuple[Tender | None, list[Fault]]:
    try:
        tender = parse_problem(data)
    except InputError as error:
        return None, error.faults
    assert isinstance(tender, Tender)
    return tender, []


def _stand_in(data: Row, faults: list[Fault]) -> bool:
    """Blank each faulty number, or put a harmless one in its place. Says whether there was any."""
    changed = False
    for *path, key in (fault.path for fault in faults if fault.path):
        if key in _STAND_INS:
            with suppress(LookupError, TypeError):
                entry: Any = data
                for step in path:
                    entry = entry[step]
                entry[key], changed = _STAND_INS[str(key)], True
    return changed


def _entries(tables: Tables, table: str, faults: list[CellFault]) -> list[Row]:
    entries, used = [], set().union(*tables.rows[table])
    columns = [column for column in tables.columns(table) if column.key in used]
    for index, row in enumerate(tables.rows[table]):
        entry: Row = {}
        for column in columns:
            if column.key not in row or is_blank(row[column.key]):
                continue
            try:
                value = read_cell(row[column.key], column_in(row, column))
            except ValueError as error:
                fault = Fault(
                    f"{title(table, index, row)}, {column.title}",
                    Cause.UNREADABLE(error=str(error)),
                )
                faults.append(CellFault(table, index, column.key, fault))
                continue
            if column.key.startswith(VALUE):
                entry.setdefault("values", {})[column.title] = value
            else:
                entry[column.key] = value
        entries.append(entry)
    return entries


def _rates(rows: list[Row], entries: list[Row], faults: list[CellFault]) -> dict[str, float]:
    """A currency whose rate is missing stands at 1 here, so that it has one fault, at its rate."""
    rates = {}
    for index, (row, entry) in enumerate(zip(rows, entries, strict=True)):
        code, key, cause = entry.get("currency"), "currency", ""
        if not code:
            cause = Cause.NO_CURRENCY() if "rate" in entry else ""
        elif code in rates:
            cause = Cause.REPEATED()
        else:
            rates[code] = entry.get("rate", 1)
            key, cause = "rate", Cause.MISSING() if is_blank(row.get("rate")) else ""
        if cause:
            place = f"rate for “{code}”" if code else f"rate {index + 1}"
            faults.append(CellFault("rates", index, key, Fault(place, cause)))
    return rates


def _nest_criteria(entries: dict[str, list[Row]], faults: list[CellFault]) -> Origins:
    """Hang each criterion under the last one of the level above."""
    branches: dict[Any, list[tuple[Path, Row]]] = {
        objective.get("name"): [(("objectives", index), objective)]
        for index, objective in enumerate(entries["objectives"])
    }
    origins = {}
    for index, criterion in enumerate(entries["criteria"]):
        branch, level = branches.get(criterion.pop("objective", "")), criterion.pop("level", 1)
        if branch is None or level not in range(1, len(branch) + 1):
            key = "objective" if branch is None else "level"
            cause = Cause.NO_OBJECTIVE() if branch is None else Cause.NO_GROUP_ABOVE()
            fault = Fault(title("criteria", index, criterion), cause)
            faults.append(CellFault("criteria", index, key, fault))
            continue
        del branch[int(level) :]
        path, parent = branch[-1]
        siblings = parent.setdefault("criteria", [])
        branch.append(((*path, "criteria", len(siblings)), criterion))
        siblings.append(criterion)
        origins[branch[-1][0]] = ("criteria", index)
    return origins


def _nest_rebates(entries: dict[str, list[Row]], faults: list[CellFault]) -> Origins:
    """Add each row of the rebates to those in its vendor's own column."""
    positions = {vendor.get("name"): index for index, vendor in enumerate(entries["vendors"])}
    origins: Origins = {}
    for index, rebate in enumerate(entries["rebates"]):
        name = rebate.pop("vendor", None)
        if name is None or name not in positions:
            unknown = Cause.UNKNOWN_NAME(noun="vendor", name=name, hint="")
            fault = Fault(title("rebates", index, rebate), unknown if name else Cause.NO_VENDOR())
            faults.append(CellFault("rebates", index, "vendor", fault))
            continue
        siblings = entries["vendors"][positions[name]].setdefault("rebates", [])
        origins["vendors", positions[name], "rebates", len(siblings)] = ("rebates", index)
        siblings.append(rebate)
    return origins


def _trace(fault: Fault, origins: Origins, rates: list[Row]) -> CellFault:
    path = fault.path
    for length in range(len(path), 3, -1):
        if path[:length] in origins:
            path = (*origins[path[:length]], *path[length:])
            break
    match path:
        case ("rules", "shares" | "limits" as table, int(row), *rest):
            pass
        case ("objectives" as table, int(row), "price", *rest) if set(rest) & set(PRICE_KEYS):
            pass
        case ("items" as table, int(row), "stock", *rest) if rest:
            pass
        case (str(table), int(row), *rest):
            pass
        case ("rates", code, *rest):
            at = next((n for n, rate in enumerate(rates) if rate.get("currency") == code), None)
            return CellFault("rates", at, "currency" if rest else "rate", fault)
        case (str(table),) if table in COLUMNS:
            if fault.code is Cause.EMPTY:
                fault = Fault(table, Cause.NO_ROWS())
            return CellFault(table, None, None, fault)
        case _:
            table, row, rest = "tender", 0, list(path[-1:])
    key = f"{VALUE}{rest[1]}" if rest[:1] == ["values"] and rest[1:] else rest[0] if rest else None
    return CellFault(table, row, (key and str(key)) or None, fault)
