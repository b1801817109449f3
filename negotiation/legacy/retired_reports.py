"""Released functions of the reports that Parley no longer calls. These need no Django."""

from datetime import datetime

from negotiation.display.bid_tables import ranks
from negotiation.reports.vendors.letters import Dispatch
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.writers.vendor_files import write_word_letters

addressee_tender = property(lambda addressee: addressee.purchase.tender)
addressee_ranks = property(lambda addressee: ranks(addressee.purchase.tender))


def write_letters(purchase: Purchase, sender: str, agreed_at: datetime) -> bytes:
    return write_word_letters(purchase, Dispatch(sender, agreed_at))
