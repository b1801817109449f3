"""The report: what it says, in order. Each format is a small writer over this."""

from collections.abc import Iterator
from dataclasses import replace

from negotiation.display import bid_tables, tender_tables
from negotiation.display.table import Table
from negotiation.objectives.words import titled
from negotiation.reports.blocks import Block, Heading, Text, day, under_headings
from negotiation.reports.content import (
    award_sheets,
    course,
    decision,
    evaluation,
    people,
    step_tables,
)
from negotiation.reports.content.subject import Subject
from solver.problem import Tender

ROWS_ON_PAGE_ONE = 18
MOST_SCORES = 40
MOST_GRID_CELLS = 6_000
"""Beyond these, the PDF leaves the table to the workbook."""


class Report(Subject):
    def blocks(self) -> Iterator[Block]:
        """The PDF."""
        first_page = list(self.decision())
        rows = sum(len(block.rows) for block in first_page if isinstance(block, Table))
        if self.purchase and self.purchase.tender.sources:  # Which need the room.
            first_page = [
                replace(b, compact=True) if isinstance(b, Table) else b for b in first_page
            ]
        yield from first_page
        # A decision that has run over onto page two does not keep that to itself as well.
        yield Heading("Who decided", new_page=0 < rows <= ROWS_ON_PAGE_ONE)
        yield from self.people()
        yield from people.signatures(self)
        yield from evaluation.in_full(self)
        yield from self._award_in_full()
        yield from course.steps(self)
        if not self.record.by_points:
            yield from self.trade_offs()
        yield Heading("How to check this report")
        yield from course.how_to_check(self)
        yield Heading("Appendix: the tender")
        yield from self.tender()
        yield from under_headings(*self._bids_and_scores(MOST_SCORES))
        yield Heading("Appendix: the log")
        yield step_tables.entries_table("Log", self.record.log, not self.record.by_points)

    def sheets(self) -> dict[str, list[Block]]:
        """The workbook. Each sheet but the first starts with the table that it is named for."""
        record, version, purchase = self.record, self.version, self.purchase
        summary: list[Block] = [Heading(record.name), Text(f"{self.standing} · {day(self.date)}")]
        summary += decision.summary(self, bars=False)
        if purchase:
            summary += under_headings(decision.rules_table(self, purchase))
            summary += decision.plans(purchase, charts=False)
            summary += decision.left_out(purchase)
        summary += under_headings(*course.revisions(self))
        summary += [Heading("Who decided"), *self.people(), *course.seal(self)]
        bids_and_scores = self._bids_and_scores()
        return {
            "Summary": summary,
            "Grid": _sheet(award_sheets.grid_sheet(purchase) if purchase else None),
            "Award": _sheet(award_sheets.award_sheet(self)),
            **({"Points": _sheet(*points)} if (points := evaluation.tables(self)) else {}),
            "Bids": _sheet(*bids_and_scores[:1]),
            "Tender": _sheet(*tender_tables.terms_tables(version.parsed)),
            "Scores": _sheet(*bids_and_scores[1:]),
            **self._sheets_of_the_course(),
            "Log": _sheet(
                step_tables.entries_table("Log", record.log, not record.by_points),
                step_tables.entries_table("Comments", record.comments, not record.by_points),
            ),
        }

    def _sheets_of_the_course(self) -> dict[str, list[Block]]:
        record, columns = self.record, self.award.columns
        if record.by_points:
            return {
                "Sign-offs": _sheet(
                    step_tables.signatures_table(record.steps, titled_rows=True),
                    step_tables.all_awards_table(record.steps, columns, "Sign-off"),
                )
            }
        return {
            "Payoff table": _sheet(*course.reach(self)),
            "Steps": _sheet(
                step_tables.own_units_first(step_tables.steps_table(record)),
                step_tables.answers_table(record.steps, titled_rows=True),
                step_tables.proposals_table(record),
                step_tables.all_awards_table(record.steps, columns),
            ),
        }

    def tables(self) -> list[Table]:
        """Each table of the workbook."""
        return [b for blocks in self.sheets().values() for b in blocks if isinstance(b, Table)]

    def decision(self) -> Iterator[Block]:
        return decision.summary(self)

    def remarks(self) -> Iterator[str]:
        """Who really accepted the award."""
        return (text.text for text in people.acceptance(self))

    def people(self) -> Iterator[Block]:
        return people.participants(self)

    def trade_offs(self) -> Iterator[Block]:
        return course.trade_offs(self)

    def tender(self) -> Iterator[Block]:
        version = self.version
        yield Text(f"{titled(tender_tables.summary(version.parsed))}.")
        if len(self.record.versions) > 1:
            yield Text(f"This is version {version.number}. The JSON record holds every version.")
        yield from under_headings(tender_tables.objectives_table(version.measures))
        terms = tender_tables.terms_tables(version.parsed)
        repeated = evaluation.repeated_marks(self)
        yield from under_headings(*(table for table in terms if table != repeated))

    def _award_in_full(self) -> Iterator[Block]:
        if not (purchase := self.purchase):
            return
        tender = purchase.tender
        if plans := list(decision.plans(purchase)):
            yield Heading("The plan over time")
            yield from plans
        yield from under_headings(decision.lines_table(purchase), level=1)
        yield from decision.left_out(purchase)
        yield from under_headings(decision.rules_table(self, purchase), level=1)
        if len(tender.items) * len(tender.vendors) > MOST_GRID_CELLS:
            yield Text("The workbook's Grid shows every item's prices side by side.")
        else:
            grid = bid_tables.price_grid(tender, tender.net.items, purchase.award)
            yield from under_headings(grid, level=1)

    def _bids_and_scores(self, most_scores: float = float("inf")) -> list[Table]:
        tender = self.version.parsed
        if not isinstance(tender, Tender):
            return []
        tables = [bid_tables.bids_table(tender, won=self.purchase.won if self.purchase else None)]
        if len(tender.bids) <= most_scores:
            tables.append(tender_tables.scores_table(tender))
        return tables + [tender_tables.weights_table(o) for o in tender.objectives if o.criteria]


def _sheet(*tables: Table | None) -> list[Block]:
    filled = [table for table in tables if table and table.rows]
    return [*filled[:1], *under_headings(*filled[1:])]
