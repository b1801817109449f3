"""Fills a site's database with open bakery negotiations whose players are logged in."""

import json
import time

from django.test import Client

from negotiation.models import Account, Link, Negotiation
from negotiation.models.work import PENDING
from negotiation.services.brief import Json
from negotiation.services.people import links, seating
from negotiation.services.protocol import jobs, setup, steering
from negotiation.worker.computations import Computer
from solver import read_problem
from solver.examples import example


def _session(account: Account) -> str:
    client = Client()
    client.force_login(account, "django.contrib.auth.backends.ModelBackend")
    return str(client.session.session_key)


def _prepare(negotiation: Negotiation, answers: dict[str, Json]) -> None:
    """They all have the same tender, so each of its jobs is computed once."""
    while negotiation.jobs.filter(state__in=PENDING).exists():
        if job := jobs.claim(negotiation=negotiation.pk):
            answers[job.kind] = answers.get(job.kind) or Computer().compute(jobs.brief(job))
            jobs.finish(job, answers[job.kind])
        else:
            time.sleep(0.05)


def seed(count: int, time_limit: int, path: str) -> None:
    tables, first = [], Account.objects.count()
    problem = read_problem(path) if path else example("bakery")
    answers: dict[str, Json] = {}
    for number in range(first, first + count):
        host = Account.objects.create_user(
            f"host{number}@example.org", name="Host", is_facilitator=True
        )
        negotiation = setup.create(host, problem)
        _prepare(negotiation, answers)
        steering.configure(host, negotiation.pk, time_limit=time_limit)
        players = []
        for seat in negotiation.seats.all():
            player = Account.objects.create_user(f"seat{seat.pk}@example.org", name=seat.objective)
            links.issue(Link.Purpose.SEAT, negotiation=negotiation, seat=seat)
            seating.accept(player, seat.links.get())
            players.append({"session": _session(player), "seat": seat.pk})
        tables.append({"id": negotiation.pk, "host": _session(host), "players": players})
    print(json.dumps(tables))
