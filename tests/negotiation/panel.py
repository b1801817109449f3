"""A tender that a panel marks, and its people, played through HTTP."""

from negotiation.services.protocol import setup
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import Browser, Table, link_in
from tests.solver.test_points import cleaning

MARKS = {
    "Apex": {"Service": (3, 3, 3), "Staff": (4, 4, 4)},
    "BrightWorks": {"Service": (5, 4, 5), "Staff": (4, 4, 4)},
    "Clearview": {"Service": (1, 4, 3), "Staff": (3, 3, 2)},
    "Dunmore": {"Service": (3, 4, 4), "Staff": (4, 4, 4)},
}
TITLES = ("Facilities", "Safety", "Finance")


def unmarked(with_spend=False):
    data = cleaning() | {"marks": [], "currency": "GBP"}
    data["objectives"][0] |= {
        "marking": "awaited",
        "criteria": [
            {"name": "Service", "weight": 35, "out_of": 5, "at_least": 2},
            {"name": "Staff", "weight": 25, "out_of": 5},
        ],
    }
    if with_spend:
        data["objectives"].append({"name": "spend", "kind": "spend"})
    return data


class Panel(Table):
    def __init__(self, data=None, titles=TITLES):
        self.host = Browser("Host", is_facilitator=True)
        self.pk = setup.create(self.host.account, parse_problem(data or unmarked())).pk
        settle(self.pk)
        self.evaluators = [self.enlist(title) for title in titles]

    def enlist(self, title, criteria=("Service", "Staff")):
        if not self.now.evaluators.filter(title=title):
            self.steer("add-evaluator", title=title, criteria=criteria)
        person = Browser(f"Pat of {title}")
        person.place = self.now.evaluators.get(title=title).pk
        link = link_in(self.steer("invite-evaluator", evaluator_id=person.place))
        assert person.post(link).status_code == 302
        return person

    def act(self, who, route, **data):
        return self.post(who, route, **{"evaluator_id": who.place} | data)

    def mark(self, number, hand_in=True):
        who = self.evaluators[number]
        for vendor, criteria in MARKS.items():
            for criterion, marks in criteria.items():
                given = {"mark": marks[number], "reason": f"View {number} of {vendor} {criterion}"}
                saved = self.act(who, "save-mark", vendor=vendor, criterion=criterion, **given)
                assert saved.status_code == 200, saved.text
        if hand_in:
            assert self.act(who, "hand-in").status_code == 200

    def mark_all(self):
        self.steer("begin-marking", hide_prices="on")
        for number in range(len(self.evaluators)):
            self.mark(number)
        return self

    def finish(self):
        self.steer("finish-moderation")
        return settle(self.pk)

    def sign_all(self):
        for who in self.evaluators:
            assert self.act(who, "sign-off", yes="yes").status_code == 204
        return self
