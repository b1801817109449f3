"""Who took part, and who really acted."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from negotiation import events
from negotiation.display.protocol import NO_REASON
from negotiation.display.table import Column, Table
from negotiation.objectives.words import titled
from negotiation.record.log import coded_log
from negotiation.record.schema import Act, DeclarationRecord, PasswordLink, Record
from negotiation.reports.blocks import Block, Heading, Signatory, Text, day, under_headings
from negotiation.reports.content.evaluation import panel_table
from negotiation.reports.content.subject import Subject
from solver.text.words import listed


def acceptance(subject: Subject) -> Iterator[Text]:
    """For page one: who accepted, and whatever makes that count for less than it seems."""
    record, step = subject.record, subject.last
    accepting = [vote for vote in step.votes if vote.yes] if step else []
    if record.by_points and accepting:
        names = (
            v.player if v.player == v.objective else f"{v.player} ({v.objective})"
            for v in accepting
        )
        yield Text(f"Signed off by {listed(names)}.")
    elif own := [vote for vote in accepting if not vote.proxy]:
        yield Text(f"Accepted by {listed(_for_their_seats(own))}.")
    doubts = list(_stood_in("accepted", accepting))
    if step:
        doubts += _stood_in("voted against it", [vote for vote in step.votes if not vote.yes])
        doubts += _stood_in("named the level", step.moves)
        doubts += _stood_in("approved the changed levels", step.approvals)
    held = Counter((seat.player, seat.email) for seat in record.seats if seat.player)
    doubts += [
        f"{player} holds {seats} seats, so these were not independent judgements."
        for (player, _), seats in held.items()
        if seats > 1
    ]
    if interested := dict.fromkeys(d.who for d in record.declarations if d.text):
        doubts.append(f"{listed(interested)} declared a conflict of interest; see “Who decided”.")
    doubts += dict.fromkeys(f"{_access(link)}." for link in password_links(record))
    doubts += [
        f"After {earlier.title.lower()}, {earlier.cause.rstrip('.')}."
        for earlier in record.steps
        if earlier.outcome == "reopened"
    ]
    if doubts:
        yield Text(" ".join(doubts), warning=True)


def _for_their_seats(votes: Sequence[Act]) -> list[str]:
    seats = defaultdict(list)
    for vote in votes:
        seats[vote.player].append(titled(vote.objective))
    return [f"{player} for {listed(own)}" for player, own in seats.items()]


def _stood_in(deed: str, acts: Sequence[Act]) -> Iterator[str]:
    seats = defaultdict(list)
    for act in acts:
        if act.proxy:
            holder = f"in place of {act.player}" if act.player else "an empty seat"
            seats[act.proxy, act.proxy_reason].append(f"{titled(act.objective)} ({holder})")
    for (proxy, reason), names in seats.items():
        why = f". The reason given: “{reason}”." if reason else f", with {NO_REASON}."
        yield f"{proxy}, as facilitator, {deed} for {listed(names)}{why}"


def password_links(record: Record) -> list[PasswordLink]:
    """With those from before they were stored, of which only the log tells."""
    stored = {(link.made_by, link.player) for link in record.password_links}
    logged = [
        PasswordLink(
            player=entry.values["player"], made_by=entry.who, made_at=entry.at, used_at=None
        )
        for entry in coded_log(record)
        if entry.code == events.password_link_made.code
        and (entry.who, entry.values["player"]) not in stored
    ]
    return [*logged, *record.password_links]


def participants(subject: Subject) -> Iterator[Block]:
    record = subject.record
    if record.seats:
        rows = [["Facilitator (no vote)", record.facilitator, ""]]
        rows += [[titled(s.objective), s.player or "Empty", s.email] for s in record.seats]
        yield Table("People", [Column("Seat"), Column("Held by"), Column("Account")], rows)
    else:
        yield Text(f"{record.facilitator} was the facilitator.")
    yield from under_headings(panel_table(record), _declarations(record), _stand_ins(record))
    if links := password_links(record):
        yield Heading("Password links", 2)
    for link in links:
        used = f" It was used on {_moment(link.used_at)}." if link.used_at else ""
        unused = " It was not used." if link in record.password_links else ""
        fate = "" if link.used_at == link.made_at else used or unused
        yield Text(f"{_access(link)} on {_moment(link.made_at)}.{fate}")
    if links:
        yield Text("Whoever chooses an account's password can act as its holder.")


def _access(link: PasswordLink) -> str:
    """An administrator who types a new password makes and uses a link in one moment."""
    deed = "set the password" if link.used_at == link.made_at else "made a password link"
    return f"{link.made_by} {deed} for {link.player}"


def _moment(at: datetime) -> str:
    return f"{day(at)} at {at.astimezone(UTC):%H:%M} UTC"


def _declared(declaration: DeclarationRecord) -> str:
    if not declaration.text:
        return "No conflict of interest"
    if (ruling := declaration.ruling) is None:
        return f"A conflict: {declaration.text}"
    decision = "may take part" if ruling.may_take_part else "stand aside"
    ruled = f"{ruling.who} ruled on {day(ruling.at)} that they {decision}: {ruling.text}"
    return f"A conflict: {declaration.text.rstrip('.')}. {ruled}"


def _declarations(record: Record) -> Table:
    columns = [Column("Who"), Column("Declared"), Column("Time (UTC)", "time")]
    rows = [[d.who, _declared(d), d.at] for d in record.declarations]
    if record.declarations_required:
        declared = {declaration.email for declaration in record.declarations}
        silent = {s.email: s.player for s in record.seats if s.player and s.email not in declared}
        rows += [[player, "Has not declared", None] for player in silent.values()]
    return Table("Conflicts of interest", columns, rows)


def _stand_ins(record: Record) -> Table:
    columns = [*map(Column, ("Step", "Seat", "Player", "What", "Entered by", "Why"))]
    rows = [
        [
            step.title,
            titled(act.objective),
            act.player,
            what,
            act.proxy,
            act.proxy_reason or NO_REASON,
        ]
        for step in record.steps
        for what, acts in (
            ("level", step.moves),
            ("approval", step.approvals),
            ("vote", step.votes),
        )
        for act in acts
        if act.proxy
    ]
    return Table("What was entered for a player", columns, rows).without_blanks()


def signatures(subject: Subject) -> Iterator[Block]:
    if not subject.agreed:
        return
    record, roles = subject.record, defaultdict(list)
    for seat in record.seats:
        roles[seat.player, seat.email or seat.objective].append(titled(seat.objective))
    lines = [
        Signatory(player or "Name:", f"For {listed(own)}") for (player, _), own in roles.items()
    ]
    if record.panel and record.by_points:
        lines = [
            Signatory(each.name, f"Evaluator: {each.title}") for each in record.panel.evaluators
        ]
    yield Heading("Signatures", 2)
    yield [*lines, Signatory(record.facilitator, "Facilitator")]
