"""A negotiation and its people, played through HTTP."""

import html
import re
from copy import copy, deepcopy
from datetime import timedelta
from itertools import count

from django.test import Client
from django.test.client import ClientHandler
from django.urls import reverse
from django.utils import timezone

from negotiation.models import Account, Negotiation
from negotiation.services.protocol import setup
from negotiation.worker.inline import settle
from solver.examples import example

STEP_1, STEP_2 = (1100, 1040, 1200), (1050, 1020, 1100)
_numbers = count()


class Browser(Client):
    def __init__(self, name, **rights):
        super().__init__(headers={"HX-Request": "true"})
        self.account = Account.objects.create_user(
            f"person{next(_numbers)}@example.org", name=name, **rights
        )
        self.force_login(self.account, "django.contrib.auth.backends.ModelBackend")

    def twin(self):
        """The same login in another browser."""
        other = copy(self)
        other.cookies, other.defaults = deepcopy(self.cookies), dict(self.defaults)
        other.handler = ClientHandler(enforce_csrf_checks=False)
        other.account = Account.objects.get(pk=self.account.pk)
        return other


def words(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def link_in(response):
    return re.search(r"/join/[\w-]+/", response if isinstance(response, str) else response.text)[0]


class Table:
    def __init__(self, problem=None, names=("Purchasing", "Laboratory", "Finance")):
        self.host = Browser("Host", is_facilitator=True)
        self.pk = setup.create(self.host.account, problem or example("bakery")).pk
        self.seats = list(settle(self.pk).seats.all())
        self.players = [
            self.join(name, seat.pk) for name, seat in zip(names, self.seats, strict=False)
        ]

    @property
    def now(self):
        return Negotiation.objects.get(pk=self.pk)

    def url(self, route, *arguments):
        return reverse(route, args=[self.pk, *arguments])

    def post(self, who, route, **data):
        return who.post(self.url(route), {"step_id": self.now.step_id or 0} | data)

    def steer(self, route, **data):
        response = self.post(self.host, route, **data)
        assert response.status_code in (200, 204), response.text
        return response

    def configure(self, **settings):
        self.steer("configure", **{"approvers": "players", "time_limit": 10} | settings)

    def read(self, who, route="room", *arguments):
        response = who.get(self.url(route, *arguments))
        assert response.status_code == 200
        return words(response)

    def join(self, name, seat_id=""):
        person = Browser(name)
        assert person.post(link_in(self.steer("invite", seat_id=seat_id))).status_code == 302
        return person

    def level(self, seat, value, kind="aspire", who=None, **data):
        pk = self.seats[seat].pk
        return self.post(
            who or self.players[seat],
            "levels",
            **{f"kind-{pk}": kind, f"level-{pk}": value},
            **data,
        )

    def answer(self, route, seat, yes, who=None, **data):
        data = {"seat_id": self.seats[seat].pk, "yes": "yes" if yes else "no"} | data
        return self.post(who or self.players[seat], route, **data)

    def name_levels(self, values, withdrawn=()):
        for seat, value in enumerate(values):
            if value is not None:
                response = self.level(seat, value, "guarantee" if seat in withdrawn else "aspire")
                assert response.status_code == 204, response.text

    def play(self, values, withdrawn=()):
        self.name_levels(values, withdrawn)
        for seat in range(len(self.seats)):
            if self.now.phase == "approval":
                self.answer("approve", seat, True)
        return settle(self.pk)

    def vote(self, *votes):
        for seat, yes in enumerate(votes):
            assert self.answer("vote", seat, yes).status_code == 204

    def let_the_deadline_pass(self):
        assert self.now.deadline
        Negotiation.objects.filter(pk=self.pk).update(
            deadline=timezone.now() - timedelta(seconds=1)
        )

    def export(self, kind, who=None):
        response = (who or self.host).get(self.url("export", kind))
        assert response.status_code == 200
        return response.content
