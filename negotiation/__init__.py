from negotiation.legacy.old_names import MOVED, RENAMED, SPLIT
from solver.old_names import keep_old_names

keep_old_names(__name__, MOVED, SPLIT, RENAMED)
