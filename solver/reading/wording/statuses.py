"""What words in a status cell, a price cell or beside a name say about a bid."""

import re
from enum import Enum
from functools import lru_cache

from solver.reading.wording.spelling import any_of, unaccented
from solver.reading.wording.term_words import NOT


class Status(Enum):
    VALID = "valid"
    DISQUALIFIED = "disqualified"
    WITHDRAWN = "withdrawn"
    SUPERSEDED = "superseded"
    ALTERNATIVE = "an alternative"
    EXPIRED = "expired"
    INCLUDED = "included in another price"
    FREE = "free of charge"
    DECLINED = "not offered"
    ON_REQUEST = "priced on request"


_QUALIFYING = (
    "valid, compliant, responsive, responsible, qualified, eligible, conforming, admitted, "
    "acceptable, regular, meets spec*, gültig, zugelassen, wertbar, conforme, recevable, valide, "
    "válid*, admisible, admitid*, habilitad*, cumple, classificad*, ammess*, idone*, ważna, "
    "valjana, prihvatljiva, hợp lệ, đạt, допущен*, 合格, 有效"
)
"""Denied, these disqualify. "Not awarded" does not."""
_WORDS = {
    Status.VALID: _QUALIFYING + ", ok, active, submitted, received, accepted, awarded, firm, final",
    Status.DISQUALIFIED: "disqualif*, dq, rejected, invalid, ineligible, irregular, noncompliant, "
    "nonresponsive, unacceptable, late bid, void, ausgeschlossen, ausschluss, ungültig, "
    "abgelehnt, rejeté*, éliminé*, écarté*, irrecevable, irrégulière, descalificad*, rechazad*, "
    "desestimad*, inadmisible, desclassificad*, inabilitad*, rejeitad*, squalificat*, respint*, "
    "odrzucon*, wykluczon*, nieważn*, odbijen*, isključen*, nevaljan*, bị loại, отклон*, 废标, "
    "无效, 失格, 無効",
    Status.WITHDRAWN: "deleted, deletion indicator, löschkennzeichen, loekz, gelöscht, "
    "withdrawn, withdrew, cancel*, retracted, zurückgezogen, storniert, retiré*, "
    "annulé*, retirad*, anulad*, desist*, ritirat*, annullat*, wycofan*, anulowan*, povučen*, "
    "otkazan*, đã rút, hủy, отозван*, 撤回, 撤销, 取消, 辞退",
    Status.SUPERSEDED: "superseded, superceded, replaced, obsolete, outdated, archived, "
    "ersetzt, überholt, "
    "remplacé*, sustituid*, reemplazad*, substituíd*, sostituit*, superat*, zastąpion*, "
    "zamijenjen*, bị thay thế, заменен*, 作废, 已替代",
    Status.ALTERNATIVE: "alternativ*, alternate, alt, option, optional, substitute, variant*, "
    "nebenangebot, wahlposition, opcional, opzional*, alternatyw*, wariant*, zamiennik, "
    "phương án thay thế, альтернатив*, аналог, 备选, 替代",
    Status.EXPIRED: "expired, lapsed, abgelaufen, expiré*, périmé*, vencid*, caducad*, expirad*, "
    "scadut*, wygasł*, istekl*, hết hạn, hết hiệu lực, истек*, 过期",
    Status.INCLUDED: "included, incl, inc, inclusive, in price, inkl, inklusive, enthalten, "
    "inbegriffen, inclus*, compris*, incluid*, compres*, w cenie, wliczon*, uključen*, u cijeni, "
    "bao gồm, включен*, 已含, 包含, 含, 込み, 포함",
    Status.FREE: "free, free of charge, foc, f o c, no charge, no cost, n/c, complimentary, "
    "waived, kostenlos, kostenfrei, ohne berechnung, gratis, gratuit*, offert, sin cargo, "
    "sin costo, sem custo, omaggio, bezpłatn*, besplatn*, miễn phí, бесплатно, 免费, 赠送, 無料, "
    "무료",
    Status.DECLINED: "no bid, no quote, no offer, not quoted, not offered, not available, nq, n/q, "
    "regret*, declined, unavailable, discontinued, out of stock, kein angebot, nicht angeboten, "
    "nicht lieferbar, entfällt, pas d offre, non proposé, non disponible, no cotiza*, no oferta, "
    "sin oferta, no disponible, não cotado, não cotou, sem cotação, non offerto, non quotato, "
    "non disponibile, brak, brak oferty, nema ponude, ne nudi, không báo giá, không chào, "
    "нет в наличии, 未报价, 无货",
    Status.ON_REQUEST: "poa, p o a, tba, tbc, tbd, on request, on application, call, auf anfrage, "
    "a a, sur demande, sur devis, nous consulter, consultar, sob consulta, su richiesta, "
    "na zapytanie, na upit, liên hệ, по запросу, 面议, 待定",
}
_PATTERNS = {status: any_of(phrases) for status, phrases in _WORDS.items()}
_DENIED = re.compile(rf"(?:{NOT.pattern})[ -]?(?:{any_of(_QUALIFYING).pattern})")
_ASKS_IF_VALID = any_of(
    _QUALIFYING + ", complian*, complies, conform*, meets, passed, erfüllt, spełnia, zadovoljava"
)
_UNOBTAINABLE = any_of(
    "discontinued, out of stock, sold out, no longer available, end of life, eol, nicht lieferbar, "
    "ausverkauft, abgekündigt, épuisé, rupture de stock, agotado, descatalogado, esgotado, "
    "esaurito, fuori produzione, wycofany z produkcji, hết hàng, нет в наличии, 停产, 无货"
)
TICKS = {"x", "l", "s"}
"""Marks that say yes. SAP has L for a line that is deleted, and S for one that is blocked."""
_FILLERS = any_of(
    "bid, bidder, offer, quote, quotation, tender, price, item, is, was, has been, above, angebot, "
    "im, preis, offre, oferta, proposta, offerta, ponuda, đã, 已"
)
_OUT = (Status.DISQUALIFIED, Status.WITHDRAWN, Status.SUPERSEDED, Status.EXPIRED)
_ASIDE = re.compile(r"\s*(?:[(\[（]([^()\[\]]+)[)\]）]|(?:\s[-–—]\s|\*+)([^*()–—]+?)\**)\s*$")


