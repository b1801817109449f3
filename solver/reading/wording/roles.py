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

    # Of the bid.
    PRICE = "price"
    EXTENSION = "extension"
    BREAK = "break"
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


class Because(StrEnum):
    """Why a column has its role. Each value ends the sentence "Parley reads it so, because…"."""

    HEADING = "its heading says so"
    CELLS = "its cells look like that"
    ARITHMETIC = "quantity × price gives the line total"
    NET_TOTAL = "the line total is quantity × price less the discount"
    PACKS = "its cells are packs"
    SAME_FOR_VENDOR = "it is the same on all of a vendor's lines"
    TELLS_OFFERS_APART = "it tells a vendor's offers for one item apart"
    DISCOUNTED = "the discounts come off it"
    SECOND = "another column serves better for the same purpose"
    BUYER = "you said so"
