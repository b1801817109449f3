"""A question put to the optimiser, in terms of the objectives alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver.problem.fields import Sense, sign

Values = Mapping[str, float]


@dataclass(frozen=True)
class Linear:
    """constant + Σ_k weight_k · z_k"""

    weights: Values
    constant: float = 0

    def __call__(self, values: Values) -> float:
        return self.constant + sum(weight * values[k] for k, weight in self.weights.items())


@dataclass(frozen=True)
class Goal:
    """Maximise Σ_terms min_{f in term} f(z), subject to s_k z_k ≥ s_k floor_k and x in S.

    λ is one term with a function per player; a weighted sum is one term with one function; no
    term at all asks for any lawful award. Scale the functions so that 1e-6 is negligible.
    """

    terms: Sequence[Sequence[Linear]] = ()
    floors: Values = field(default_factory=dict)

    @property
    def is_linear(self) -> bool:
        return len(self.terms) == 1 == len(self.terms[0])

    @property
    def objectives(self) -> set[str]:
        """The names of those that it weighs or sets a floor on."""
        return {k for term in self.terms for f in term for k in f.weights} | set(self.floors)

    def worth(self, values: Values) -> float:
        return sum(min(function(values) for function in term) for term in self.terms)

    def admits(
        self, values: Values, senses: Mapping[str, Sense], scales: Values | None = None
    ) -> bool:
        """With the objectives' typical sizes, the test does not depend on their units."""
        return all(
            meets(values[k], floor, senses[k], scales[k] if scales else None)
            for k, floor in self.floors.items()
        )


def meets(value: float, level: float, sense: Sense, scale: float | None = None) -> bool:
    """s·z ≥ s·level, to within the solver's precision."""
    size = (abs(level) or 100) if scale is None else max(scale, 1e-4 * abs(level))
    return sign(sense) * (value - level) >= -1e-8 * size
