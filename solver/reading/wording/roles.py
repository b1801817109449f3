"""What a column can be, and the reasons for which it is taken to be that."""

from enum import StrEnum


class Role(StrEnum):
    """The values are those of saved readings, so they never change."""

    # Of the item.
    ITEM = "item"
    CODE = "code"
    LINE = "line"
    DETAIL = "detail"
    SECTION = "section"
    DEMAND = "demand"
    UNIT = "unit"
    BASELINE = "baseline"
    INCUMBENT = "incumbent"
    PERIOD = "period"
    STOCK = "stock"

    # Of the bid.
    PRICE = "price"
    EXTENSION = "extension"
    BREAK = "break"
    BREAK_FROM = "break_from"
    PER = "per"
    DISCOUNT = "discount"
    TRANSPORT = "transport"
    MIN_QUANTITY = "min_quantity"
    MAX_QUANTITY = "max_quantity"
    PACK = "pack"
    SOLD_AS = "sold_as"
    OFFERED = "offered"
    OWN_WORDS = "own_words"
    OWN_CODE = "own_code"
    DISCOUNT_AMOUNT = "discount_amount"
    SURCHARGE = "surcharge"
    ONE_TIME = "one_time"
    TAX_RATE = "tax_rate"
    TAX_INCLUDED = "tax_included"
    STATUS = "status"
    ALTERNATIVE = "alternative"
    TERMS = "terms"
    COMPLIES = "complies"
    IS_OUT = "is_out"
    REVISION = "revision"
    VALID_UNTIL = "valid_until"

    # Of the vendor.
    VENDOR = "vendor"
    VENDOR_CODE = "vendor_code"
    CURRENCY = "currency"
    CAPACITY = "capacity"
    FIXED_COST = "fixed_cost"
    FREE_FROM = "free_from"
    MIN_VALUE = "min_value"
    MEASURE = "value"
    TOTAL = "total"

    # Of evaluators' marks, whose tables also use CRITERION, WEIGHT and REMARK.
    EVALUATOR = "evaluator"
    MARK = "mark"
    TOP_MARK = "top_mark"
    PASS_MARK = "pass_mark"

    IGNORE = "ignore"

    # What a heading suggests. A column that keeps one of these to the end is left out.
    UNKNOWN = ""
    AMOUNT = "amount"
    BUYER = "buyer"
    CONTRACT = "contract"
    CRITERION = "criterion"
    DATE = "date"
    DERIVED = "derived"
    LOT = "lot"
    PARTY = "party"
    REMARK = "remark"
    SENSE = "sense"
    TAX = "tax"
    WEIGHT = "weight"


NAMING = (Role.ITEM, Role.CODE, Role.DETAIL, Role.SECTION)
"""The columns that together say which item a row is about."""


class Because(StrEnum):
    """Why a column has its role. Each value ends the sentence "Parley reads it so, because…"."""

    HEADING = "its heading says so"
    TITLE = "the table's title says so"
    CELLS = "its cells look like that"
    ARITHMETIC = "quantity × price gives the line total"
    NET_TOTAL = "the line total is quantity × price less the discount"
    SUM_OF_PARTS = "it is the sum of the columns before it"
    NAMES_THE_ROWS = "it names the rows"
    UNDER_A_NAME = "it stands under a vendor's name"
    LIKE_THE_PRICES = "its figures are like the other vendors' prices"
    BUYERS_FIGURE = "it is your own figure, not a vendor's"
    DISCOUNTED = "the discounts come off it"
    TIERS = "the quantities rise and the prices fall from one pair of columns to the next"
    PACKS = "its cells are packs"
    SAME_FOR_VENDOR = "it is the same on all of a vendor's lines"
    DIFFERS_BY_VENDOR = "it differs among the bids for one item"
    TELLS_ITEMS_APART = "it tells items of the same name apart"
    TELLS_OFFERS_APART = "it tells a vendor's offers for one item apart"
    OTHER_FIGURES = "its figures are neither prices nor quantities"
    BY_PERIOD = "it is one of several columns that are headed by periods"
    BEST_GUESS = "no other column fits better"
    BUYER = "you said so"

    # Why a column is left out.
    EMPTY = "it holds nothing"
    UNKNOWN_HEADING = "its heading is not one that Parley knows"
    CONTRADICTED = "its cells do not fit its heading"
    WORKED_OUT = "it is worked out from other columns"
    SECOND = "another column serves better for the same purpose"
    NO_UNIT_PRICE = "it is an estimate of a total, not of a unit price"
    NOBODYS = "no vendor's name stands over it"
    ALREADY_IN_PRICE = "the price already allows for it"
    SAYS_NOTHING_NEW = "it says nothing that tells the bids apart"
