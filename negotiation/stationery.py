"""What letters and orders say besides the award: who writes, on which terms, and to whom.

None of it changes an award, so it is no part of the tender or the record, and it can still be
corrected after the agreement.
"""

from typing import Literal

from solver.problem import Vendor
from solver.problem.fields import Data


class Letterhead(Data):
    """The buying organisation."""

    name: str = ""
    address: str = ""
    contact: str = ""
    logo: str = ""
    """A PNG or a JPEG, in base 64."""


class Contract(Data):
    title: str = ""
    """What vendors are told that the tender is called; blank for its name."""
    reference: str = ""
    period: str = ""
    tax: Literal["", "excluded", "included", "none"] = ""
    delivery: str = ""
    payment: str = ""
    quantities: Literal["", "firm", "estimates"] = ""
    signer: str = ""
    """Blank for the facilitator."""
    letters: Literal["", "public"] = ""
    """A public tender's letters give the winners' names, points and reasons."""
    standstill: str = ""
    """The last day on which no contract is made, like 2027-03-31."""


class Wording(Data):
    """The paragraphs before and after a letter's tables. {tender} stands for the tender's name."""

    award_opening: str = (
        "Thank you for your bid in our tender “{tender}”. "
        "We are pleased to tell you that we intend to order from you as set out below."
    )
    award_closing: str = (
        "This notice is not a purchase order. "
        "Please confirm that your prices and terms still stand, and our order will follow."
    )
    regret_opening: str = (
        "Thank you for your bid in our tender “{tender}”. "
        "We regret that we will not be ordering from you on this occasion."
    )
    regret_closing: str = (
        "We value the work that went into your bid, and hope to hear from you again."
    )


class VendorDetails(Data):
    address: str = ""
    attention: str = ""
    """The person who is written to."""
    quote_reference: str = ""
    reasons: dict[str, str] = {}
    """The buyer's own words, by the key of the reason that they replace."""


class Stationery(Data):
    letterhead: Letterhead = Letterhead()
    contract: Contract = Contract()
    wording: Wording = Wording()
    vendors: dict[str, VendorDetails] = {}

    def details_of(self, vendor: Vendor) -> VendorDetails:
        """What the buyer has entered for the vendor, or else what came with its quote."""
        quoted = VendorDetails(address=vendor.address, quote_reference=vendor.quote_reference)
        return self.vendors.get(vendor.name, quoted)

    @property
    def missing(self) -> list[str]:
        """What the buyer is asked for. A letter that is made without it simply leaves it out."""
        needed = {
            "your organisation’s name": self.letterhead.name,
            "its address": self.letterhead.address,
            "a contact": self.letterhead.contact,
            "the tender’s reference": self.contract.reference,
            "the contract period": self.contract.period,
            "the tax basis": self.contract.tax,
            "the delivery terms": self.contract.delivery,
            "whether quantities are firm": self.contract.quantities,
        }
        if self.contract.letters == "public":
            needed["the standstill date"] = self.contract.standstill
        return [what for what, given in needed.items() if not given]
