import json
import sys
from importlib import import_module

import pytest

import solver
from solver.old_names import keep_old_names
from tests.support import ROOT

RELEASED = [
    pytest.param(path, names, id=f"{file.stem}-{path}")
    for file in sorted((ROOT / "tests" / "released").glob("names-*.json"))
    for path, names in json.loads(file.read_text()).items()
]


@pytest.mark.parametrize(("path", "names"), RELEASED)
def test_a_released_module_still_has_its_functions_and_classes(path, names):
    module = import_module(path)
    assert [name for name in names if not hasattr(module, name)] == []


def test_an_old_path_leads_to_the_same_objects():
    from solver.step import Level

    assert Level is solver.Level
    assert solver.payoff.payoff_table is solver.payoff_table
    with pytest.raises(AttributeError):
        _ = solver.no_such_module


def test_a_retired_method_still_works():
    from solver.examples import example

    matrix = solver.Optimiser(example("bakery")).model.arrays
    smaller, columns = matrix.squeezed()
    assert smaller.shape[0] == columns.sum() == (matrix.low < matrix.high).sum()


@pytest.fixture
def shop(tmp_path, monkeypatch):
    """A package in which `old` has become `new`, and `Till` has become `Register`."""
    files = {
        "__init__.py": "",
        "money.py": "class Register:\n    total = 3",
        "new/__init__.py": "def open_up(): ...",
        "new/bread.py": "class Loaf: ...",
        "new/cakes.py": "class Tart: ...",
        "new/deep/__init__.py": "",
        "new/deep/cellar.py": "class Cask: ...",
    }
    for name, text in files.items():
        (tmp_path / "shop" / name).parent.mkdir(exist_ok=True)
        (tmp_path / "shop" / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))
    package = import_module("shop")
    keep_old_names(
        "shop",
        moved={"old.cakes": ["shop.money"]},
        renamed={
            "money": {"Till": "shop.money.Register", "Register.sum": "total"},
            "old.bread": {"Bun": "shop.new.cakes.Tart"},
        },
        moved_packages={"old": "shop.new"},
    )
    yield package
    for name in [name for name in sys.modules if name.partition(".")[0] == "shop"]:
        del sys.modules[name]


def test_a_moved_package_brings_its_submodules(shop):
    assert shop.old.open_up is import_module("shop.new").open_up
    assert import_module("shop.old.bread") is import_module("shop.new.bread")
    assert import_module("shop.old.deep.cellar") is import_module("shop.new.deep.cellar")
    with pytest.raises(ModuleNotFoundError):
        import_module("shop.old.fish")


def test_an_old_submodule_does_not_hide_a_new_one_of_the_same_name(shop):
    cakes = import_module("shop.new.cakes")
    assert shop.old.cakes is import_module("shop.money")
    assert shop.new.cakes is cakes


def test_renamed_classes_and_members_are_found_on_demand(shop):
    assert "shop.money" not in sys.modules
    money = import_module("shop.money")
    assert money.Till is money.Register
    assert money.Till().sum == 3
    assert import_module("shop.old.bread").Bun is import_module("shop.new.cakes").Tart
