"""From bytes to cells, for files as programs really save them."""

import io
import pickle
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from solver import InputError
from solver.reading.cells import read_sheets
from solver.reading.cells.formats import number_cell
from solver.reading.cells.sheet import UNCACHED, Broken, Date, Merge, Money, Percent
from tests.solver.files.saving import as_csv, as_xlsx

AS_ZERO = [(empty, b"<v>0</v>") for empty in (b"<v></v>", b"<v />", b"<v/>")]


def sheet_of(content, name="bids.xls"):
    return read_sheets(content, name)[0][0]


def rewritten(content, *replacements):
    source = zipfile.ZipFile(io.BytesIO(content))
    with zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        for name in source.namelist():
            xml = source.read(name)
            for old, new in replacements:
                xml = xml.replace(old, new)
            target.writestr(name, xml)
    return out.getvalue()


@pytest.mark.parametrize(
    ("number_format", "meaning"),
    [
        ("#,##0.00 [$€-407]", "EUR"),
        ("[$£-809]#,##0.00;[Red]-[$£-809]#,##0.00", "GBP"),
        ('_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)', "$"),
        ("[$$-409]#,##0.00", "USD"),
        ("[$$-1009]#,##0.00", "CAD"),
        ("#,##0.00\\ [$kr-41D]", "SEK"),
        ("#,##0.00\\ \\z\\ł", "PLN"),
        ('0.00 "€/t"', "EUR"),
        ("[$CHF] 0.00", "CHF"),
        ("[$KWD]\\ #,##0.000", "KWD"),
        ("[$MNT] 0.00", "MNT"),
        ("[$$-en-CA]0.00", "CAD"),
        ("[$-x-sysdate]0.00", None),
        ("#,##0.00\\ _€", None),
        ("[$-409]0.00", None),
        ('0 "ft"', None),
        ("General", None),
        ("0.0%", "%"),
        ('0"%"', None),
        ('0" % off"', None),
        ("0\\%", None),
        ("0.00_%", None),
    ],
)
def test_what_a_number_format_means(number_format, meaning):
    cell = pickle.loads(pickle.dumps(number_cell(9, number_format)))
    assert cell == 9
    assert ("%" if isinstance(cell, Percent) else getattr(cell, "currency", None)) == meaning


def test_merges_and_hidden_columns_are_kept():
    def change(book):
        book["Bids"].merge_cells("B1:C2")
        book["Bids"].column_dimensions.group("C", "D", hidden=True)

    sheet = sheet_of(as_xlsx([["Item", "Acme"], ["Bolt"]], change), "a.xlsx")
    assert (sheet.file, sheet.merges, sheet.hidden_columns) == (
        "a.xlsx",
        [Merge(0, 1, 1, 2)],
        [2, 3],
    )
    assert sheet.turned().merges == [Merge(1, 0, 2, 1)]


def test_strict_open_xml_and_escaped_line_breaks():
    usual, strict = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    content = rewritten(
        as_xlsx([["Unit_x000D_\nprice", 2.5]]),
        (usual + b"spreadsheetml/2006/", strict + b"spreadsheetml/"),
        (usual + b"officeDocument/2006/", strict + b"officeDocument/"),
    )
    assert sheet_of(content).rows == [["Unit\nprice", 2.5]]


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("=12*1.17", 14.04),
        ("=12500/1E3+A1*2.5E1%", 13.5),
        ("=A1*$B$1*(1-5%)", 9.5),
        ("=SUM(A1:D1)+'Other one'!A1", 113.5),
        ("=ROUND(B1/20,2)", 0.13),
        ("=-MIN(A1:B1)", -2.5),
        ("=C1", "no bid"),
        ("=A1*C1", Broken(UNCACHED)),
        ("=A1/0", Broken(UNCACHED)),
        ("=A2+1", Broken(UNCACHED)),
        ("=2^3", Broken(UNCACHED)),
        ("=VLOOKUP(A1,A1:B1,2)", Broken(UNCACHED)),
        ("=SUM(A1:ZZZ999999)", Broken(UNCACHED)),
    ],
)
def test_a_formula_saved_as_zero_is_worked_out_or_named(formula, result):
    sheets = {"Bids": [[4, 2.5, "no bid", "=A1+3"], [formula]], "Other one": [[100]]}
    content = rewritten(as_xlsx(**sheets), *AS_ZERO)
    assert sheet_of(content).cell(1, 0) == result


def with_rows(xml, *changes):
    """A workbook whose one sheet has these rows, written as another program would."""
    return rewritten(as_xlsx([]), (b"</sheetData>", xml + b"</sheetData>"), *changes)


