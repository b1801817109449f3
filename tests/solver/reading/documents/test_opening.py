import io
import struct
from email.message import EmailMessage
from zipfile import ZIP_DEFLATED, ZipFile

import docx
import pytest

from solver.errors import InputError
from solver.reading.loading import Doubt, load_files
from tests.printing import Printout, Style, print_pdf, scan

HEADINGS = ["Item", "Quantity", "Unit price", "Amount"]
ROWS = [["Bolt", "10", "2.50", "25.00"], ["Nut", "20", "0.75", "15.00"]]
LOGO = b"\x89PNG\r\n\x1a\n" + bytes(200)


def prices(*files, yes=False):
    loaded = load_files(list(files), yes=yes)
    return {(bid.vendor, bid.item): bid.price for bid in loaded.problem.bids}, " ".join(
        loaded.notes
    )


def of(vendor):
    return {(vendor, "Bolt"): 2.5, (vendor, "Nut"): 0.75}


def pdf(*above):
    return print_pdf([Printout(list(above), [HEADINGS], ROWS, [90] * 4, [])], Style())


def word(vendor, rows=(HEADINGS, *ROWS)):
    document, file = docx.Document(), io.BytesIO()
    document.sections[0].header.paragraphs[0].text = vendor
    document.add_paragraph("Customer: Harbour Stores Ltd")
    table = document.add_table(0, 4)
    for texts in rows:
        for cell, text in zip(table.add_row().cells, texts, strict=True):
            cell.text = text
    if rows:
        table.cell(1, 2).paragraphs[0].add_run("9").font.strike = True
    document.save(file)
    return file.getvalue()


def mail(sender, page="", text="here is our offer.", **attachments):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = sender, "buyer@example.org", "Our offer"
    message.set_content(f"Dear buyer,\n\n{text}\n")
    if page:
        message.add_alternative(page, subtype="html")
    for name, content in attachments.items():
        message.add_attachment(
            content, "application", "octet-stream", filename=name.replace("_", ".")
        )
    return message.as_bytes()


def archive(**files):
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as file:
        for name, content in files.items():
            file.writestr(name.replace("_", "."), content)
    return packed.getvalue()


def test_a_word_file_gives_its_table_without_what_is_struck_out():
    assert prices((word("Acme Ltd"), "a.docx"))[0] == of("Acme Ltd")


def test_a_mail_gives_its_quote_and_sets_the_rest_aside():
    files = {"q_pdf": pdf("Acme Ltd"), "logo_png": LOGO, "terms_docx": word("Our terms", rows=[])}
    found, notes = prices((mail("Jo <jo@acme.example>", **files), "offer.eml"))
    assert found == of("Acme Ltd")
    assert "logo.png is no quote" in notes and "terms.docx holds no bids" in notes


def test_a_discount_in_the_covering_mail_is_asked_about():
    letter = mail("jo@acme.example", text="We give a discount of 5%.", q_docx=word("Acme Ltd"))
    with pytest.raises(Doubt, match="discount of 5%"):
        prices((letter, "offer.eml"))


def test_the_sender_names_the_vendor_of_a_table_in_a_mail():
    cells = ("".join(f"<td>{cell}</td>" for cell in row) for row in [HEADINGS, *ROWS])
    page = f"<p>Dear buyer,</p><table><tr>{'</tr><tr>'.join(cells)}</tr></table>"
    assert prices((mail("Brit Tools Ltd <jo@brit.example>", page), "a.eml"))[0] == of(
        "Brit Tools Ltd"
    )
    with pytest.raises(Doubt, match=r"Is it “brit\.example”"):
        prices((mail("Jo <jo@brit.example>", page), "a.eml"))


def test_an_archive_gives_its_files_also_from_a_mail_in_it():
    letter = mail("jo@brit.example", q_pdf=pdf("Brit Tools Ltd"))
    found, _ = prices((archive(a_docx=word("Acme Ltd"), b_eml=letter), "all.zip"))
    assert found == of("Acme Ltd") | of("Brit Tools Ltd")


def test_a_scan_in_an_archive_is_asked_about():
    files = (archive(a_docx=word("Acme Ltd"), b_pdf=scan()), "all.zip")
    with pytest.raises(Doubt, match=r"all\.zip/b\.pdf: is a scan"):
        prices(files)
    assert prices(files, yes=True)[0] == of("Acme Ltd")


def nested(depth):
    return archive(inner_zip=nested(depth - 1)) if depth else b"a,b"


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: nested(5), "4 archives or mails inside each other"),
        (lambda: archive(**{f"{n}_csv": b"a" for n in range(201)}), "200 files"),
        (lambda: archive(big_csv=bytes(152 * 2**20)), "150 MB when unpacked"),
    ],
)
def test_an_archive_past_a_limit_is_refused(make, limit):
    with pytest.raises(InputError, match=f"all.zip: has more than the limit of {limit}"):
        prices((make(), "all.zip"))


def outlook_mail(sender, name, content):
    """A compound file by [MS-CFB], with streams so long that none needs the table of small ones."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    streams = [text.encode("utf-16-le").ljust(4096, b"\0") for text in (sender, name)]
    streams.append(content.ljust(8192, b"\n"))
    chain, starts = [0xFFFFFFFD, 2, end], []
    for stream in streams:
        starts.append(len(chain))
        chain += [*range(len(chain) + 1, len(chain) + len(stream) // 512), end]

    def entry(title, kind, right=free, child=free, stream=None):
        start, size = (end, 0) if stream is None else (starts[stream], len(streams[stream]))
        fields = (title.encode("utf-16-le"), 2 * len(title) + 2, kind, 1, free, right, child)
        return struct.pack("<64sHBBIII36xIQ", *fields, start, size)

    directory = [
        entry("Root Entry", 5, child=1),
        entry("__substg1.0_0C1A001F", 2, right=2, stream=0),
        entry("__attach_version1.0_#00000000", 1, child=3),
        entry("__substg1.0_37010102", 2, right=4, stream=2),
        entry("__substg1.0_3707001F", 2, stream=1),
    ]
    sizes = struct.pack("<5H6x10I", 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0, 0)
    header = (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16) + sizes).ljust(512, b"\xff")
    table = struct.pack(f"<{len(chain)}I", *chain).ljust(512, b"\xff")
    return header + table + b"".join(directory).ljust(1024, b"\0") + b"".join(streams)


def test_outlooks_own_format_gives_its_attachment_and_its_sender():
    assert prices((outlook_mail("Acme Ltd", "offer.pdf", pdf()), "a.msg"))[0] == of("Acme Ltd")
