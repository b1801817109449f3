import time

from negotiation.models import Job, Negotiation
from negotiation.models.work import PENDING
from negotiation.services.base import Refused
from negotiation.services.protocol import jobs
from negotiation.worker.computations import Computer


def settle(negotiation_id: int, patience: float = 120) -> Negotiation:
    """Do a negotiation's jobs in this process, and wait for any that a worker took first."""
    computer, end = Computer(), time.monotonic() + patience
    while Job.objects.filter(negotiation=negotiation_id, state__in=PENDING).exists():
        if time.monotonic() > end:
            raise Refused("The solver is taking too long. Please try again.")
        if job := jobs.claim(negotiation=negotiation_id):
            jobs.finish(job, computer.compute(jobs.brief(job)))
        else:
            time.sleep(0.05)
    return Negotiation.objects.in_brief().get(pk=negotiation_id)