def test_a_formula_that_was_filled_down_is_worked_out_for_each_row():
    rows = (
        b'<row><c><v>2</v></c><c r="B1"><f t="shared" si="0" ref="B1:B2">A1*3</f><v>0</v></c></row>'
        b'<row><c><v>5</v></c><c r="B2"><f t="shared" si="0"/><v>0</v></c></row>'
    )
    assert sheet_of(with_rows(rows)).rows == [[2, 6], [5, 15]]


def test_rows_and_cells_need_not_say_where_they_are():
    rows = (
        b'<row><c s="0"/><c t="b"><v>1</v></c></row>'
        b'<row r="3" hidden="1"><c r="C3" t="e"><v>#N/A</v></c><c t="str"><v>x</v></c></row>'
        b'<row><c t="inlineStr"><is><r><t>Bo</t></r><r><t>lt</t></r><rPh><t>b</t></rPh></is></c>'
        b'<c t="d"><v>2027-03-01T00:00:00</v></c><c t="str"><f>""</f><v/></c></row>'
    )
    sheet = sheet_of(with_rows(rows))
    error = Broken("holds the error #N/A")
    assert sheet.rows == [[None, True], [], [None, None, error, "x"], ["Bolt", Date("2027-03-01")]]
    assert sheet.hidden_rows == [2]


def test_a_row_without_a_number_stands_where_its_cells_say():
    rows = b'<row><c r="A2"><v>2</v></c></row><row><c r="A4"><is><t>Bolt</t></is></c></row>'
    assert sheet_of(with_rows(rows)).rows == [[], [2], [], ["Bolt"]]


@pytest.mark.parametrize("number", [b"2", b"3"])
def test_a_row_out_of_order_is_refused_rather_than_shifting_the_rest(number):
    rows = b'<row r="3"><c><v>1</v></c></row><row r="%s"><c><v>2</v></c></row>' % number
    with pytest.raises(InputError, match=f"row {number.decode()} of .* is out of order"):
        sheet_of(with_rows(rows))


@pytest.mark.parametrize("number", [b"NaN", b"Infinity", b"-INF", b"1e999"])
def test_a_number_that_is_none_is_an_error_cell(number):
    sheet = sheet_of(with_rows(b"<row><c><v>%s</v></c></row>" % number))
    assert sheet.rows == [[Broken("holds the error #NUM!")]]


def test_no_zero_that_stands_in_for_a_result_is_taken_for_a_value():
    rows = (
        b'<row><c><v>2</v></c><c><f t="array" ref="B1:B2">A1:A2*2</f><v>0</v></c></row>'
        b'<row><c><v>3</v></c><c><v>0</v></c><c t="b"><f>A1=2</f><v>0</v></c></row>'
        b'<row><c t="b"><v>true</v></c><c><v>0</v></c></row>'
    )
    unknown = Broken(UNCACHED)
    assert sheet_of(with_rows(rows)).rows == [[2, unknown], [3, unknown, unknown], [True, 0]]


def test_a_date_that_was_never_worked_out_is_no_date():
    book = openpyxl.Workbook()
    book.active.cell(1, 1, "=TODAY()+30").number_format = "yyyy-mm-dd"
    book.save(saved := io.BytesIO())
    assert sheet_of(rewritten(saved.getvalue(), *AS_ZERO)).rows == [[Broken(UNCACHED)]]


@pytest.mark.parametrize(
    "target", [b"xl/worksheets/sheet1.xml", b"worksheets\\sheet1.xml", b"worksheets/sheet%31.xml"]
)
def test_a_sheet_is_found_however_its_path_is_written(target):
    change = (b'Target="/xl/worksheets/sheet1.xml"', b'Target="%s"' % target)
    assert sheet_of(rewritten(as_xlsx([[1]]), change)).rows == [[1]]