@lru_cache(maxsize=16_384)
def status_of(text: str) -> Status | None:
    """What a whole cell says, or None if it is not understood.

    A reason may follow only words that put a bid out: "Rejected - no bid bond".
    """
    plain = unaccented(text[:200]).strip(" .*!()[]")
    if (status := _exactly(plain)) is not None:
        return status
    head, *reason = re.split(
        r"[:,;(]| - | (?:by|due to|as|wegen|durch|par|por) ", plain, maxsplit=1
    )
    status = _exactly(head.strip()) if reason else None
    return status if status in _OUT else None


def _exactly(plain: str) -> Status | None:
    for text in (plain, " ".join(_FILLERS.sub(" ", plain).split())):
        if _DENIED.fullmatch(text):
            return Status.DISQUALIFIED
        for status, pattern in _PATTERNS.items():
            is_numbered = status is Status.ALTERNATIVE
            if pattern.fullmatch(re.sub(r"[ .#]+(\d+|[a-z])$", "", text) if is_numbered else text):
                return status
    return None


def status_within(sentence: str) -> Status | None:
    """What a sentence such as "The bid of Acme was rejected" says, if it puts a bid out."""
    plain = unaccented(sentence[:500])
    if _DENIED.search(plain):
        return Status.DISQUALIFIED
    return next((status for status in _OUT[:2] if _PATTERNS[status].search(plain)), None)


def is_unobtainable(text: str) -> bool:
    """Unlike "not available", which may be said of any column, these words are about the goods."""
    return bool(_UNOBTAINABLE.match(unaccented(text[:60])))


def asks_if_valid(label: str) -> bool:
    """Whether "no" under a label like "Responsive?" or "Meets specification" puts a bid out."""
    plain = unaccented(label[:200])
    return bool(_ASKS_IF_VALID.search(plain)) and not _DENIED.search(plain)


def is_optional(*labels: str) -> bool:
    """Whether a line's name or its section has a word like "optional" in it."""
    return any(_PATTERNS[Status.ALTERNATIVE].search(unaccented(label[:200])) for label in labels)


def status_beside(name: str) -> tuple[str, Status | None]:
    """A name and the status after it, as in "Acme Ltd (withdrawn)" or "Acme - non-responsive"."""
    aside = _ASIDE.search(name[:300])
    status = status_of(aside[1] or aside[2]) if aside else None
    if aside and aside.start() and status in (*_OUT, Status.ALTERNATIVE):
        return name[: aside.start()], status
    return name, None
