import json
from typing import Any

from solver.errors import InputError


def read_json(content: bytes) -> Any:
    try:
        return json.loads(content)
    except ValueError as error:
        raise InputError.at("", f"not valid JSON: {error}") from None