def test_a_workbook_that_lacks_one_of_its_sheets_is_refused():
    lost = b'<sheet name="Lost" sheetId="9" r:id="none" xmlns:r="r"/></sheets>'
    with pytest.raises(InputError, match="is damaged"):
        sheet_of(rewritten(as_xlsx([[1]]), (b"</sheets>", lost)))


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_a_date_is_the_same_in_either_calendar(epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append([date(2027, 3, 1), timedelta(hours=30)])
    book.save(saved := io.BytesIO())
    assert sheet_of(saved.getvalue()).rows == [[Date("2027-03-01"), Date("1 day, 6:00:00")]]


def test_a_sheet_that_declares_entities_is_refused():
    declared = (b"<worksheet", b'<!DOCTYPE worksheet [<!ENTITY one "1">]><worksheet')
    with pytest.raises(InputError, match="is damaged"):
        sheet_of(with_rows(b"<row><c><v>&one;</v></c></row>", declared))


def test_a_result_of_zero_that_a_spreadsheet_saved_stands():
    content = rewritten(as_xlsx([["=FOO()"]]), *AS_ZERO, (b'fullCalcOnLoad="1"', b""))
    assert sheet_of(content).rows == [[0]]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "rows",
    [
        [["Nimike", "Määrä", "Hinta"], ["Pultti, M8, sinkitty", "1,5", "12,50"]],
        [["Tarjous 12, 2027"], ["a", "b"], ["x, y", "1,5"], ["z, w", "2,5"], ["u, v", "3,5"]],
        [["1,5", "2,5"], ["3,5", "4,5"]],
        [["a", "b", "c"], ["Pipe; steel; 2 m", "1", "2"], ["Pipe; iron; 3 m", "3", "4"]],
        [["a", "b"], ['Pipe 2", cut, bent, primed\nand, if asked, painted', "1,200.50"]],
        [["Title"], ["a", "b", "c", "d"], ["x", "1"], ["y", "1", "2"]],
    ],
)
def test_the_separator_is_found_without_knowing_the_words(rows, separator):
    assert sheet_of(as_csv(rows, separator)).rows == rows


ODD_RUN = b'<r><rPr><family val="34"/></rPr><t>Bolt</t></r>'


@pytest.mark.parametrize(
    ("usual", "odd"),
    [
        (b"</fills>", b"<fill/></fills>"),
        (b'<family val="2"/>', b'<family val="34"/>'),
        (b'<color theme="1"/>', b'<color rgb="red"/>'),
        (b"<left/>", b'<left style="solid"/>'),
        (b'<cellStyle name="Normal" xfId="0"', b'<cellStyle name="Normal" xfId="9"'),
        (b"<t>Bolt</t>", ODD_RUN),
        (b'W3CDTF">', b'W3CDTF">yesterday '),
    ],
)
def test_odd_looks_cost_no_value_and_no_number_format(usual, odd):
    book = openpyxl.Workbook()
    book.active.append(["Bolt", 0.15, 12.5])
    book.active["B1"].number_format, book.active["C1"].number_format = "0%", '#,##0.00 "€"'
    book.save(saved := io.BytesIO())
    content = rewritten(saved.getvalue(), (b" />", b"/>"), (usual, odd))
    assert odd in content
    [[name, share, price]] = sheet_of(content, "bids.xlsx").rows
    assert (name, type(share), type(price), price) == ("Bolt", Percent, Money, 12.5)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("cp1252", "Quantità, Caffè Perù"),
        ("cp1252", "€ 12, m², Ø 20"),
        ("cp1250", "Ilość, Śruba ocynkowana, Wisłok"),
        ("cp1251", "Количество, Болт оцинкованный"),
        ("iso8859-2", "Ilość, Śruba ocynkowana, Wkręt mosiężny"),
        ("cp852", "Množství, Šroub pozinkovaný, Těsnění"),
        ("cp850", "Größe, Tornillería Muñoz, Dübel"),
        ("mac-roman", "Quantité, Crème brûlée, Müller"),
        ("koi8-r", "Количество, Болт оцинкованный"),
        ("cp866", "Количество, Болт оцинкованный"),
        ("cp1253", "Ποσότητα, Τιμή μονάδας"),
        ("cp1254", "Çelik İnşaat, Birim fiyatı"),
        ("cp1255", "כמות, מחיר ליחידה"),
        ("cp1256", "الكمية, سعر الوحدة"),
        ("cp1257", "Tiekėjas, Varžtų dėžė, Plokštė"),
        ("cp874", "จำนวน, ราคาต่อหน่วย"),
        ("gbk", "供应商, 数量, 单价（元）, 螺栓"),
        ("big5", "供應商, 數量, 單價, 螺絲"),
        ("shift_jis", "仕入先, 数量, 単価, ボルト"),
        ("cp949", "공급업체, 수량, 단가"),
    ],
)
def test_legacy_code_pages(page, words):
    [sheet], [note] = read_sheets(f"Acme, {words}".encode(page), "a.csv")
    assert sheet.rows == [["Acme", *words.split(", ")]]
    assert "does not say its encoding" in note


def test_vietnamese_tone_marks_join_their_letters():
    content = "Sô\u0301 lươ\u0323ng,Đơn giá,Thành tiê\u0300n".encode("cp1258")
    assert sheet_of(content).rows == [["Số lượng", "Đơn giá", "Thành tiền"]]


