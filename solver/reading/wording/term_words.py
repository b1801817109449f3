"""The words by which terms are recognised, in Parley's languages. A star is any ending."""

from solver.reading.wording.spelling import any_of

TAX = any_of(
    "vat, v a t, gst, hst, cgst, sgst, igst, tax, taxes, sales tax, "
    "mwst, mw st, ust, mehrwertsteuer, umsatzsteuer, "
    "tva, iva, i v a, igv, impuesto*, imposto*, imposte, podat*, pdv, pdv a, pdv om, thuế, gtgt, "
    "btw, moms, dph, ндс, ppn, 税, 稅, 부가세"
)
WITH_TAX = any_of("ttc, t t c, tvac, brutto*, gross price*, 含税, 含稅, 税込")
WITHOUT_TAX = any_of(
    "ht, h t, htva, hors taxe*, nettopreis*, preise netto, cen* netto, 不含税, 不含稅, 未税, 未稅, "
    "未含税, 税抜, 税別"
)
INCLUDED = any_of(
    "inc, incl*, with, inkl*, einschl*, enthalt*, mit, compris*, avec, con, com, compres*, z, "
    "zawiera*, wliczon*, s, sa, uključ*, uračunat*, bao gồm, đã có, gồm, с, включ*, в т ч, "
    "в том числе, 含, 包括, 포함"
)
EXCLUDED = any_of(
    "ex, exc, excl*, without, plus, +, extra, before, net of, subject to, added, additional, "
    "zzgl, zuzüglich, exkl*, ohne, hors, en sus, sans, sin, más, sem, mais, acresc*, esclus*, "
    "oltre, senza, più, bez, dolicz*, без, 另计, 另加, 별도"
)
NOT = any_of("not, no, non, nicht, kein*, ne, pas, não, nie, nije, nisu, chưa, không, не, 不, 未")
DENIAL = any_of("not, no discount*, nicht, kein*, pas, não, nie, nije, không, 不")
"""Those that are not also other words, as "no" is in Portuguese."""

