"""Which scripts a PDF made on this machine cannot print."""

import unicodedata
from collections import defaultdict

import typst

from negotiation.caching import kept

_CJK = "Noto Serif CJK (the Debian package fonts-noto-cjk)"
_FONTS = {"Chinese": _CJK, "Japanese": _CJK, "Korean": _CJK}
_FONTS["Thai"] = "Loma (the Debian package fonts-tlwg-loma-ttf)"
_LANGUAGES = {"CJK": "Chinese", "HIRAGANA": "Japanese", "KATAKANA": "Japanese", "HANGUL": "Korean"}
_COMMON_SCRIPTS = "包装 ひカ 포장 บรรจุ"
_MOST_TRIED = 200


def missing_scripts(text: str = _COMMON_SCRIPTS) -> list[str]:
    """A sentence for each script in the text that would print as boxes, naming its font."""
    letters = defaultdict(list)
    for letter in sorted(set(text)):
        if letter.isalpha() and not letter.isascii():
            word = unicodedata.name(letter, "OTHER").replace("-", " ").split()[0]
            letters[_LANGUAGES.get(word, word.title())].append(letter)
    return [
        f"{script} letters print as boxes in the PDF: the server lacks the font "
        f"{_FONTS.get(script, f'Noto Sans {script} (the Debian package fonts-noto-core)')}."
        for script, used in letters.items()
        if not _prints("".join(used[:_MOST_TRIED]))
    ]


@kept(256)
def _prints(letters: str) -> bool:
    """PDF/A forbids a missing glyph, so Typst itself says whether any font has them all."""
    try:
        typst.compile(
            b"#sys.inputs.text", sys_inputs={"text": letters}, pdf_standards="a-2b", timestamp=0
        )
    except typst.TypstError:
        return False
    return True
