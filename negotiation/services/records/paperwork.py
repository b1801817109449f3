"""The details that letters and orders need. The facilitator may correct them at any time."""

from negotiation import events
from negotiation.models import Account, Organisation, Paperwork
from negotiation.services.base import log_event
from negotiation.services.protocol.guards import facilitating
from negotiation.stationery import Contract, Letterhead, Stationery, VendorDetails, Wording

_THE_ORGANISATION = 1


def letterhead() -> Letterhead:
    stored = Organisation.objects.filter(pk=_THE_ORGANISATION).values(*Letterhead.model_fields)
    return Letterhead.model_validate(stored.first() or {})


def stationery_of(negotiation_id: int) -> Stationery:
    own = Paperwork.objects.filter(negotiation=negotiation_id).first() or Paperwork()
    return Stationery(
        letterhead=letterhead(), contract=own.contract, wording=own.wording, vendors=own.vendors
    )


def save_details(
    actor: Account, negotiation_id: int, head: Letterhead, contract: Contract, wording: Wording
) -> None:
    with facilitating(actor, negotiation_id, ended_too=True) as negotiation:
        Organisation.objects.update_or_create(pk=_THE_ORGANISATION, defaults=head.to_json())
        own = {"contract": contract.to_json(), "wording": wording.model_dump(exclude_defaults=True)}
        Paperwork.objects.update_or_create(negotiation=negotiation, defaults=own)


def save_vendor(actor: Account, negotiation_id: int, vendor: str, details: VendorDetails) -> None:
    """A reason that the buyer gives in place of Parley's is logged, for an auditor to see."""
    with facilitating(actor, negotiation_id, ended_too=True) as negotiation:
        paperwork, _ = Paperwork.objects.get_or_create(negotiation=negotiation)
        before = VendorDetails.model_validate(paperwork.vendors.get(vendor, {})).reasons
        for key in before | details.reasons:
            if before.get(key) != details.reasons.get(key):
                reworded = events.reason_reworded(vendor, details.reasons.get(key, ""))
                log_event(negotiation, actor, reworded)
        paperwork.vendors[vendor] = details.to_json()
        paperwork.save()
