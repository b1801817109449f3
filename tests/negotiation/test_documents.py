"""Documents and bid forms, through HTTP."""

import io

import openpyxl
import pytest

from negotiation.models import Draft
from negotiation.services.tenders import drafts
from tests.negotiation.table import words
from tests.negotiation.test_upload import Page
from tests.solver.reading.documents.test_opening import archive, mail, pdf, word

pytestmark = pytest.mark.django_db


def test_the_files_in_a_mail_are_shown_and_a_typed_figure_can_be_taken_back():
    inner = archive(b_docx=word("Brit Tools Ltd"))
    page = Page({"offer.eml": mail("jo@acme.example", a_pdf=pdf("Acme Ltd"), more_zip=inner)})
    assert "4 bids from 2 vendors" in page.text and "more.zip/b.docx" in page.text
    assert "Page 1 of 1" in page.text

    cell = {"do": "type", "sheet": 0, "row": 3, "column": 2}
    assert "2.4 was typed in place of “2.50”" in page.send(value="2,40", **cell)
    page.send(value="cheap", **cell)
    assert "is not a number" in page.response.text
    assert "was typed" not in page.send(value="", **cell)
    assert page.prices()["Acme Ltd", "Bolt"] == 2.5


def test_a_form_needs_quantities_and_is_only_for_the_drafts_vendors():
    page = Page({"needs.csv": b"Item,Quantity\nBolt,100\n"})
    page.send(then="edit")
    buyer, draft = page.buyer, Draft.objects.get()
    address = f"/drafts/{draft.pk}/forms/"
    for name in ("Acme Ltd", "ACME Ltd."):
        buyer.post(address, {"vendor": name})
    assert "Answered: 0 of 1 vendor" in words(buyer.get(address))
    form = buyer.get(f"{address}files/?vendor=Acme Ltd").content
    assert openpyxl.load_workbook(io.BytesIO(form))["Bid"]["A11"].value == "Bolt"
    assert buyer.get(f"{address}files/?vendor=Brit").status_code == 404

    drafts.change(draft.owner, draft.pk, lambda tables: tables.rows["items"][0].update(demand=""))
    assert "needs a quantity" in words(buyer.get(address))
