"""The headings of stock: what there is at first, must remain, fits in, and costs to hold."""

from enum import StrEnum

from solver.reading.wording.spelling import any_of, unaccented


class Stock(StrEnum):
    """The values are the keys of an item's stock."""

    HOLDING = "holding"
    MOST = "most"
    CLOSING = "closing"
    OPENING = "opening"


_STOCK = any_of(
    "stock, stocks, inventory, on hand, soh, silo*, storage, warehous*, holding, carrying, tank, "
    "*bestand, lager*, stockage, existencia*, inventario, almacen*, estoque, armazen*, scort*, "
    "giacenz*, magazzino, zapas*, magazyn*, zalih*, skladišt*, voorraad, tồn kho, остаток, "
    "запас*, хранени*, 库存, 在庫, 재고"
)
_KINDS = {
    Stock.HOLDING: any_of(
        "cost*, charge, fee, rate, holding, carrying, *kosten*, coût*, frais, custo*, koszt*, "
        "trošak, chi phí, стоимость, 成本, 费"
    ),
    Stock.MOST: any_of(
        "max*, most, capacit*, limit, room, size, *kapazität, höchst*, capacidad*, pojemność, "
        "kapacitet, макс*, 最大, 容量"
    ),
    Stock.CLOSING: any_of(
        "closing, ending, end, final*, endbestand, schluss*, końcow*, završn*, конечн*, 期末"
    ),
    Stock.OPENING: any_of(
        "opening, initial*, start*, beginning, current, on hand, in stock, soh, anfangs*, "
        "aktuell*, actuel, inicial*, actual, atual, inizial*, początkow*, početn*, begin*, "
        "начальн*, 期初"
    ),
}
_NOT_SO_PLAIN = any_of(
    "%, percent, annual*, year*, p a, jahr*, safety, min*, buffer, reorder, sicherheit*, mindest*, "
    "sécurité, seguridad, segurança, value, wert, days, weeks, cover"
)
_OF_NAMES = any_of("code, no, number, item, unit, location, lagerort, ltd, gmbh, inc, llc")


def is_about_stock(heading: str) -> bool:
    """Unlike "Stock code", which names the item."""
    text = unaccented(heading[:100])
    return bool(_STOCK.search(text)) and bool(stock_in(heading) or not _OF_NAMES.search(text))


def stock_in(heading: str) -> Stock | None:
    """None if the heading does not say, or means what a tender cannot hold, like a safety stock."""
    text = unaccented(heading[:100])
    if not _STOCK.search(text) or _NOT_SO_PLAIN.search(text):
        return None
    return next((kind for kind, words in _KINDS.items() if words.search(text)), None)


def is_bare_stock(heading: str) -> bool:
    """A heading like "Stock", which most likely means what there is now."""
    text = unaccented(heading[:100])
    return bool(_STOCK.fullmatch(text)) and not _NOT_SO_PLAIN.search(text)
