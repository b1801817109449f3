"""Leads the import of an old name to where that code is now."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from types import ModuleType
from typing import Any, TypeVar

Entry = TypeVar("Entry")


def keep_old_names(
    package: str,
    moved: Mapping[str, Sequence[str]],
    split: Mapping[str, Sequence[str]] | None = None,
    renamed: Mapping[str, Mapping[str, str]] | None = None,
    moved_packages: Mapping[str, str] | None = None,
) -> None:
    """Make the old names of `package` work. `table.py` describes the four tables.

    Nothing is imported until somebody asks for it.
    """

    def in_full(table: Mapping[str, Entry] | None) -> dict[str, Entry]:
        return {f"{package}.{old}": entry for old, entry in (table or {}).items()}

    names = _OldNames(in_full(moved), in_full(split), in_full(renamed), in_full(moved_packages))
    sys.meta_path.insert(0, names)
    for path in [path for path in sys.modules if names.needs_amending(path)]:
        names.amend(path, sys.modules[path])


@dataclass(eq=False)
class _OldNames(MetaPathFinder):
    moved: Mapping[str, Sequence[str]]
    split: Mapping[str, Sequence[str]]
    renamed: Mapping[str, Mapping[str, str]]
    moved_packages: Mapping[str, str]

    def __post_init__(self) -> None:
        self._parents = {old.rpartition(".")[0] for old in (*self.moved, *self.moved_packages)}

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if homes := self.homes(name):
            return ModuleSpec(name, _StandIn(self), is_package=self._is_package(name, homes))
        spec = PathFinder.find_spec(name, path) if self.needs_amending(name) else None
        if spec and spec.loader:
            spec.loader = _Amending(self, spec.loader)
        return spec

    def homes(self, path: str) -> Sequence[str]:
        """The modules that hold the contents of a module that is gone; none for any other."""
        if path in self.moved:
            return self.moved[path]
        for old in sorted(self.moved_packages, key=len, reverse=True):
            if f"{path}.".startswith(f"{old}."):
                home = self.moved_packages[old] + path.removeprefix(old)
                return [home] if find_spec(home) else []
        return []

    def _is_package(self, path: str, homes: Sequence[str]) -> bool:
        """Whether the old path has old submodules."""
        if path in self._parents or path in self.moved_packages:
            return True
        return path not in self.moved and hasattr(import_module(homes[0]), "__path__")

    def needs_amending(self, path: str) -> bool:
        return path in self.split or path in self.renamed or path in self._parents

    def amend(self, path: str, module: ModuleType, homes: Sequence[str] = ()) -> None:
        """Let the module find the names that it once had, in `homes` or by the tables."""
        renamed, earlier = self.renamed.get(path, {}), vars(module).get("__getattr__")

        def find(name: str) -> Any:
            if name in renamed:
                return _imported(renamed[name])
            if not name.startswith("__"):
                for home in map(import_module, (*homes, *self.split.get(path, ()))):
                    if hasattr(home, name) and not isinstance(getattr(home, name), ModuleType):
                        return getattr(home, name)
                # `import solver` alone was enough to reach `solver.step`.
                if self.homes(f"{path}.{name}") and hasattr(module, "__path__"):
                    return import_module(f"{path}.{name}")
            if earlier:
                return earlier(name)
            raise AttributeError(f"module {path!r} has no attribute {name!r}")

        vars(module)["__getattr__"] = find
        for old, new in renamed.items():
            owner, _, member = old.partition(".")
            if member:
                setattr(getattr(module, owner), member, _old_member(new))


class _StandIn(Loader):
    """Loads a module that is gone."""

    def __init__(self, names: _OldNames) -> None:
        self._names = names

    def exec_module(self, module: ModuleType) -> None:
        path = module.__name__
        homes = self._names.homes(path)
        # A package needs a stand-in of its own, or Python would bind its old submodules in the
        # package of today, over any that have the same names.
        if len(homes) > 1 or hasattr(module, "__path__"):
            self._names.amend(path, module, homes)
            return
        sys.modules[path] = import_module(homes[0])
        if self._names.needs_amending(path):
            self._names.amend(path, sys.modules[path])


class _Amending(Loader):
    """Loads a module that is still there as usual, and then gives it its old names."""

    def __init__(self, names: _OldNames, usual: Loader) -> None:
        self._names, self._usual = names, usual

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__, "the import system has set it"
        module.__loader__ = module.__spec__.loader = self._usual
        self._usual.exec_module(module)
        self._names.amend(module.__name__, module)


def _imported(path: str) -> Any:
    module, _, name = path.rpartition(".")
    return getattr(import_module(module), name)


def _old_member(new: str) -> property:
    """Stands for another member of the same class or, given a full path, for a function."""
    if "." in new:
        return property(lambda owner: _imported(new).__get__(owner))
    return property(
        lambda owner: getattr(owner, new), lambda owner, value: setattr(owner, new, value)
    )
