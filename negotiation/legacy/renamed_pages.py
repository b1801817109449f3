"""Pages and views under their released names, for `old_names`."""

from negotiation.pages.awards.visible_grid import VendorHeading
from negotiation.pages.facilitate import Facilitation
from negotiation.views.facilitate import facilitate

Column = VendorHeading
Panel = Facilitation
panel = facilitate
