import json
from collections import Counter
from typing import Any

from solver.errors import InputError

MOST_VALUES = 3_000_000


def read_json(text: str, place: str, most: int = MOST_VALUES) -> Any:
    """Parse JSON, refusing a repeated key, whose first value would silently be lost."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            owner = found.get("name") or found.get("vendor")
            where = f"the entry {ascii(owner)[:80]}" if owner else "one object"
            raise InputError.at(place, f"the key {key!a} is given twice in {where}")
        return found

    if sum(map(text.count, "{[,")) > most:
        raise InputError.at(place, f"has more than the limit of {most:,} values")
    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        before, after = text[: error.pos].rstrip()[-1:], text[error.pos : error.pos + 1]
        cause = error.msg.removesuffix(" at").lower()
        if before == "," and after in ("]", "}"):
            cause = "remove the comma before the closing bracket"
        elif after in ("/", "#"):
            cause = "JSON has no comments"
        elif after in ("“", "”", "'"):
            cause = 'text needs straight double quotes (")'
        where = f"{place}, line {error.lineno}, column {error.colno}"
        raise InputError.at(where, f"not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError.at(place, "is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError.at(place, "holds a number with too many digits") from None
