"""What each of the buyer's rules costs."""

from solver.budget import Budget
from solver.method.cheapest import cheapest_lawful
from solver.problem import Tender
from solver.problem.fields import Data
from solver.problem.rules import rules_of, without

LEAST_SECONDS = 0.5
"""With many rules and little time, the last ones go unpriced rather than all being guesses."""


class RulePrice(Data):
    words: str
    saving: float
    """How much less the cheapest award costs without the rule."""
    proven: bool


class RulePrices(Data):
    prices: list[RulePrice] = []


def rule_prices(tender: Tender, seconds: float) -> RulePrices:
    """For each rule:  min spend within all rules  −  min spend within all the others."""
    budget, rules = Budget(seconds), rules_of(tender)
    within = cheapest_lawful(tender, budget.left(2 / (len(rules) + 2))) if rules else None
    if not (within and within.point and within.spend is not None):
        return RulePrices()
    prices = []
    for done, rule in enumerate(rules):
        if not budget.left():
            break
        share = max(budget.left(1 / (len(rules) - done)), min(LEAST_SECONDS, budget.left()))
        freed = cheapest_lawful(without(tender, rule), share, [within.point.award])
        saving = within.spend - (within.spend if freed.spend is None else freed.spend)
        proven = within.status == freed.status == "optimal"
        noise = 1e-9 * within.spend
        prices.append(RulePrice(words=rule.words, saving=saving * (saving > noise), proven=proven))
    return RulePrices(prices=prices)
