"""The paper's negotiation, really played to its agreement."""

from negotiation.models import Account, Link, Negotiation, Phase
from negotiation.services.people import links, seating
from negotiation.services.people.accounts import EXAMPLE_DOMAIN
from negotiation.services.protocol import play, setup
from negotiation.turn import Turn
from negotiation.worker.inline import settle
from solver import Level
from solver.examples import example

_DEPARTMENTS = ("Purchasing", "Quality", "Finance")
_STEPS: tuple[tuple[tuple[int, ...], dict[str, str]], ...] = (
    ((1100, 1040, 1200), dict.fromkeys(_DEPARTMENTS, "Too far below my level.")),
    ((1050, 1020, 1100), {"Finance": "I need 1,100, and will withdraw at that."}),
    ((1050, 1010, 1100), {}),
)


def _stand_in(role: str) -> Account:
    """An account that nobody can log in to."""
    fields = {
        "name": f"{role} (example)",
        "is_active": False,
        "is_facilitator": role == "Facilitator",
    }
    email = f"{role.lower()}@{EXAMPLE_DOMAIN}"
    account, _ = Account.objects.get_or_create(email=email, defaults=fields)
    return account


def play_example(facilitator: Account | None = None) -> Negotiation:
    administrators = Account.objects.filter(is_superuser=True, is_facilitator=True, is_active=True)
    facilitator = facilitator or administrators.order_by("pk").first() or _stand_in("Facilitator")
    pk = setup.create(facilitator, example("bakery")).pk
    negotiation = settle(pk)
    players = {
        seat.pk: _stand_in(role)
        for seat, role in zip(negotiation.seats.all(), _DEPARTMENTS, strict=True)
    }
    for seat_id, player in players.items():
        links.issue(Link.Purpose.SEAT, negotiation=negotiation, seat_id=seat_id)
        seating.accept(player, Link.objects.live().get(seat=seat_id))
    for values, objections in _STEPS:
        step_id = settle(pk).current_step.pk
        for (seat_id, player), value, role in zip(
            players.items(), values, _DEPARTMENTS, strict=True
        ):
            withdraws = role == "Finance" and not objections
            level = Level(kind="guarantee" if withdraws else "aspire", value=value)
            play.name_levels(player, pk, step_id, {seat_id: level})
        negotiation = settle(pk)
        for seat in Turn.of(negotiation).waiting if negotiation.phase == Phase.APPROVAL else []:
            play.approve(players[seat.pk], pk, step_id, seat.pk, yes=True)
        settle(pk)
        for (seat_id, player), role in zip(players.items(), _DEPARTMENTS, strict=True):
            play.vote(
                player, pk, step_id, seat_id, role not in objections, objections.get(role, "")
            )
    return settle(pk)