DELIVERY = any_of(
    "deliver*, shipping, shipment, freight, carriage, postage, transport*, p&p, versand*, "
    "liefer*, anlieferung, fracht*, porto, livraison, port, envío*, flete*, portes, entrega, "
    "frete, spedizione, trasporto, consegna, dostaw*, wysyłk*, przesyłk*, dostav*, isporuk*, "
    "prijevoz*, vận chuyển, giao hàng, levering, доставк*, поставки, 运费, 運費, 送货, 交货, 交貨, "
    "送料, 배송*"
)
FREE = any_of(
    "free, no charge, waived, carriage paid, kostenlos*, kostenfrei*, frei, gratis, gratuit*, "
    "offert, offerts, offerte, sin cargo, sin costo, darmow*, bezpłatn*, besplatn*, miễn phí, "
    "бесплатн*, 免, 無料, 무료"
)
FREE_DELIVERY = any_of(
    "no delivery charge*, no shipping charge*, keine versandkosten, "
    "frei haus, versandkostenfrei*, frachtfrei*, portofrei*, franco, franko, 包邮, 包郵"
)
ABOVE = any_of(
    "over, above, from, exceed*, more than, at least, or more, >, ≥, ab, über, à partir de, dès, "
    "au delà de, supérieur*, plus de, desde, a partir de, superior*, más de, mayor*, acima de, "
    "oltre, sopra, a partire da, powyżej, od, iznad, preko, trên, từ, vanaf, boven, от, свыше, "
    "满, 以上, 超过"
)
BELOW = any_of(
    "under, below, less than, <, unter, inférieur*, moins de, en dessous, menos de, menor*, "
    "inferior*, abaixo de, sotto, poniżej, ispod, dưới, менее, 不满, 以下, 低于"
)
DISCOUNT = any_of(
    "discount*, off, rebate*, reduc*, less, *rabatt*, *nachlass, skonto, remise*, rabais, "
    "ristourne, escompte, descuento*, dto, bonificaci*, desconto*, sconto, ribasso, rabat*, "
    "upust*, popust*, chiết khấu, giảm, korting, скидк*, 折扣, 优惠, 優惠, 下浮, 值引, 할인"
)
SURCHARGE = any_of(
    "surcharge*, *zuschlag, aufschlag, aufpreis, supplément, majoration, recargo, acréscimo, "
    "sobretaxa, maggiorazione, supplemento, dopłat*, doplat*, phụ phí, phụ thu, надбавк*, 附加费"
)
AWARDED = any_of(
    "award*, win, wins, won, winning, order*, vergabe, beauftrag*, zuschlag, auftrag, attribu*, "
    "command*, adjudic*, aggiudic*, affidament*, wybor*, udzielen*, zamówien*, dodjel*, "
    "ugovar*, trúng, 中标"
)
ALL = any_of(
    "all, entire, whole, every, complete, alle*, gesamt*, sämtlich*, tous, toutes, totalité, "
    "ensemble des, todo*, toda*, totalidad*, tutt*, wszystk*, całoś*, svih, sve, tất cả, toàn bộ, "
    "всех, 全部, 所有"
)
LOT = any_of(
    "lot, lots, los, lose, losen, lote, lotes, lotto, lotti, częś*, pakiet*, zadani*, grupa, "
    "grupe, lô, gói, лот*, 标段, 标包"
)
TOGETHER = any_of(
    "together, combined, package, bundle, zusammen, gemeinsam, ensemble, groupé*, junto*, "
    "conjunt*, insieme, congiunt*, łącznie, razem, zajedno, вместе, 合并"
)
AT_MOST = any_of(
    "at most, max, maxim*, no more than, not more than, up to, only, limited to, höchstens, nur, "
    "au plus, hasta, massimo, maksymalnie, najwyżej, najviše, tối đa, не более, 最多"
)
AT_LEAST = any_of(
    "at least, or more, mindestens, au moins, al menos, pelo menos, almeno, co najmniej"
)
MORE_THAN = any_of("more than, mehr als, plus de, más de, mais de, più di, więcej niż, više od")
MAY = any_of("may, can, might, subject to, be, kann, können, peut, peuvent, puede*, pode*, może")
PAYMENT = any_of(
    "pay*, paid, settle*, net, netto, zahl*, skonto, paiement, règlement, escompte, pago, "
    "pagament*, płatnoś*, plaćanj*, thanh toán, betaling, оплат*, 付款, 账期"
)
EARLY = any_of(
    "early, prompt, cash, advance, prepay*, skonto, vorkasse, escompte, comptant, pronto pago, "
    "contado, à vista, anticipat*, antecipad*, przedpłat*, avans*, предоплат*, 预付"
)
VALID = any_of(
    "valid*, expir*, good for, good until, firm for, firm until, held for, held until, "
    "open for, gültig*, bindefrist, gilt, gebunden, valable*, vigencia, vigente, "
    "mantenimiento de oferta, ważn*, związania, vrijedi, valjanost*, opcija ponude, hiệu lực, "
    "geldig*, действ*, 有效, 有効, 유효"
)
LEAD_TIME = any_of(
    "lead time*, leadtime, dispatch*, despatch*, ships, aro, délai*, plazo, prazo, realizacji, "
    "rok, levertijd, 交期, 货期, 納期, 납기"
)
WARRANTY = any_of(
    "warrant*, guarantee*, garant*, gewährleistung, garanzia, gwarancj*, jamstv*, bảo hành, "
    "гаранти*, 质保, 保修"
)
MINIMUM_ORDER = any_of(
    "minimum order*, min order*, minimum spend, minimum purchase, moq, mov, mindestbestell*, "
    "mindestauftrag*, mindestabnahme*, mindestmenge, minimum de commande, commande minim*, "
    "pedido mínimo, compra mínima, faturamento mínimo, ordine minimo, minimo d ordine, "
    "minimaln* zamówieni*, minimaln* wartość zamówienia, minimum logistyczne, "
    "minimaln* narudžb*, đơn hàng tối thiểu, минимальн* заказ*, 起订, 最低订"
)
OF_QUANTITY = any_of("moq, quantit*, qty, *menge, cantidad, ilość, količin*, số lượng, 量")
REVISION = any_of(
    "revised, amended, updated quot*, corrected quot*, supersedes, replaces, best and final, bafo, "
    "überarbeitet*, korrigiert*, geändertes, ersetzt, révisé*, rectificati*, remplace, revisad*, "
    "sustituye, reemplaza, substitui, retificad*, revisionat*, sostituisce, rettificat*, "
    "skorygowan*, poprawion*, zastępuje, izmijenjen*, revidiran*, zamjenjuje, điều chỉnh, "
    "thay thế báo giá, исправленн*, взамен, 修订, 更正"
)
DATE = any_of("date, dated, datum, fecha, data, ngày, дата, 日期")
REFERENCE = any_of(
    "tel, tél, telephone, phone, telefon*, teléfono, fax, mobile, reg, registration, no, nr, n°, "
    "nº, №, #, number, ref, reference, quote, quotation, angebot, devis, rev, revision, version, "
    "page, seite, iban, id, idnr, nip, oib, cnpj, cuit, cif, nif, siret, инн, mst, 电话"
)
"""What an identifying number follows."""
EXCEPT = any_of(
    "except*, unless, only, some, where applicable, außer, ausgenommen, nur, sauf, uniquement, "
    "excepto, salvo, solo, exceto, apenas, tranne, eccetto, oprócz, tylko, osim, samo, trừ, chỉ, "
    "кроме, 除, 仅"
)
IF = any_of(
    "if, when, on award, provided, wenn, falls, sofern, bei, si, en cas, en caso, se, in caso, "
    "jeśli, przy, w przypadku, ako, u slučaju, nếu, если, при, 如, 若"
)
ABBREVIATION = any_of(
    "inc, incl, inkl, ex, exc, excl, exkl, zzgl, abzgl, einschl, gesetzl, ges, mwst, ust, min, "
    "mind, max, ca, approx, no, nr, tel, ref, reg, dto, stk, szt, шт, руб, v a t, i v a, h t, t t c"
)
"""A full stop after one of these does not end a clause."""
EACH_TIME = any_of(
    "per order, per delivery, each order, every order, pro bestellung, je bestellung, "
    "pro lieferung, je lieferung, par commande, par livraison, por pedido, por entrega, "
    "per ordine, per consegna, za dostawę, po narudžbi"
)
"""A tender may be many orders, so such a charge may be paid many times."""
PLAIN = any_of(
    "a, an, the, of, on, when, carry, incur*, in, to, for, at, is, are, be, will, we, our, us, "
    "you, your, and, or, if, all, any, there, this, apply, applies, offer*, give*, price*, "
    "pricing, list, quote*, quotation, total, value, order*, item*, line*, product*, goods, "
    "charge*, cost*, fee*, flat, rate, otherwise, else, further, additional, extra, special, "
    "trade, volume, multi, within, invoice*, fuel, energy, more, net, der, die, das, den, des, "
    "auf, bei, von, und, für, wir, gewähren, *preis*, *wert, *kosten, *pauschale, *summe, "
    "position*, artikel, sonst, innerhalb, einem, de, du, la, le, les, l, d, sur, pour, en, cas, "
    "et, si, prix, frais, sinon, sous, montant, achat*, article*, el, los, las, del, por, para, "
    "sobre, y, se, precio*, pedido*, compra*, gastos, costo*, coste*, importe, o, os, do, da, "
    "dos, no, em, e, preço*, valor, di, dei, per, su, sul, il, i, caso, prezz*, ordin*, spese, "
    "na, przy, w, za, dla, cen*, koszt*, u, cijen*, narudžb*, trošak, troškovi, cho, phí, "
    "đơn hàng, giá, khi, на, при, заказ*, стоимость, 订单, 金额, 价格, 总价"
)
"""Words that add nothing to a discount or a charge."""

