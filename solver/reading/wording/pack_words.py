"""The words in which packs are written, beyond the units of quantity."""

from functools import lru_cache

from solver.reading.wording.spelling import unaccented
from solver.reading.wording.units import PIECE, Unit, is_unit, unit_of

_MEASURES = {
    Unit("mass", 1e-6): "mg 毫克 мг",
    Unit("mass", 0.001): "gr grs gm gms gramm gramme grammes gramo gramos gramas grammi 克 г гр",
    Unit("mass", 0.01): "dag dkg",
    Unit("mass", 0.028349523125): "oz ounce ounces",
    Unit("mass", 0.5): "斤",
    Unit("mass"): "kilogramme kilogrammes kilogramo kilogramos quilo quilos",
    Unit("volume", 0.001): "ml mls cc 毫升 мл",
    Unit("volume", 0.01): "cl",
    Unit("volume", 0.1): "dl",
    Unit("volume"): "lt lts ltrs litro litros litri litr litra litry litrów litara",
    Unit("fluid ounces"): "floz",
    Unit("length"): "mtr mtrs mts metro metros metri metr metra mét",
    Unit("length", 0.0254): "inch inches zoll",
    Unit("length", 0.9144): "yd yds yard yards",
    Unit("area"): "平方米 м2",
    Unit("volume", 1000): "立方米 м3",
}
MEASURED = frozenset(
    ("mass", "volume", "length", "area", "tons", "gallons", "fluid ounces")
) | frozenset(("hours", "days", "months"))

_PIECES = (
    "er ct cnt count item items stck stücke stuks pce pces unités unidades unids unds pzas piezas "
    "peça peças pç pçs pezzo sztuk sztuki sztuka komada viên 支 片 枚 本 粒 개 штук штуки"
)
_OUTERS = {
    "pallet": "pallets plt palette paletten palet palé palete bancale paleta 托 托盘",
    "case": "carton cartons ctn ctns crate crates outer karton kartons ktn kiste kasten caisse "
    "colis cartone cartoni fardo thùng 箱 ケース 박스 коробка кор ящик",
    "box": "schachtel boîte boîtes bte caja cajas cja caixa caixas cx scatola scatole pudełko "
    "kutija kutije kut hộp doos 盒",
    "tray": "trays plateau bandeja vassoio khay vỉ",
    "pack": "pk pks pkt pkts pkg packet packets package sleeve sleeves bundle packung packungen "
    "pck pckg päckchen paket pakete ve vpe gebinde bund paquet paquets lot paquete paquetes paq "
    "pqt pacote pacotes pct embalagem emb confezione confezioni conf cf pacco opakowanie "
    "opakowania opak op paczka pakiranje pak gói lốc 包 パック 팩 упаковка упак уп пачка",
    "bag": "sack sacks säcke beutel btl sac sacs sachet sachets bolsa bolsas saco sacos sacco "
    "busta worek vreća bao túi 袋 мешок",
}
"""What holds several things, from the outermost inwards."""
_THINGS = {
    "ream": "reams rm ries ramette ramettes rame resma resmas risma risme ryza ryz ram 令",
    "roll": "rl rolle rollen rouleau rouleaux rollo rollos rolo rolos rotolo rotoli rolka rolki "
    "rolek rola cuộn 卷 рулон",
    "reel": "reels spool coil spule bobine bobina szpula 盘",
    "bottle": "bottles bot flasche flaschen fl bouteille bouteilles flacon botella botellas "
    "frasco frascos garrafa garrafas bottiglia bottiglie flacone butelka butelki butelek boca "
    "boce chai 瓶 бутылка",
    "can": "cans tin tins dose dosen canette lata latas lattina lattine puszka puszki limenka "
    "lon 罐 банка",
    "jar": "jars pot pots tub tubs glas gläser becher bocal tarro pote vasetto słoik staklenka hũ",
    "drum": "drums pail bucket barrel keg canister jerrycan fass eimer kanister fût seau bidon "
    "tambor balde fusto tanica beczka wiadro bačva kanta phuy 桶 канистра",
    "tube": "tubes tuben tubo tubos tuba tuýp",
    "set": "kit kits satz jeu juego jogo conjunto kpl komplet zestaw bộ 套 комплект",
    "pair": "pr prs paar paire paires par pares paio paia para pary đôi 双 пара пар",
    "sheet": "sheets sht shts blatt bl bogen feuille feuilles hoja hojas folha folhas fls foglio "
    "fogli arkusz arkuszy ark listova tờ 张 лист листов",
}
"""What is itself one thing, though it may have a weight or hold sheets."""
OUTERS = tuple(_OUTERS)
NESTING = (*_OUTERS, *_THINGS, PIECE.dimension)

_MULTIPLES = {
    12: "dozen dozens doz dz dzn dutzend dtz dtzd douzaine douzaines docena docenas dúzia dúzias "
    "dozzina dozzine tuzin tucet tá 打",
    100: "hundred hundert cent centaine ciento cento",
    144: "gross",
    1000: "thousand tausend tsd mille millier millar milheiro migliaio tys nghìn 千",
}
MULTIPLES = {unaccented(word): n for n, words in _MULTIPLES.items() for word in words.split()}


def _spelled(words: str) -> frozenset[str]:
    return frozenset(unaccented(words).split())


TIMES = _spelled("x × * х of à zu mit de da di con com c avec with po od z по")
PER = _spelled("/ per pro je par por al na za mỗi 每 за")
FILLERS = _spelled("s a the in im en le la el sold price 装 入 り")

_UNITS = {
    unaccented(word): unit
    for unit, words in (
        *_MEASURES.items(),
        (PIECE, _PIECES),
        *((Unit(name), f"{name} {words}") for name, words in (_OUTERS | _THINGS).items()),
    )
    for word in words.split()
}


@lru_cache(maxsize=16_384)
def unit_named(word: str) -> Unit | None:
    """The measure, container or thing that a word names."""
    return _UNITS.get(unaccented(word)) or (unit_of(word) if is_unit(word) else None)


def is_counted(text: str) -> bool:
    """Whether half of one cannot be bought, as of a piece, a ream or a lump sum."""
    if is_unit(text):
        return unit_of(text).dimension not in MEASURED
    # Short forms are no sure sign: "rm" is a ream or a running metre.
    unit = unit_named(text) if len(text) > 2 or not text.isascii() else None
    return unit is not None and unit.dimension not in MEASURED
