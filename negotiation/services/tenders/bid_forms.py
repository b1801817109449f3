"""Whom a draft asks for prices."""

from negotiation.models import Account, Draft
from negotiation.services.tenders import drafts
from solver.files.tables import Tables
from solver.text.names import vendor_key


def invite(actor: Account, draft: Draft, names: list[str]) -> Draft:
    """Adds the vendors that the draft does not have yet."""

    def add(tables: Tables) -> None:
        rows = tables.rows["vendors"]
        for name in names:
            if all(vendor_key(name) != vendor_key(str(row.get("name") or "")) for row in rows):
                rows.append({"name": name})

    return drafts.change(actor, draft.pk, add)