PAGE = """<html><head><meta charset="iso-8859-1"><title>Export</title><style>td {}</style></head>
<h1>Tender 7</h1><table>
<tr><th rowspan=2>Item<th colspan=2>Müller &amp; Co
<tr><th>Unit<br>price<th>Total
<tr><td> Bolt </td><td x:num="1.125">€1.13</td><td>&nbsp;</td></tr></table>"""
XML = """<?xml version="1.0" encoding="windows-1252"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="m"><NumberFormat ss:Format="[$€-2]\\ 0.00"/></Style></Styles>
<Worksheet ss:Name="Bids"><Table><Row><Cell><Data ss:Type="String">Tender 7</Data></Cell></Row>
<Row><Cell ss:MergeDown="1"><Data ss:Type="String">Item</Data></Cell>
<Cell ss:MergeAcross="1"><Data ss:Type="String">Müller &amp; Co</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data ss:Type="String">Unit&#10;price</Data></Cell>
<Cell><Data ss:Type="String">Total</Data></Cell></Row>
<Row><Cell><Data ss:Type="String">Bolt</Data></Cell>
<Cell ss:StyleID="m"><Data ss:Type="Number">1.125</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
PACKED = f"""MIME-Version: 1.0
Content-Type: multipart/related; boundary="b"

--b
Content-Type: text/html

{PAGE}
--b--"""


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
@pytest.mark.parametrize("text", [PAGE, XML], ids=["web page", "XML"])
def test_what_systems_save_under_the_name_xls(text, encoding):
    [sheet], notes = read_sheets(text.encode(encoding), "export.xls")
    assert sheet.rows == [
        ["Tender 7"],
        ["Item", "Müller & Co"],
        ["Item", "Unit\nprice", "Total"],
        ["Bolt", 1.125],
    ]
    assert sheet.merges == [Merge(1, 0, 2, 0), Merge(1, 1, 1, 2)]
    assert isinstance(sheet.cell(3, 1), Money) and sheet.cell(3, 1).currency == "EUR"
    assert not notes


def test_a_single_file_web_page():
    assert sheet_of(PACKED.encode()).rows == sheet_of(PAGE.encode()).rows
    saved = b"From: <Saved by Blink>\r\nSubject: Offers\r\n" + PACKED.encode().lstrip()
    assert sheet_of(saved).rows == sheet_of(PAGE.encode()).rows


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("12<sup>1</sup>", "12"),
        ("12<sup>[a]</sup>", "12"),
        ("12<sup>99</sup>", "12^99"),
        ("m<sup>2</sup>", "m2"),
        ("<del>5</del>4", "4"),
        ('<span style="text-decoration: line-through">5</span> 4', "4"),
        ("<s>5", "5"),
    ],
)
def test_footnotes_and_struck_out_prices_are_no_digits(written, read):
    assert sheet_of(f"<table><tr><td>{written}<td>next</table>".encode()).rows == [[read, "next"]]


def test_a_page_strikes_out_by_tag_by_row_and_by_class():
    page = "<style>.old\n{color:red; text-decoration:line-through}</style><table><tr><td><s>1<td>2"
    page += '<tr style="text-decoration:line-through"><td>3<td>4<tr><td>5<td class="a old">6'
    assert set(sheet_of(page.encode()).struck) == {(0, 0), (1, 0), (1, 1), (2, 1)}


def test_an_xml_spreadsheet_strikes_out_by_style_and_within_a_cell():
    xml = """<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
    <Style ID="a"><Font StrikeThrough="1"/></Style><Style ID="b" Parent="a"/></Styles>
    <Worksheet><Table><Row><Cell StyleID="b"><Data Type="Number">1</Data></Cell>
    <Cell><Data Type="String"><S>2</S><Font> 3</Font></Data></Cell></Row></Table></Worksheet>
    </Workbook>"""
    sheet = sheet_of(xml.encode())
    assert (sheet.rows, sheet.struck) == ([[1, "3"]], {(0, 0): 1, (0, 1): "2 3"})


@pytest.mark.parametrize("number", [27, 31, 36, 50, 57, 58, 71, 81])
def test_the_built_in_dates_of_asia_are_dates(number):
    def change(book):
        book["Bids"]["A1"].number_format = "mm-dd-yy"

    saved = rewritten(as_xlsx([[46388]], change), (b'numFmtId="14"', b'numFmtId="%d"' % number))
    assert sheet_of(saved).rows == [[Date("2027-01-01")]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7\n\xe2\x00", "is a PDF"),
        (b"<html><p>Please sign in", "with no table"),
        (XML[:400].encode(), "is a damaged XML spreadsheet"),
        (XML.replace('Index="2"', 'Index="99999999"').encode(), "limit of 2,100 columns"),
        (
            rewritten(as_xlsx([[1]])).replace(b"[Content_Types]", b"quotes of March"),
            "is a ZIP archive",
        ),
    ],
    ids=["PDF", "page", "cut short", "far column", "ZIP"],
)
def test_what_is_no_spreadsheet_is_named(content, cause):
    with pytest.raises(InputError, match=cause):
        read_sheets(content, "bids.xls")
