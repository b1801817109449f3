"""What a post to the editor asks to be done to a draft."""

from django.http import QueryDict

from negotiation.forms.fields import Words
from negotiation.services.base import Refused
from solver.files import editing
from solver.files.directions import likely_sense
from solver.files.tables import Tables
from solver.problem.fields import LONGEST_DESCRIPTION
from solver.text.numbers import has_doubtful_point


def word(post: QueryDict, key: str, longest: int = 2000) -> str:
    return Words().to_python(post.get(key, "")[:longest])


def apply_edit(post: QueryDict, tables: Tables) -> None:
    table, row, name, sense = (word(post, key) for key in ("table", "row", "name", "sense"))
    match word(post, "do"):
        case "add":
            editing.add_row(tables, table)
        case "delete":
            editing.delete_row(tables, table, row)
        case "alternative":
            editing.add_alternative(tables, row, word(post, "item"))
        case "column":
            editing.open_column(tables, table, name)
        case "measure":
            editing.add_measure(tables, table, name)
        case "unmeasure":
            editing.delete_measure(tables, table, name)
        case "merge":
            editing.merge_vendors(tables, row, word(post, "into"))
        case "rule":
            editing.add_rule(tables, name)
        case "offer":
            editing.add_offer(tables, name, row)
        case "withdraw":
            editing.withdraw_offer(tables, name, row)
        case "require" | "exclude" as rule:
            editing.set_cell(tables, "vendors", row, "rule", rule)
        case "choose":
            editing.choose_names(tables, row, table, set(post.get("ids", "").split()))
        case "average":
            editing.add_objective(tables, name, "average", name, sense)
        case "fewer":
            editing.add_objective(tables, "Number of vendors", "vendors")
        case "points":
            editing.add_row(tables, "objectives", name="Points", kind="points")
        case "rating":
            editing.add_rating(tables)
        case "total":
            editing.add_row(tables, "objectives", name=name, kind="total", of=name, sense=sense)
        case "criterion":
            editing.add_criterion(tables, row, name, likely_sense(name) or "max")
        case "" if (address := word(post, "cell")).count(".") >= 2:
            table, row, key = address.split(".", 2)
            editing.set_cell(tables, table, row, key, _cell_text(post))
        case _:
            raise Refused("That is not something the editor can do.")


def _cell_text(post: QueryDict) -> str:
    """A box with a percent sign behind it holds a percentage, whether or not the sign is typed."""
    text = word(post, "text", LONGEST_DESCRIPTION + 1)  # One more, so that too long is said.
    if "point" in post and has_doubtful_point(text):
        text += "0"
    return f"{text.rstrip('% ')}%" if text and "percent" in post else text
