from negotiation.legacy.old_names import MOVED
from solver.old_names import keep_old_names

keep_old_names(__name__, MOVED)
