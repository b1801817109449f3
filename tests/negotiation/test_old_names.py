import json
from importlib import import_module

from tests.support import ROOT

RELEASED = [
    entry
    for file in (ROOT / "tests" / "released").glob("negotiation-names-*.json")
    for entry in json.loads(file.read_text()).items()
]


def test_every_released_module_still_has_its_functions_and_classes():
    missing = [
        f"{path}.{name}"
        for path, names in RELEASED
        for module in [import_module(path)]
        for name in names
        if not hasattr(module, name)
    ]
    assert missing == []


def test_an_old_path_leads_to_the_same_module():
    from negotiation.services import play as released
    from negotiation.services.protocol import play

    assert released is play