SMALL_NUMBERS = {
    1: any_of("one, ein, einem, un seul, uno, jedną, jednu"),
    2: any_of(
        "two, both, zwei, zweier, beide*, deux, ambos, dois, due, entrambi, dwóch, dwie, dwa, obu, "
        "dvije, dva, obje, hai, двух, 两个"
    ),
    3: any_of("three, drei, trois, tres, tre, trzech, trzy, tri, трех, 三个"),
    4: any_of("four, vier, quatre, cuatro, quatro, quattro, czterech, četiri, 四个"),
    5: any_of("five, fünf, cinq, cinco, cinque, pięciu, pet, 五个"),
}
SPANS = {
    1 / 24: any_of("h, hrs, hour*, stunden, heures, horas, ore, godzin*, sati, giờ, 小时"),
    1: any_of(
        "day, days, tag, tage*, werktag*, arbeitstag*, kalendertag*, jour, jours, día, días, "
        "giorn*, gg, dni, dzień, dan, dana, ngày, dagen, werkdagen, дн*, день, 天, 个工作日, "
        "工作日, 日, 일"
    ),
    7: any_of(
        "week*, wk, wks, woche*, semaine*, semana*, settiman*, tydzień, tygodni*, tjed*, tuần, "
        "weken, недел*, 周, 週"
    ),
    30: any_of(
        "month*, monat*, mois, mes, meses, mese, mesi, miesi*, mjesec*, tháng, месяц*, 个月"
    ),
    365: any_of("year*, jahr*, an, ans, año, años, anno, anni, lat, lata, godin*, năm, год*, 年"),
}
"""Words for a time, by its length in days."""
KIND_OF_DAY = any_of("working, business, calendar, work, radn*, kalendarsk*, рабочих, календарных")
MONTHS = [
    any_of(names)
    for names in (
        "jan, january, januar, janvier, enero, janeiro, gennaio, stycznia, siječnja, января",
        "feb, february, februar, février, febrero, fevereiro, febbraio, lutego, veljače, февраля",
        "mar, march, märz, mars, marzo, março, marca, ožujka, марта",
        "apr, april, avril, abril, aprile, kwietnia, travnja, апреля",
        "may, mai, mayo, maio, maggio, maja, svibnja, мая",
        "jun, june, juni, juin, junio, junho, giugno, czerwca, lipnja, июня",
        "jul, july, juli, juillet, julio, julho, luglio, lipca, srpnja, июля",
        "aug, august, août, agosto, sierpnia, kolovoza, августа",
        "sep, sept, septemb*, septiembre, setembro, settembre, września, rujna, сентября",
        "oct, octob*, oktober, octubre, outubro, ottobre, października, октября",
        "nov, novemb*, noviembre, studenog*, ноября",
        "dec, decemb*, dezemb*, diciembre, dicembre, grudnia, prosinca, декабря",
    )
]
"""Listopada is left out: it is November in Polish and October in Croatian."""
