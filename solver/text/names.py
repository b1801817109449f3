"""Names without the differences that people do not see."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=32_768)
def folded(text: str) -> str:
    """A name without the differences of case and spacing that people do not see."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=32_768)
def vendor_key(name: str) -> str:
    """Also without the differences between "Corn & Co." and "Corn and Co"."""
    return folded(re.sub(r"[.,](?!\d)", " ", name.replace("&", " and "))) or folded(name)
