"""Guesses the code page of a text file that does not say it.

A price list has few words with letters beyond ASCII, too few for a general detector. So each
page's reading is scored by how likely its letters are in one language of that page. Points are
taken off for words that no language would spell so, and for charset-normalizer's signs of garble.
"""

import math
import re
import unicodedata
from collections import Counter
from functools import cache

from charset_normalizer import from_bytes
from charset_normalizer.constant import (
    COMMON_CHINESE_CHARACTERS,
    COMMON_JAPANESE_CHARACTERS,
)

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "iso8859-2": "Central European (ISO)",
    "cp1251": "Cyrillic (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp1258": "Vietnamese (Windows)",
    "cp874": "Thai (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "koi8-r": "Cyrillic (KOI8)",
    "cp866": "Cyrillic (DOS)",
    "mac-roman": "Western European (Mac)",
    "cp852": "Central European (DOS)",
    "cp850": "Western European (DOS)",
    "cp932": "Japanese (Windows)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean (Windows)",
}

# Each language's letters beyond ASCII, the commonest first.
_WESTERN = (
    *("üäöß", "éèàêçôîâûùïëœ", "óáíéñúºªü", "àèéùòì", "ãçáíéóúêõâàôºª"),
    *("æøåé", "äöåé", "ëéïèöü", "ðíáóæöúýþé"),
)
_CENTRAL = (
    "čšžćđ",
    "íáéřěýčžšůúňťďó",
    "áíýčéťšúžľóňôäďĺŕ",
    "łóęąśżćńź",
    "áéóöőíüúű",
    "ăţşîâ",
    "üäöß",
)
_CYRILLIC = (
    "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё",
    "оаниівретскдлмупязьбгчйхцїжюшєщфґ",
    "аеионтрсвлкдпмзяъгубчцйжщхфшюь",
    "аиоенрстјувдкмплзгбшчцњћжљхђфџ",
)
_LANGUAGES = {
    **dict.fromkeys(("cp1252", "mac-roman", "cp850"), _WESTERN),
    **dict.fromkeys(("cp1250", "iso8859-2", "cp852"), _CENTRAL),
    **dict.fromkeys(("cp1251", "koi8-r", "cp866"), _CYRILLIC),
    "cp1254": ("ıüşçğö\u0307âî",),
    "cp1253": ("αοτιενρσκηπςυμλίόάγέδήωχθύφώβξζψϊ",),
    "cp1257": ("ėšųžįąčūę", "āēīšūļņžķģč", "äõüöšž"),
    "cp1258": ("\u0323\u0301\u0309\u0300êôưđâơáà\u0303ăíóúùéè",),
    "cp874": ("านรอกเ่งม้ยลัวีดทสิตะปบคหแจพชขใไื็ู์ุโำศถซึผณษญธฟภฐฉฮฝฤฎฏๆฒฑฆ๊๋ฬฌฯ",),
    "cp1255": ("יוהלרמתבאשנעקדחםפסכגטצזןךףץ",),
    "cp1256": ("اليمورنتةبدعسفكقهحجأصشطخزإغذضىثئءظآؤ", "ایيردنهومتبسلکشزفگعخقجآپحطصچژ"),
}
_KANA = "".join(map(chr, [*range(0x3041, 0x3094), *range(0x30A1, 0x30F7), 0x30FC]))
_COMMON_HANGUL = (
    "가간값개거격견경계고공구국그금기나납내너는니다단대더데도동되된드들디라량러레력로록류"
    "르를름리마만메명모목못무문미바버변보부브블비사산상색서선설성세션소수스습시식실아안않"
    "액야어업없에여연열영오옵요용우원위으은을음의이인일입있자작잘장재적전정제조주중지체최"
    "추출치커코크키타태터테트파패페포표품프필하한할함합해했행현형호화회"
)
# A page with two bytes for a character: its commonest characters, and the encoding and the first
# bytes of the few thousand in everyday use.
_WIDE_PAGES = {
    "cp932": (_KANA + COMMON_JAPANESE_CHARACTERS, "shift_jis", range(0x88, 0x99)),
    "gb18030": (COMMON_CHINESE_CHARACTERS, "gb2312", range(0xB0, 0xD8)),
    "cp950": (COMMON_CHINESE_CHARACTERS, "big5", range(0xA4, 0xC7)),
    "cp949": (_COMMON_HANGUL, "euc-kr", range(0xB0, 0xC9)),
}
_SIGNS = "€£¥°²³×½¼¾Øøµ§±·–—“”„«»‘’\xa0"
_WIDE_SIGNS = "（）、，。：・　"
_FOREIGN_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f])*")
# Č, ć, ñ and ù read as È, æ, ń and ů in the neighbouring page, in places where those seldom stand.
_RARE = re.compile(
    "^[èìòùæ].|^[^aeiouy]ź|[èń][aeiou]|[aeiou][æè]|[^aeiouy][čć][^aeiouyknl]|iů|ñ[cks]"
)

