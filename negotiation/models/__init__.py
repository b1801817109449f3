from negotiation.models.accounts import Account, Link, Strike
from negotiation.models.history import Comment, Event
from negotiation.models.negotiations import Draft, Negotiation, Phase, Presence, Seat, Version
from negotiation.models.steps import Answer, Move, Outcome, Step, Suggestion
from negotiation.models.work import Job, Mail, Worker

__all__ = [
    "Account",
    "Answer",
    "Comment",
    "Draft",
    "Event",
    "Job",
    "Link",
    "Mail",
    "Move",
    "Negotiation",
    "Outcome",
    "Phase",
    "Presence",
    "Seat",
    "Step",
    "Strike",
    "Suggestion",
    "Version",
    "Worker",
]
