"""A call that was written for a release still fits.

`arguments-N.json` has each function's, class's and method's parameters in their order. One that
ends in = has a default, and one that begins with * can be given only by its name.
"""

import inspect
import json
from importlib import import_module
from operator import attrgetter
from types import SimpleNamespace

from solver.examples import example
from solver.reading.cells import read_sheets
from tests.system.test_released import each

WORKING_PARTS = (
    # Only the search and the model can make what these take.
    "solver.search.",
    "solver.solving.search.",
    "solver.model.base.Model",
    "solver.model.layout.Layout",
    "solver.model.variables.",
    # Rows that a page or a purchase makes for itself.
    "negotiation.pages.awards.item.RankedBid",
    "negotiation.pages.editor.bids.BidLine",
    "negotiation.reports.letters.Addressee",
    # The state of one reading, and the helpers with which the first reader walked a table.
    "solver.files.sheets.reading.Reading",
    "solver.files.sheets.table.Table.",
)
RENAMED = {"reading": "notebook"}
"""Parameters of the reader's inner steps, which fit in their place but not by their name."""


def fits(released, function):
    signature = inspect.signature(function)
    parameters = signature.parameters

    def today(word):
        name = word.strip("*=")
        return RENAMED[name] if name not in parameters and RENAMED.get(name) in parameters else name

    in_order = [today(word) for word in released if not word.startswith("*")]
    required = [today(word) for word in released if not word.endswith("=")]
    try:
        signature.bind(**dict.fromkeys(map(today, released)))
        signature.bind(**dict.fromkeys(required))
        by_place = signature.bind_partial(*in_order).arguments
    except TypeError:
        return False
    return all(by_place.get(name, name) == name for name in in_order)


@each("arguments-*")
def test_released_arguments_still_fit(path):
    misfits = [
        f"{module}.{name}"
        for module, calls in json.loads(path.read_text()).items()
        for name, released in calls.items()
        if not f"{module}.{name}".startswith(WORKING_PARTS)
        for function in [attrgetter(name)(import_module(module))]
        if not isinstance(function, property) and not fits(released.split(), function)
    ]
    assert misfits == []


def test_the_rules_for_columns_take_a_list_and_return_their_doubt():
    from solver.files.sheets import arithmetic, lists, prices, recognition, roles
    from solver.files.sheets.columns import profile
    from solver.files.sheets.regions import find_regions

    rows = (
        b"Supplier,Item,Qty,Price,Price\nAcme,Bolt,5,2,3\nAcme,Nut,7,4,6\n"
        b"Brit,Bolt,5,1,2\nBrit,Nut,7,5,8\n"
    )
    [region] = find_regions(read_sheets(rows, "bids.csv")[0][0])
    columns = profile(region)
    roles.check_against_cells(columns)
    assert arithmetic.settle_by_arithmetic(columns) == lists.choose_vendor(columns, ()) == ""
    _, doubt = prices.choose_price(columns, prices.is_counted(columns))
    roles.choose_items(columns)
    plan = recognition.plan_of(region, columns, "bids", doubt)
    assert "“Price”" in plan.doubt and len(plan.having("price")) == 1
    assert [plan.columns[index].role for index in range(3)] == ["vendor", "item", "demand"]


def test_a_released_name_does_not_lead_to_a_new_class_of_that_name():
    from solver.model.variables import Contender, Offer

    assert Offer is Contender


def test_an_addressee_still_knows_its_tender_and_the_ranks():
    from negotiation.reports.letters import Addressee

    tender = example("bakery")
    addressee = Addressee(SimpleNamespace(tender=tender), tender.vendors[0], 1, [])
    assert addressee.tender is tender
    assert addressee.ranks.keys() == {bid.key for bid in tender.bids}
