"""Classes of `display` under their released names, for `old_names`. These need no Django."""

from negotiation.display.award_grid import UnitPrice
from negotiation.display.shifts import Shifts

Moves = Shifts
Offer = UnitPrice
