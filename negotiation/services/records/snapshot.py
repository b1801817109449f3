"""From the database to a record."""

from negotiation.models import Answer, Declaration, Job, Negotiation, Step, Version
from negotiation.models.history import Entry
from negotiation.record.schema import RECORD_FORMAT, Record
from negotiation.record.signature import Json, Signature
from negotiation.services.base import one_moment
from negotiation.services.records.panel import panel_of
from negotiation.services.records.signing import signing_key


def record_of(negotiation_id: int, only_step: int | None = None) -> Record:
    with one_moment():
        data = _read(Negotiation.objects.get(pk=negotiation_id), only_step)
    record = Record.model_validate(data)
    signature = Signature.of(record.to_json(), signing_key())
    return record.model_copy(update={"signature": signature})


def _read(negotiation: Negotiation, only_step: int | None) -> Json:
    versions = {version.pk: version for version in negotiation.versions.order_by("number")}
    steps = negotiation.steps.prefetch_related("moves", "answers")
    scope: dict[str, int] = {}
    if only_step is not None:
        steps, scope = steps.filter(number=only_step), {"step_number": only_step}
        versions = {pk: v for pk, v in versions.items() if any(s.version_id == pk for s in steps)}
    seats = negotiation.seats.filter(retired=False).select_related("player")
    log = [
        _entry(event) | _fields(event, "email code values")
        for event in negotiation.events.filter(**scope)
    ]
    return {
        # One that ended under an earlier release keeps the fingerprint that its reports show.
        "record_format": RECORD_FORMAT if any(line["code"] for line in log) else 2,
        "id": negotiation.pk,
        "name": negotiation.name,
        "facilitator": negotiation.facilitator.name,
        "outcome": negotiation.phase if negotiation.ended else "open",
        "closing_reason": negotiation.closing_reason,
        "only_step": only_step,
        "seats": [
            {
                "objective": s.objective,
                "player": str(s.player or ""),
                "email": getattr(s.player, "email", ""),
            }
            for s in seats
        ],
        "versions": [_version(version) for version in versions.values()],
        "steps": [_step(step, versions[step.version_id].number) for step in steps],
        "comments": [_entry(comment) for comment in negotiation.comments.filter(**scope)],
        "proposals": [
            _fields(proposal, "number author at reason pins withdrawn award values")
            | {"version": versions[proposal.version_id].number, "step": proposal.step_number}
            for proposal in negotiation.proposals.filter(version__in=list(versions))
        ],
        "shortfall": negotiation.shortfall,
        "declarations_required": negotiation.needs_declarations,
        "declarations": list(map(_declaration, negotiation.declarations.all())),
        "panel": panel_of(negotiation, [*versions.values()][-1]) if versions else None,
        "password_links": [
            _fields(notice, "player made_by made_at used_at")
            for notice in negotiation.password_notices.order_by("pk")
        ],
        "log": log,
    }


def _fields(source: object, names: str) -> Json:
    return {name: getattr(source, name) for name in names.split()}


def _entry(entry: Entry) -> Json:
    return _fields(entry, "at who text") | {"step": entry.step_number}


def _declaration(declaration: Declaration) -> Json:
    ruling = getattr(declaration, "ruling", None)
    return _fields(declaration, "who email at text") | {
        "ruling": ruling and _fields(ruling, "who at may_take_part text")
    }


def _version(version: Version) -> Json:
    shared = [Job.Kind.FAIR, Job.Kind.FRONTIER, Job.Kind.RULE_PRICES]
    done = version.jobs.filter(state=Job.State.DONE, kind__in=shared)
    advice = {kind.value: None for kind in shared} | dict(done.values_list("kind", "result"))
    return _fields(version, "number note differences created_at problem preparation") | advice


def _step(step: Step, version: int) -> Json:
    def answers(topic: str) -> list[Json]:
        revealed = (answer for answer in step.revealed_answers() if answer.topic == topic)
        return [
            _fields(answer, "objective player proxy proxy_reason at yes reason")
            for answer in revealed
        ]

    course = _fields(step, "number attempt opened_at proposal outcome cause overdue")
    return (
        course
        | _fields(step, "approvers approval holders result invoices")
        | {
            "version": version,
            "moves": [
                _fields(move, "objective player proxy proxy_reason at kind origin")
                | {"level": move.value}
                for move in step.revealed_moves()
            ],
            "approvals": answers(Answer.Topic.APPROVAL),
            "votes": answers(Answer.Topic.VOTE),
        }
    )
