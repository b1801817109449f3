"""A file for each vendor, packed together."""

import io
import unicodedata
import zipfile
from datetime import datetime

from negotiation.reports.blocks import Letter, day
from negotiation.reports.vendors.letters import addressees
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.writers.word import write_docx


def _file_name(name: str) -> str:
    """Letters and digits only, with the marks without which Thai or Hindi cannot be read."""
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in name.lower())
    return "-".join(kept[:50].split())


def write_letters(purchase: Purchase, sender: str, agreed_at: datetime) -> bytes:
    """A ZIP. The numbers keep apart two vendors whose names give the same file name."""
    everyone = addressees(purchase)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for number, to in enumerate(everyone, 1):
            address = [to.vendor.name, *[f"Vendor number {to.vendor.code}"] * bool(to.vendor.code)]
            letter = Letter(address, day(agreed_at), to.subject, list(to.body()), sender)
            parts = [
                str(number).zfill(len(str(len(everyone)))),
                "award" if to.lines else "regret",
                _file_name(to.vendor.name),
            ]
            archive.writestr("-".join(filter(None, parts)) + ".docx", write_docx(letter))
    return buffer.getvalue()
