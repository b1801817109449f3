"""The words of evaluators' sheets: their headings, and the sentences that announce the scoring."""

import re
from typing import NamedTuple

from solver.reading.wording.spelling import any_of, unaccented

EVALUATOR = any_of(
    "evaluator*, assessor*, scorer, marker, reviewer, rater, judge, panellist, panelist, "
    "panel member, scored by, marked by, evaluated by, assessed by, bewerter*, prüfer*, "
    "gutachter*, évaluat*ur, évaluatrice, juré, evaluador*, avaliador*, valutator*, commissario, "
    "oceniający, ocjenjivač, beoordelaar, người chấm, giám khảo, 评委, 評委, 评审人, 评分人"
)
CRITERION = any_of(
    "criterion, criteria, question, questions, kriterium, kriterien, *kriterium, critère*, "
    "criterio*, criteri, kryteri*, kriterij*, tiêu chí, 评分项, 评审因素, 指标"
)
WEIGHT = any_of(
    "weight, weights, weighting, weightings, gewicht, gewichtung, poids, pondération, "
    "coefficient, peso, ponderación, ponderação, waga, ponder, weging, trọng số, 权重, 權重"
)
MARK = any_of(
    "mark, marks, score, scores, scoring, rating, grade, points, punkte, punktzahl, bewertung, "
    "note, nota, notation, puntuación, puntos, pontuação, voto, punteggio, ocena, punkty, ocjena, "
    "bodovi, điểm, 得分, 评分, 分数"
)
REASON = any_of(
    "reason*, comment*, justification, rationale, notes, remark*, feedback, evidence, begründung, "
    "kommentar*, bemerkung*, motif*, observa*, motiv*, comentario*, justifica*, uzasadnienie, "
    "uwagi, obrazloženje, toelichting, nhận xét, 理由, 评语, 备注"
)
TOP_MARK = any_of(
    "out of, max, maximum, top mark, available, höchstpunktzahl, maximal*, máxim*, massimo, "
    "maks*, tối đa, 满分"
)
PASS_MARK = any_of(
    "pass mark, pass, threshold, min, minimum, mindest*, seuil, éliminatoire, mínim*, soglia, "
    "próg, prag, 及格"
)
AGREED = any_of(
    "agreed, moderated, moderation, consensus, konsens, abgestimmt, consenso, concordato, "
    "uzgodnion*, thống nhất, 共识"
)
WORKED_OUT = any_of(
    "total*, subtotal, sum, summary, results, übersicht, synthèse, resumen, "
    "average, avg, mean, median, weighted, rank*, overall, summe, gesamt*, "
    "mittel, mittelwert, durchschnitt, gewichtet*, moyenne, pondéré*, media, promedio, ponderad*, "
    "średnia, suma, razem, ukupno, prosjek, totaal, gemiddeld*, tổng, trung bình, 合计, 总分, 平均"
)
PRICE = any_of(
    "price, pricing, cost, commercial, financial, preis, prix, precio, preço, prezzo, cena, "
    "cijena, prijs, giá, 价格, 價格"
)
QUALITY = any_of(
    "quality, technical, qualität, leistung, qualité, technique, calidad, técnic*, qualidade, "
    "qualità, tecnic*, jakość, kvalitet*, kwaliteit, chất lượng, kỹ thuật, 质量, 技术"
)
_OUT_OF = any_of("out of, sur, sobre, su, max, maximum, maximal, 满分")
_RANGE = re.compile(
    r"(?<![\d/.-])[01] ?(?:\([^)]*\) ?)?(?:-|to|bis|a|do|tot|den|至|到) ?(\d{1,3})(?![\d/%-])"
)
_SHARE = r"(?<![\d/.,])(\d{1,2}(?:[.,]\d+)?)(?![\d/])"
_UNIT = r" ?(?:%|[a-z]*p[ou]i?n[kt][a-z]*|pts|marks)"


class Split(NamedTuple):
    """The points for price and for quality, where a sentence gives them."""

    price: float | None
    quality: float | None


def says(words: re.Pattern[str], text: str) -> bool:
    return bool(words.search(unaccented(text)))


def says_only(words: re.Pattern[str], text: str) -> bool:
    """Whether a heading has no other words, outside brackets."""
    bare = re.sub(r"[(\[].*?[)\]]", " ", unaccented(text))
    return says(words, bare) and not re.search(r"[^\W\d_]", words.sub(" ", _OUT_OF.sub(" ", bare)))


def top_mark_in(text: str) -> float | None:
    """The 5 of "Marks 0-5" and of "Scored out of 5"."""
    plain = unaccented(text)
    for found in _OUT_OF.finditer(plain):
        top = re.match(r"[ .:]*(\d{1,3})(?![\d%])", plain[found.end() :])
        if top and (MARK.search(plain) or found[0] in ("out of", "sur")):
            return float(top[1])
    scale = _RANGE.search(plain)
    is_about_marks = MARK.search(plain) or re.search(r"scored|marked|scale|s[kc]ala|chelle", plain)
    return float(scale[1]) if scale and is_about_marks else None


def split_in(text: str) -> Split:
    """Of "Price 40%, quality 60%", "60% quality, 40% price" or "Quality/price 60/40"."""
    plain = unaccented(text)
    price, quality = PRICE.search(plain), QUALITY.search(plain)
    pair = re.search(r"(?<![\d/])(\d\d) ?[/:] ?(\d\d)(?![\d/])", plain)
    if price and quality and pair and int(pair[1]) + int(pair[2]) == 100:
        first, second = float(pair[1]), float(pair[2])
        return Split(first, second) if price.start() < quality.start() else Split(second, first)
    return Split(_share_of(PRICE, plain), _share_of(QUALITY, plain))


def _share_of(words: re.Pattern[str], plain: str) -> float | None:
    """Figures follow their words throughout a sentence, or precede them throughout."""
    for sentence in re.split(r"[.;] ", plain):
        first_word = min(
            (found.start() for topic in (PRICE, QUALITY) if (found := topic.search(sentence))),
            default=0,
        )
        before = rf"{_SHARE}{_UNIT}[^\d,]{{0,12}}(?:{words.pattern})"
        after = rf"(?:{words.pattern})[^\d,]{{0,25}}{_SHARE}{_UNIT}"
        figures_lead = re.search(_SHARE + _UNIT, sentence[:first_word])
        if found := re.search(before if figures_lead else after, sentence):
            return float(found[1].replace(",", "."))
    return None
