"""What a spreadsheet's number format says about a number: that it is a percentage, or money."""

import re
from functools import lru_cache

from solver.reading.cells.sheet import Cell, Money, Percent

_CODES = (
    "AED ARS AUD BAM BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HRK HUF IDR ILS INR "
    "ISK JPY KES KRW KZT MAD MKD MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD "
    "THB TRY TWD UAH USD VND ZAR"
)
_SIGNS = {code.casefold(): code for code in _CODES.split()} | {
    **{"€": "EUR", "euro": "EUR", "£": "GBP", "₹": "INR", "₩": "KRW", "₫": "VND", "đ": "VND"},
    **{"vnđ": "VND", "₺": "TRY", "tl": "TRY", "₽": "RUB", "руб": "RUB", "р": "RUB", "₴": "UAH"},
    **{"грн": "UAH", "₪": "ILS", "฿": "THB", "₱": "PHP", "₦": "NGN", "zł": "PLN", "kč": "CZK"},
    **{"kn": "HRK", "ft": "HUF", "lei": "RON", "лв": "BGN", "fr": "CHF", "sfr": "CHF", "rp": "IDR"},
    **{"rm": "MYR", "r$": "BRL", "us$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD"},
    **{"au$": "AUD", "nz$": "NZD", "hk$": "HKD", "s$": "SGD", "nt$": "TWD", "mx$": "MXN"},
    **{"rmb": "CNY", "元": "CNY", "円": "JPY", "$": "$", "¥": "¥", "￥": "¥", "kr": "kr"},
}
# Without a locale beside them, these are as likely to be feet, kilonewtons or running metres.
_ALSO_UNITS = {"ft", "kn", "rm", "fr", "tl", "pen", "cad"}
# A sign that several countries use is settled by the Windows locale id that follows it.
_BY_LOCALE = {
    "$": {0x409: "USD", 0x1009: "CAD", 0xC0C: "CAD", 0xC09: "AUD", 0x1409: "NZD", 0x80A: "MXN"}
    | {0x4809: "SGD", 0x1004: "SGD", 0x2C0A: "ARS", 0x340A: "CLP", 0x240A: "COP"},
    "¥": {0x411: "JPY", 0x804: "CNY"},
    "kr": {0x41D: "SEK", 0x414: "NOK", 0x814: "NOK", 0x406: "DKK", 0x40F: "ISK"},
    "R": {0x1C09: "ZAR", 0x436: "ZAR"},
}
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.', re.S)
_WORD = re.compile(r"[^\s\d#?.,()+-]+")
_LOCALISED = re.compile(r"\[\$([^\]-]+)(?:-([0-9A-Fa-f]+)\b)?")


def number_cell(value: float, number_format: str) -> Cell:
    percent, currency = _meaning(number_format)
    if percent:
        return Percent(value)
    return Money(value, currency) if currency else float(value)


def currency_shown(text: str) -> str | None:
    """The currency beside a number as it is displayed, such as "1,200.00 €/t"."""
    for word in _WORD.findall(text):
        sign = word.partition("/")[0]
        is_code = sign.isupper() and len(sign) == 3
        if (is_code or sign.casefold() not in _ALSO_UNITS) and (currency := currency_of(sign)):
            return currency
    return None


def currency_of(sign: str, locale: int = 0) -> str | None:
    """The ISO code for a sign, or the sign itself where it may be several: $, ¥ and kr."""
    sign = sign.strip(" .\xa0\u200e\u200f")
    currency = _SIGNS.get(sign.casefold())
    return _BY_LOCALE.get(currency or sign, {}).get(locale & 0xFFFF, currency)


@lru_cache(maxsize=1024)
def _meaning(number_format: str) -> tuple[bool, str | None]:
    """Only a bare % scales a number: one that is quoted, escaped or padding (_%) does not."""
    tokens = _TOKEN.findall(number_format[:255])
    if ";" in tokens:
        tokens = tokens[: tokens.index(";")]
    if "%" in tokens:
        return True, None
    for token in tokens:
        if found := _LOCALISED.match(token):
            return False, currency_of(found[1], int(found[2] or "0", 16))
    shown = "".join(" " if token[0] in "_*[" else token.strip('"\\') for token in tokens)
    return False, currency_shown(shown)
