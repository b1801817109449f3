"""How a command gets its problem from files."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click
from pydantic import ValidationError

from negotiation.cli.options import Command
from negotiation.cli.output import print_notes
from solver.errors import InputError
from solver.problem import Problem, Tender
from solver.problem.splitting import with_splitting
from solver.problem.tender import Splitting
from solver.reading.loading import Doubt, load_files, read_bytes
from solver.reading.outcome import Question
from solver.reading.plan import Plan
from solver.text.numbers import readings


def takes_problem(command: Command) -> Command:
    @click.argument("files", metavar="FILE...", nargs=-1, required=True, type=Path)
    @click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
    @click.option("--encoding", help="The code page of a text file, such as cp1250.")
    @click.option(
        "--decimal-mark", type=click.Choice([".", ","]), help="Settles numbers like 1.234."
    )
    @click.option("--currency", help="The tender's currency, such as EUR.")
    @click.option(
        "--rate", "rates", multiple=True, metavar="GBP=1.18", help="What another currency is worth."
    )
    @click.option(
        "--reading", type=Path, metavar="FILE", help="Choices saved from the upload page."
    )
    @click.option("--yes", is_flag=True, help="Take Parley's proposal wherever it would ask.")
    @click.option(
        "--splitting",
        type=click.Choice(["none", "tidy", "free"]),
        help="Whether items go whole to one bid, or are split in round or in any quantities.",
    )
    @functools.wraps(command)
    def with_problem(
        files: tuple[Path, ...],
        encoding: str | None,
        decimal_mark: str | None,
        currency: str | None,
        rates: tuple[str, ...],
        reading: Path | None,
        yes: bool,
        splitting: Splitting | None,
        **options: Any,
    ) -> None:
        saved = _saved(reading) if reading else Plan()
        given = {
            "encoding": encoding or saved.encoding,
            "decimal_mark": decimal_mark or saved.decimal_mark,
            "currency": (currency or saved.currency).strip().upper(),
            "rates": saved.rates | dict(map(_rate, rates)),
        }
        try:
            contents = [(read_bytes(file), file.name) for file in files]
            loaded = load_files(contents, saved.model_copy(update=given), yes)
        except Doubt as doubt:
            raise InputError.at("", _asking(doubt.questions)) from None
        for question in loaded.assumed:
            click.echo(f"Assumed: {_with_proposal(question)}", err=True)
        print_notes(loaded.notes)
        if loaded.verdict:
            click.echo(loaded.verdict.text, err=True)
        command(_split(loaded.problem, splitting), **options)

    return with_problem


def _split(problem: Problem, splitting: Splitting | None) -> Problem:
    if splitting is None:
        return problem
    if not isinstance(problem, Tender):
        raise InputError.at("--splitting", "is for a tender, and this is a general program")
    return with_splitting(problem, splitting)


def _saved(path: Path) -> Plan:
    try:
        return Plan.model_validate_json(read_bytes(path).removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        cause = f"is not a reading saved from the upload page ({place or 'file'}: {first['msg']})"
        raise InputError.at(path.name, cause) from None


def _rate(text: str) -> tuple[str, float]:
    currency, _, number = text.partition("=")
    found = readings(number)
    rate = found.get(".") if "," not in number else found.get(",")
    if not currency.strip() or not rate or not 0 < rate < 1e12:
        raise InputError.at(f"--rate {text}", "must be a currency and a number, like GBP=1.18")
    currency = currency.strip()
    return currency.upper() if len(currency) == 3 else currency, rate


def _with_proposal(question: Question) -> str:
    proposal = f"\n  Proposal: {question.proposal.label}." if question.proposal else ""
    return question.text + proposal


def _asking(questions: Sequence[Question]) -> str:
    ways = dict.fromkeys(map(_how_to_answer, questions))
    return "\n".join([*map(_with_proposal, questions), *ways])


def _how_to_answer(question: Question) -> str:
    if question.kind == "rates":
        own, *others = question.currencies
        rates = " ".join(f"--rate {currency}=…" for currency in others)
        return f"Answer with --currency {own} {rates}"
    if question.kind == "decimal_mark":
        return "Answer with --decimal-mark . or --decimal-mark ,"
    if question.proposal:
        return "Take the proposals with --yes, or answer on the upload page and give --reading."
    return "Answer on the upload page, save the reading there, and give it with --reading."
