"""The processor time of matching 2,000 needs against ten quotes, and how many lines go rightly.

python -m benchmarks.matching [PAIRS.csv]

With a CSV file of two names for each product, under a heading, it also draws 100 needs and 15
stray lines from every second pair, forty times. The thresholds were chosen on the other pairs.
"""

import csv
import random
import sys
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from solver.reading.matching.lines import Line, Match, Need
from solver.reading.matching.matcher import match_to_needs

NEEDS, VENDORS, DRAWS = 2_000, 10, 40
PACKS = {"each": 1, "box of 10": 10, "case of 24": 24, "10 x 100 pcs": 1000}


def made_up_word(rng: random.Random) -> str:
    syllables = (rng.choice("bcdfgklmnprstv") + rng.choice("aeiou") for _ in range(4))
    return "".join(syllables)[: rng.randint(5, 8)]


def reworded(name: str, extras: list[str], rng: random.Random) -> str:
    """In another order, with a word added, and now and then one without its vowels."""
    words = name.split()
    if rng.random() < 0.3:
        words[0] = words[0].translate(str.maketrans("", "", "aeiou"))
    words.append(rng.choice(extras))
    rng.shuffle(words)
    return " ".join(words).upper()


def summary(outcomes: Iterable[tuple[Match, int | None]]) -> str:
    counts: Counter[str] = Counter()
    for match, right in outcomes:
        is_right = match.need == right
        counts.update(lines=1, right=is_right, sure=match.is_sure)
        counts.update(wrong=match.is_sure and not is_right)
    return (
        f"{counts['right'] / counts['lines']:.1%} of {counts['lines']:,} lines placed rightly; "
        f"{counts['sure']:,} sure, of which {counts['wrong']} wrong"
    )


def large_tender() -> None:
    rng = random.Random(1)
    nouns, kinds, extras = ([made_up_word(rng) for _ in range(n)] for n in (300, 100, 50))
    names: dict[str, None] = {}
    while len(names) < NEEDS:
        names[f"{rng.choice(nouns)} {rng.choice(kinds)} {rng.randint(1, 20) * 5}mm"] = None
    needs = [Need(name, unit="each") for name in names]
    prices = [rng.lognormvariate(1, 1) for _ in needs]
    quoted = {f"Vendor {n}": rng.sample(range(NEEDS), NEEDS * 9 // 10) for n in range(VENDORS)}

    def line(need: int) -> Line:
        pack = rng.choice(list(PACKS))
        price = prices[need] * PACKS[pack] * rng.uniform(0.85, 1.15)
        return Line(reworded(needs[need].name, extras, rng), pack=pack, price=price)

    quotes = {vendor: [line(need) for need in order] for vendor, order in quoted.items()}
    start = time.process_time()
    matches = match_to_needs(needs, quotes)
    print(f"{NEEDS:,} needs, {VENDORS} quotes: {time.process_time() - start:.1f} s")
    print(summary(pair for v in quoted for pair in zip(matches[v], quoted[v], strict=True)))


def drawn_from(pairs: list[list[str]], skipped: int) -> None:
    outcomes: list[tuple[Match, int | None]] = []
    for seed in range(DRAWS):
        rng = random.Random(seed)
        drawn = [pair[:: -1 if seed % 2 else 1] for pair in rng.sample(pairs, 115)]
        order = rng.sample(range(skipped, 115), 115 - skipped)
        quote = {"Vendor": [Line(drawn[at][1]) for at in order]}
        matches = match_to_needs([Need(name) for name, _ in drawn[:100]], quote)["Vendor"]
        outcomes += zip(matches, [at if at < 100 else None for at in order], strict=True)
    print(f"{skipped} needs not quoted: {summary(outcomes)}")


def main() -> None:
    large_tender()
    for path in sys.argv[1:]:
        rows = list(csv.reader(Path(path).read_text("utf-8").splitlines()))
        for skipped in (0, 20):
            drawn_from(rows[2::2], skipped)


if __name__ == "__main__":
    main()
