"""Each vendor's letter and order as files, by themselves or packed together."""

import io
import unicodedata
import zipfile
from collections.abc import Callable
from typing import NamedTuple

from negotiation.reports.blocks import Letter
from negotiation.reports.vendors.letters import Addressee, Dispatch
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.vendors.scored import addressees
from negotiation.reports.writers.pdf import write_letter_pdfs
from negotiation.reports.writers.spreadsheets import XLSX, write_order_xlsx
from negotiation.reports.writers.word import DOCX, write_docx


class VendorFile(NamedTuple):
    title: str
    name: str
    media_type: str
    is_order: bool
    write: Callable[[list[Letter]], list[bytes]]
    """Many at once, since starting the typesetter takes longer than a letter."""

    def document(self, to: Addressee, dispatch: Dispatch) -> Letter:
        return to.order(dispatch) if self.is_order else to.letter(dispatch)

    def is_for(self, to: Addressee) -> bool:
        return to.bill is not None or not self.is_order


def _each(write: Callable[[Letter], bytes]) -> Callable[[list[Letter]], list[bytes]]:
    return lambda letters: [write(letter) for letter in letters]


_PDF = "application/pdf"
VENDOR_FILES = {
    "letter-pdf": VendorFile("Letter (PDF)", "letter.pdf", _PDF, False, write_letter_pdfs),
    "letter-docx": VendorFile("Letter (Word)", "letter.docx", DOCX, False, _each(write_docx)),
    "order-pdf": VendorFile("Order (PDF)", "order.pdf", _PDF, True, write_letter_pdfs),
    "order-xlsx": VendorFile("Order (Excel)", "order.xlsx", XLSX, True, _each(write_order_xlsx)),
}


def _file_name(name: str) -> str:
    """Letters and digits only, with the marks without which Thai or Hindi cannot be read."""
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in name.lower())
    return "-".join(kept[:50].split())


def _named(purchase: Purchase) -> dict[str, Addressee]:
    """The numbers keep apart two vendors whose names give the same file name."""
    everyone, found = addressees(purchase), {}
    for number, to in enumerate(everyone, 1):
        padded = str(number).zfill(len(str(len(everyone))))
        parts = [padded, "award" if to.bill else "regret", _file_name(to.vendor.name)]
        found["-".join(filter(None, parts))] = to
    return found


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name in sorted(files):
            archive.writestr(name, files[name])
    return buffer.getvalue()


def write_word_letters(purchase: Purchase, dispatch: Dispatch) -> bytes:
    everyone = _named(purchase).items()
    return _zipped({f"{name}.docx": write_docx(to.letter(dispatch)) for name, to in everyone})


def write_vendor_files(purchase: Purchase, dispatch: Dispatch) -> bytes:
    """A folder for each vendor, so that nobody is sent another's file by a slip."""
    files, everyone = {}, _named(purchase)
    for kind in VENDOR_FILES.values():
        chosen = {folder: to for folder, to in everyone.items() if kind.is_for(to)}
        contents = kind.write([kind.document(to, dispatch) for to in chosen.values()])
        for (folder, to), content in zip(chosen.items(), contents, strict=True):
            name = "-".join(filter(None, [_file_name(to.vendor.name), kind.name]))
            files[f"{folder}/{name}"] = content
    return _zipped(files)
