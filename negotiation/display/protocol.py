"""The protocol's choices in words, the same on pages, in the log and in reports."""

FAIR_NAMES = {"equal_share": "The equal-share award", "nash": "The Nash bargaining award"}
"""As the record has them. Pages say what they mean instead."""
FAIR_MEANINGS = {"equal_share": "Fairest to the worst-off", "nash": "Most gain for all"}
MOST_POINTS = "The award with the most points"
"""Where the points decide, nobody puts it to the vote."""
NO_REASON = "no reason given"
SHORTFALL_MEANINGS = {
    "range": (
        "When not everyone can have their level, each gives up the same part of the distance "
        "from their best to their worst, whatever the unit."
    ),
    "ratio": (
        "Each gives up the same percentage of their own level instead, which is hard on "
        "whoever's figures lie close together, such as a yield of 98% to 99.5%."
    ),
}


def plain_name(name: str) -> str:
    """Of an award that was put to the vote, given the name that its step has for the record."""
    key = next((key for key, fair in FAIR_NAMES.items() if fair == name), None)
    return f"The award “{FAIR_MEANINGS[key]}”" if key else name
