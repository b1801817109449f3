"""The building blocks of the problem file: strict objects, names and numbers."""

import re
import unicodedata
from datetime import date
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from solver.text.numbers import LARGEST, LARGEST_LEVEL, read_number

FORMAT = 1
LONGEST_NAME = 300
LONGEST_DESCRIPTION = 4_000
# No database or spreadsheet stores these.
UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=4096)  # Each name comes again in many bids.
def _text(text: str, longest: int = LONGEST_NAME) -> str:
    if found := UNSTORABLE.search(text):
        raise ValueError(f"holds the control character U+{ord(found[0]):04X}")
    if len(text) > longest:
        raise ValueError(f"is longer than {longest:,} characters")
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").strip()


def _filled(text: str) -> str:
    if not text:
        raise ValueError("must not be empty")
    return text


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return read_number(value) if isinstance(value, str) else value


def _day(value: Any) -> date:
    if type(value) is date:
        return value
    try:
        return date.fromisoformat(value.strip())
    except (AttributeError, ValueError):
        raise ValueError("must be a date, written like 2027-03-31") from None


def _digest(text: str) -> str:
    if not re.fullmatch("[0-9a-f]{64}", text.lower()):
        raise ValueError("must be 64 hexadecimal digits")
    return text.lower()


Text = Annotated[str, AfterValidator(_text)]
Description = Annotated[str, AfterValidator(lambda text: _text(text, LONGEST_DESCRIPTION))]
Name = Annotated[Text, AfterValidator(_filled)]
Number = Annotated[
    float, Field(ge=-LARGEST, le=LARGEST, allow_inf_nan=False), BeforeValidator(_number)
]
Amount = Annotated[float, Field(ge=0, le=LARGEST, allow_inf_nan=False), BeforeValidator(_number)]
Positive = Annotated[float, Field(gt=0, le=LARGEST, allow_inf_nan=False), BeforeValidator(_number)]
Fraction = Annotated[float, Field(ge=0, le=1, allow_inf_nan=False), BeforeValidator(_number)]
Count = Annotated[int, Field(ge=0, le=1_000_000), BeforeValidator(_number)]
Day = Annotated[date, BeforeValidator(_day)]
Sha256 = Annotated[Text, AfterValidator(_digest)]
LevelValue = Annotated[float, Field(ge=-LARGEST_LEVEL, le=LARGEST_LEVEL, allow_inf_nan=False)]
Sense = Literal["max", "min"]
Shortfall = Literal["ratio", "range"]
"""What a shortfall is a share of: the level asked, as in the paper, or the player's range."""


def sign(sense: Sense) -> int:
    """s_k: +1 for a maximised objective, −1 for a minimised one."""
    return 1 if sense == "max" else -1


class Data(BaseModel):
    """An immutable object that is stored and exchanged as JSON."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, validate_by_name=True, serialize_by_alias=True
    )

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json")


def omitted_if_empty(**options: Any) -> Any:
    """A field that results of the first format did not have, and that is written only if used."""
    return Field(exclude_if=lambda value: not value, **options)


class ProblemFile(Data):
    format: Literal[1]
    name: Name
    shortfall: Shortfall = "ratio"

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)
