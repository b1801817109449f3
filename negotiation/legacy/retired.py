"""Released functions that Parley itself no longer calls. `old_names.py` leads to them."""

from negotiation.events import LogEvent, role
from negotiation.models import Account, Negotiation, Seat
from negotiation.pages.awards.shown import ShownAward
from negotiation.services.base import log_event
from negotiation.services.protocol.proxies import role_of


def log(negotiation: Negotiation, actor: Account | None, text: str) -> None:
    """A line of the log that is only a sentence, as all once were."""
    log_event(negotiation, actor, LogEvent("", {}, text))


def role_words(actor: Account, seats: list[Seat], reason: str) -> str:
    return role(*role_of(actor, seats, reason))


def _premium_share(award: ShownAward) -> str:
    return award.premium.share if award.premium and award.premium.extra > 0 else ""


premium_share = property(_premium_share)
