"""What a figure outside the lines can turn out to be."""

from solver.reading.questions import Choice
from solver.reading.wording.roles import Role

CHARGE = Choice("charge", "A charge, paid once to the vendor")
CREDIT = Choice("credit", "Money off the vendor's offer")
SURCHARGE = Choice("surcharge", "A surcharge in per cent")
DISCOUNT = Choice("discount", "A discount in per cent")
AS_TERM = {
    CHARGE: (Role.FIXED_COST, 1),
    CREDIT: (Role.DISCOUNT_AMOUNT, 1),
    SURCHARGE: (Role.DISCOUNT, -1),
    DISCOUNT: (Role.DISCOUNT, 1),
}
"""The vendor's term that each answer makes of a figure, and the sign that the figure gets."""