# The chance of one character of each kind.
_A_SIGN, _A_STRANGER = 0.01, 0.00005
_AN_EVERYDAY_WIDE, _A_RARE_WIDE, _AN_ASCII_LETTER = 0.0001, 1e-7, 0.03
_ALL_COMMON_WIDE = 0.7
# Scores are natural logarithms of chances, so a point makes a reading e times as likely.
_ODD_WORD = 6
_GARBLE = 10
# What Excel on Windows writes is far commoner than the rest, and the Western page most of all.
_HEAD_START = {"cp1252": 1.5, "cp1251": 1, "cp1250": 0.7, "gb18030": 0.5, "cp1254": 0.3}
_HEAD_START |= {"cp1257": -0.3, "cp850": -0.5, "mac-roman": -1, "cp852": -1}


def likeliest_code_page(content: bytes) -> str:
    cells = dict.fromkeys(re.split(rb"[\r\n\t;,]", content[:2_000_000]))
    sample = b" ".join([cell for cell in cells if not cell.isascii()][:300])[:20_000]
    return max(CODE_PAGES, key=lambda page: _score(sample, page))


def foreign_words(text: str) -> list[str]:
    """Each word with a character beyond ASCII, once."""
    return list(dict.fromkeys(_FOREIGN_WORD.findall(text)))


def _score(sample: bytes, page: str) -> float:
    text = sample.decode(page, "replace")
    letters = Counter(letter for letter in text.lower() if not letter.isascii())
    if page in _WIDE_PAGES:
        spelling = sum(n * math.log(_wide_chance(letter, page)) for letter, n in letters.items())
    else:
        spelling = max(_log_chance(letters, alphabet) for alphabet in _LANGUAGES[page])
    faults = _ODD_WORD * sum(map(_oddness, foreign_words(text))) + _GARBLE * _garble(sample, page)
    return _HEAD_START.get(page, 0) + spelling - faults


def _log_chance(letters: Counter[str], alphabet: str) -> float:
    chances = _chances(alphabet)
    return sum(n * math.log(chances.get(letter, _A_STRANGER)) for letter, n in letters.items())


@cache
def _chances(alphabet: str) -> dict[str, float]:
    """Of n letters, that of rank r has the chance ln((n + 1) / r) / n (Gusein-Zade's law)."""
    n = len(alphabet)
    by_rank = {letter: math.log((n + 1) / r) / n for r, letter in enumerate(alphabet, 1)}
    return dict.fromkeys(_SIGNS.lower(), _A_SIGN) | by_rank


def _wide_chance(character: str, page: str) -> float:
    commonest, everyday_encoding, everyday_first_bytes = _WIDE_PAGES[page]
    encoded = character.encode(everyday_encoding, "replace")
    if character in commonest or character in _WIDE_SIGNS:
        chance = _ALL_COMMON_WIDE / len(commonest)
    elif encoded[0] in everyday_first_bytes:
        chance = _AN_EVERYDAY_WIDE
    else:
        return _A_RARE_WIDE
    # Other pages read such a second byte as ASCII, for which they are not charged.
    return chance / _AN_ASCII_LETTER if encoded[1:].isascii() else chance


def _garble(sample: bytes, page: str) -> float:
    """From 0 for clean text to 1 for nonsense."""
    reading = from_bytes(sample, cp_isolation=[page], threshold=1, enable_fallback=False).best()
    return 1 if reading is None else reading.chaos


def _oddness(word: str) -> int:
    """In how many ways the word is unlike a word."""
    word = word.rstrip(_SIGNS + "®™").lstrip(_SIGNS)
    foreign = {letter for letter in word.lower() if not letter.isascii()}
    foreign -= set("’\xa0" + _WIDE_SIGNS)
    if not foreign:
        return 0
    if not all(unicodedata.category(letter)[0] in "LM" for letter in foreign):
        return 1
    is_wide = all(unicodedata.east_asian_width(letter) in "WF" for letter in foreign)
    if len(word) == 1:
        return not is_wide and word.lower() not in "àèéåвиу"
    miscased = not (word[1:].islower() or word.isupper() or word.lower() == word.upper())
    if any("LATIN" in unicodedata.name(letter, "") for letter in foreign):
        return miscased + bool(_RARE.search(word.lower()))
    mixes_scripts = bool(re.search("[A-Za-z]", word)) and not is_wide
    return miscased + mixes_scripts
