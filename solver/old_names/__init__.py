"""All that exists only for programs written against an earlier release.

`table.py` says where each old name has gone, `importing.py` leads an import there, and `retired.py`
holds released code that Parley itself no longer calls. Only the `__init__.py` of `solver` and of
`negotiation` import this package, to switch it on.
"""

from solver.old_names.importing import keep_old_names
from solver.old_names.table import MOVED, MOVED_PACKAGES, RENAMED, SPLIT

__all__ = ["MOVED", "MOVED_PACKAGES", "RENAMED", "SPLIT", "keep_old_names"]
