from negotiation.models.accounts import Account, Link, Strike
from negotiation.models.awards import Proposal, Sketch
from negotiation.models.history import Comment, Declaration, Event, ProxyNotice, Ruling
from negotiation.models.marking import AgreedMark, Evaluator, SealedMark
from negotiation.models.negotiations import Draft, Negotiation, Phase, Presence, Seat, Version
from negotiation.models.paperwork import Organisation, Paperwork
from negotiation.models.signing import SigningKey
from negotiation.models.steps import Answer, Move, Outcome, Step, Suggestion
from negotiation.models.upload import KeptQuotes, RememberedReading
from negotiation.models.work import Job, Mail, Worker

__all__ = [
    "Account",
    "AgreedMark",
    "Answer",
    "Comment",
    "Declaration",
    "Draft",
    "Evaluator",
    "Event",
    "Job",
    "KeptQuotes",
    "Link",
    "Mail",
    "Move",
    "Negotiation",
    "Organisation",
    "Outcome",
    "Paperwork",
    "Phase",
    "Presence",
    "Proposal",
    "ProxyNotice",
    "RememberedReading",
    "Ruling",
    "SealedMark",
    "Seat",
    "SigningKey",
    "Sketch",
    "Step",
    "Strike",
    "Suggestion",
    "Version",
    "Worker",
]
