"""What a spreadsheet's number format says about a number: that it is a percentage, or money."""

import re
from functools import lru_cache
from locale import windows_locale

from solver.reading.cells.sheet import Cell, Money, Percent

_CODES = (
    "AED ARS AUD BAM BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HRK HUF IDR ILS INR "
    "ISK JPY KES KRW KZT MAD MKD MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD "
    "THB TRY TWD UAH USD VND ZAR AZN BHD BYN DZD GHS GTQ IQD JOD KWD LKR NPR OMR PYG TND TZS UGX "
    "UYU UZS XAF XOF"
)
_SIGNS = {code.casefold(): code for code in _CODES.split()} | {
    **{"€": "EUR", "euro": "EUR", "£": "GBP", "₹": "INR", "₩": "KRW", "₫": "VND", "đ": "VND"},
    **{"vnđ": "VND", "₺": "TRY", "tl": "TRY", "₽": "RUB", "руб": "RUB", "р": "RUB", "₴": "UAH"},
    **{"грн": "UAH", "₪": "ILS", "฿": "THB", "₱": "PHP", "₦": "NGN", "zł": "PLN", "kč": "CZK"},
    **{"kn": "HRK", "ft": "HUF", "lei": "RON", "лв": "BGN", "fr": "CHF", "sfr": "CHF", "rp": "IDR"},
    **{"rm": "MYR", "r$": "BRL", "us$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD"},
    **{"au$": "AUD", "nz$": "NZD", "hk$": "HKD", "s$": "SGD", "nt$": "TWD", "mx$": "MXN"},
    **{"rmb": "CNY", "元": "CNY", "円": "JPY", "$": "$", "¥": "¥", "￥": "¥", "kr": "kr"},
    **{"원": "KRW", "rs": "Rs", "₨": "Rs"},
}
# Without a locale beside them, these are as likely to be feet, kilonewtons or running metres.
_ALSO_UNITS = {"ft", "kn", "rm", "fr", "tl", "pen", "cad"}
# A sign that several countries use is settled by the locale that follows it: a Windows id, or a
# language tag such as en-CA.
_BY_COUNTRY = {
    "$": {"US": "USD", "CA": "CAD", "AU": "AUD", "NZ": "NZD", "MX": "MXN", "SG": "SGD"}
    | {"AR": "ARS", "CL": "CLP", "CO": "COP", "HK": "HKD", "TW": "TWD", "UY": "UYU"},
    "¥": {"JP": "JPY", "CN": "CNY"},
    "kr": {"SE": "SEK", "NO": "NOK", "DK": "DKK", "IS": "ISK"},
    "R": {"ZA": "ZAR"},
    "Rs": {"IN": "INR", "PK": "PKR", "LK": "LKR", "NP": "NPR"},
}
_PADDING = " .\xa0\u200e\u200f"
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.', re.S)
_WORD = re.compile(r"[^\s\d#?.,()+-]+")
_LOCALISED = re.compile(r"\[\$([^\]-]+)(?:-([\w-]+))?")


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


def currency_of(sign: str, locale: int = 0, country: str = "") -> str | None:
    """The ISO code for a sign, or the sign itself where it may be several: $, ¥, kr and Rs."""
    sign = sign.strip(_PADDING)
    currency = _SIGNS.get(sign.casefold())
    country = country or windows_locale.get(locale & 0xFFFF, "")[-2:]
    return _BY_COUNTRY.get(currency or sign, {}).get(country, currency)


def _declared_currency(sign: str, locale: str) -> str | None:
    """A format like [$KWD] declares a currency, so even an unknown one is kept as it is written."""
    is_windows_id = re.fullmatch(r"[0-9A-Fa-f]+", locale)
    number, country = (int(locale, 16), "") if is_windows_id else (0, locale[-2:].upper())
    return currency_of(sign, number, country) or sign.strip(_PADDING) or None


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
            return False, _declared_currency(found[1], found[2] or "")
    shown = "".join(" " if token[0] in "_*[" else token.strip('"\\') for token in tokens)
    return False, currency_shown(shown)
