"""All that exists only for programs written against an earlier release.

`table.py` says where each old name has gone, `importing.py` leads an import there, and `retired.py`
and `first_layouts.py` hold released code that Parley itself no longer calls. The `__init__.py` of
`solver` and of `negotiation` switch this package on, and only `negotiation.legacy` uses it besides.
"""

from solver.old_names.importing import keep_old_names
from solver.old_names.table import MOVED, MOVED_PACKAGES, RENAMED, SPLIT

__all__ = ["MOVED", "MOVED_PACKAGES", "RENAMED", "SPLIT", "keep_old_names"]
