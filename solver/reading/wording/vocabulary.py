"""The words of headings and labels: for each language, what a word is evidence of.

A heading is read as the set of ideas in it, so "Total price" and "Preis gesamt" need no entry.
`goods` name an item only above words, as Service may be a score.
Accents and letter case do not matter. `filler` words add nothing, but are not unknown either.
"""

from solver.reading.wording.roles import Role

ENGLISH = {
    "vendor": "vendor, vendors, vend, supplier, suppliers, suplier, bidder, bidders, seller, "
    "company, provider, tenderer, contractor, contractors, subcontractor, carrier, offeror, "
    "proposer, respondent, distributor, quotation from, quote from, offer from, submitted by, "
    "quoted by, bid from, participant",
    "party": "firm, business, organisation, organization, manufacturer, store, shop, source, from",
    "item": "item, items, product, products, material, materials, article, part, pay item, "
    "bid item",
    "item goods": "goods, lane, service, commodity, component, ingredient, equipment, route, work",
    "description": "description, descriptions, desc, descr, designation, particulars, short text",
    "code": "code, sku, pn, p n, mpn, id, ref, reference, cd, ean, gtin, upc, isbn, nsn, key",
    "number": "no, nr, num, number, nbr",
    "line": "line, ln, row, pos, position, sl, sr, s no, s n, serial, seq, sequence, line item",
    "section": "section, category, group, schedule, family, division, alternate, alt, phase, class",
    "lot": "lot",
    "contract": "contract, proposal, project, job, tender, solicitation, rfq, letting, call, po",
    "detail": "size, spec, specification, specifications, dimensions, model, colour, color, "
    "variant, site, location, plant, origin, destination, supplemental",
    "quantity": "quantity, quantities, qty, q ty, qnty, quan, quant, demand, volume, "
    "requirement, requirements, required, requested, to order, to buy, need, needs, needed, usage, "
    "loads, eau, users, guests, forecast, consumption, no off, no of units, number of units, "
    "shipments",
    "unit": "unit, units, uom, u m, uofm, um, unit of measure, unit of measurement, unit of issue",
    "price": "price, prices, pricing, cost, costs, rate, rates, fee, tariff, supply price, "
    "supply rate, response price",
    "offer": "bid, bids, quote, quoted, quotes, quotation, offer, offered, offers",
    "each": "each, ea, per unit, apiece",
    "per": "per, price basis, priced by",
    "total": "total, totals, subtotal, sub total, grand total, sum, extension, extensions, "
    "extended, ext, extn, extd",
    "amount": "amount, amt, value, spend, lump sum",
    "estimate": "estimate, estimated, estimates, est, engineer, engineers, eng, engr, budget, "
    "budgeted, baseline, last year, last, previous, prior, current, target, historical, old, "
    "historic, reserve, benchmark, should cost, opinion, opcc, probable, owner, architect, ly, ee",
    "estimate price": "start price, starting price, ceiling price",
    "incumbent": "incumbent",
    "buyer": "customer, client, buyer, bill to, ship to, sold to, attn, salesperson, employee",
    "derived": "lowest, low, highest, best, cheapest, difference, diff, variance, saving, savings, "
    "rank, ranking, winner, winning, awarded, award, selected, recommended, average, avg, mean, "
    "median, deviation, overall, weighted, vs, over under, spread, chosen",
    "currency": "currency, ccy, curr",
    "discount": "discount, disc",
    "transport": "transport, transportation, freight, shipping, carriage, delivery cost, "
    "delivery charge, delivery fee, haulage, cartage",
    "min": "min, minimum, moq",
    "max": "max, maximum, available, max supply, maximum supply, available supply",
    "capacity": "capacity, can make, can supply, supply capacity",
    "fixed": "fixed cost, fixed costs, setup cost, set up cost, onboarding cost, fixed fee, "
    "setup fee, order cost, ordering cost, cost per order, charge per order, fee per order, "
    "cost per delivery, charge per delivery, fee per delivery, drop charge",
    "pack": "pack size, pack qty, pack quantity, case pack, order multiple, multiple, spq, "
    "units per pack, units per case, pack",
    "tax": "tax, taxes, vat, gst, hst, cgst, sgst, igst",
    "with": "incl, including, inc vat, inc gst, inc tax, with, gross, inclusive, after",
    "without": "excl, excluding, ex, without, net, nett, before, exclusive",
    "measure": "lead time, leadtime, lead, delivery, transit, payment, terms, warranty, quality, "
    "score, rating, otif, on time, defects, defect, days, weeks, reliability, risk, co 2, tooling",
    "remark": "note, notes, remark, remarks, comment, comments, phone, fax, zip, address, email, "
    "contact, brand, status, stock, avail, receipts, county, region, district, page, index, "
    "unnamed, column",
    "date": "date, year, years, month, round, revision, version, jan, feb, mar, apr, may, jun, "
    "jul, aug, sep, oct, nov, dec, january, february, march, april, june, july, august, september, "
    "october, november, december",
    "kind": "list, retail, wholesale, sale, sales, selling, new, initial, labor, labour, "
    "install, installation, standard, regular, original, msrp, market, actual",
    "kind price": "rrp",
    "kind later": "final, revised, corrected, negotiated, renegotiated, bafo, best and final, "
    "special, promo, promotional, discounted, updated, amended",
    "kind later price": "new price, new prices, new unit price, new rate, new cost, new unit cost",
    "trait": "length, width, height, depth, thickness, diameter, area, level, count, age, revenue, "
    "profit, margin, sold, received, ordered, used, remaining, balance, percent, hours",
    "weight": "weight, weights, weighting, importance",
    "sense": "sense, direction, goal, better, best is, max min, min max",
    "criterion": "criterion, criteria, indicator, indicators, measure, measures, kpi",
    "filler": "name, annual, annually, per year, of, the, in, for, s, order, purchase, purchasing, "
    "approx, approximate, all in, all, base, raw, and, or, to",
}
GERMAN = {
    "vendor": "lieferant, lieferanten, verkaufer, bieter, anbieter, firma, auftragnehmer, "
    "kreditor, angebot von",
    "item": "artikel, produkt, ware, leistung",
    "description": "bezeichnung, beschreibung, kurztext, benennung, text",
    "code": "artikelnummer, artikelnr, art nr, materialnummer, sachnummer",
    "number": "nummer",
    "line": "lfd, oz",
    "section": "gruppe, kategorie, titel, gewerk, abschnitt",
    "lot": "los",
    "detail": "grosse, abmessung, werk",
    "quantity": "menge, bedarf, anzahl, stuckzahl",
    "unit": "einheit, me, einh, eh",
    "price": "preis, preise, kosten, ep",
    "offer": "angebot",
    "each": "einzel, stuck",
    "per": "preiseinheit, pe, pro, je",
    "total": "gesamt, summe, gp, gesamtpreis, gesamtbetrag, gesamtkosten, gb",
    "amount": "betrag, wert",
    "estimate": "schatzung, richtpreis, schatzpreis, vorjahr, vorjahrespreis, kostenberechnung, "
    "bisher, bisheriger, aktueller, zielpreis, letzter",
    "derived": "rang, differenz, abweichung, mittelwert, mittelpreis, gunstigster, bestpreis",
    "buyer": "kunde, auftraggeber, kaufer",
    "currency": "wahrung",
    "discount": "rabatt, nachlass",
    "transport": "fracht, frachtkosten, versand, versandkosten, transportkosten",
    "min": "mindestmenge, mindestbestellmenge, mindestabnahme",
    "min amount": "mindestbestellwert",
    "capacity": "kapazitat",
    "fixed": "fixkosten, bestellkosten, kosten je bestellung, kosten pro bestellung",
    "pack": "vpe, verpackungseinheit",
    "tax": "mwst, ust, mehrwertsteuer, umsatzsteuer, steuer, steuersatz",
    "with": "brutto, inkl, bruttopreis",
    "without": "netto, ohne, exkl",
    "measure": "lieferzeit, zahlungsziel, zahlungsbedingungen, qualitat, skonto, tage, wochen",
    "kind later": "verhandelt, verhandelter, nachverhandelt",
    "remark": "bemerkung, bemerkungen, anmerkung",
    "date": "datum, jahr",
    "filler": "der, des, fur",
}
FRENCH = {
    "vendor": "fournisseur, fournisseurs, soumissionnaire, entreprise, candidat, societe, "
    "prestataire, raison sociale",
    "item": "produit, prestation, fourniture",
    "description": "libelle, intitule",
    "number": "n, numero",
    "line": "ligne, poste",
    "section": "categorie, famille, chapitre",
    "quantity": "quantite, quantites, qte, qt, besoin",
    "unit": "unite, u",
    "price": "prix, cout, tarif, pu, p u",
    "offer": "offre, devis",
    "each": "unitaire",
    "total": "totaux, sous total, pt, net a payer",
    "amount": "montant",
    "estimate": "estimation, estime, estimatif, actuel, precedent",
    "derived": "ecart, moyenne, classement, moins disant",
    "currency": "devise, monnaie",
    "discount": "remise, rem, rabais",
    "transport": "frais de port, port",
    "capacity": "capacite",
    "tax": "tva",
    "with tax": "ttc, t t c",
    "without": "ht, h t, htva",
    "measure": "delai, livraison, paiement, garantie, qualite, jours",
    "kind later": "negocie, revise",
    "remark": "observations, remarque, commentaire, marque",
    "filler": "nom, de, du, d, la, le, l, en, annuelle",
}
SPANISH = {
    "vendor": "proveedor, proveedores, oferente, licitante, postor, empresa, contratista, "
    "razon social, licitador",
    "item": "articulo, producto, insumo, bien, servicio",
    "description": "descripcion, concepto, detalle, denominacion",
    "code": "codigo, cod, clave, referencia",
    "number": "nro",
    "line": "partida, renglon, linea",
    "section": "rubro, categoria, capitulo, grupo, familia",
    "lot": "lote",
    "detail": "medida, especificacion",
    "quantity": "cantidad, cantidad solicitada, cant, demanda, medicion, metrado",
    "unit": "unidad, unidades, ud, und, unid, unidad de medida",
    "price": "precio, precios, costo, coste, tarifa",
    "offer": "oferta, cotizacion, ofertado, ofertada, ofrecido, ofrecida",
    "each": "unitario",
    "price each": "p unit, p unitario",
    "total": "suma, parcial",
    "amount": "importe, monto, valor",
    "estimate": "presupuesto oficial, estimado, referencial, anterior, precio de referencia",
    "derived": "diferencia, promedio, mejor, mejores, menor, menores, ahorro, adjudicado",
    "buyer": "cliente",
    "currency": "moneda",
    "discount": "descuento, dto, dcto, bonif, bonificacion",
    "transport": "flete, transporte, envio",
    "min": "minimo, minima",
    "max": "maximo, maxima",
    "capacity": "capacidad",
    "tax": "iva, igv, impuesto",
    "with": "con",
    "without": "sin, neto",
    "measure": "plazo, entrega, pago, garantia, calidad, dias",
    "kind later": "negociado, revisado",
    "remark": "observaciones, marca",
    "date": "fecha",
    "filler": "nombre, del, a pedir, anual, pedido",
}
PORTUGUESE = {
    "vendor": "fornecedor, fornecedores, proponente, concorrente, razao social",
    "item": "produto, artigo, servico",
    "description": "descricao, discriminacao, designacao, especificacao",
    "quantity": "quantidade, qtd, qtde, qtdade",
    "unit": "unidade, un, unidade de medida",
    "price": "preco, precos, custo",
    "offer": "proposta, proposto, cotacao, cotado",
    "amount": "vlr, vl",
    "price each": "v unit, v unitario",
    "total": "v total",
    "estimate": "estimativa, orcado, valor de referencia, preco de referencia",
    "derived": "melhor, melhores, media, medio, mediana, diferenca, vencedor",
    "currency": "moeda",
    "discount": "desconto",
    "transport": "frete",
    "capacity": "capacidade",
    "measure": "prazo, pagamento, qualidade",
    "remark": "observacao, observacoes, obs, cnpj",
    "date": "data",
    "filler": "nome, do, da",
}
ITALIAN = {
    "vendor": "fornitore, fornitori, offerente, ditta, impresa, ragione sociale",
    "item": "articolo, prodotto, voce",
    "description": "descrizione",
    "code": "codice",
    "lot": "lotto",
    "quantity": "quantita, qta, q ta, fabbisogno",
    "unit": "unita, unita di misura, udm",
    "price": "prezzo, prezzi",
    "offer": "offerta, offerto",
    "total": "totale, subtotale, complessivo",
    "amount": "importo",
    "estimate": "stima, stimato, base d asta, base di gara",
    "derived": "miglior, migliore, differenza, scostamento",
    "currency": "valuta",
    "discount": "sconto, sconti, ribasso",
    "transport": "trasporto",
    "capacity": "capacita",
    "measure": "consegna, qualita, giorni",
    "filler": "di",
}
POLISH = {
    "vendor": "dostawca, dostawcy, wykonawca, wykonawcy, oferent, oferenta",
    "item": "towar, towaru, produktu, asortyment, asortymentu, artykul, przedmiot",
    "description": "opis, nazwa, wyszczegolnienie",
    "code": "kod, indeks",
    "line": "lp, l p, poz",
    "section": "kategoria, grupa, pakiet",
    "quantity": "ilosc, liczba, zapotrzebowanie",
    "unit": "jednostka, jm, j m, jednostka miary, jedn miary",
    "price": "cena, ceny, koszt",
    "each": "jednostkowa, jedn",
    "total": "razem, ogolem, lacznie, wartosc",
    "estimate": "kosztorys, szacunek, szacunkowa",
    "derived": "srednia, najnizsza, roznica",
    "currency": "waluta",
    "discount": "rabat, upust",
    "measure": "termin, dostawy, platnosci, gwarancja, jakosc, dni",
    "remark": "uwagi",
}
CROATIAN = {
    "vendor": "dobavljac, dobavljaca, ponuditelj, ponuditelja, ponudac, ponudaca, tvrtka",
    "item": "proizvod, proizvoda, artikl, artikla, stavka, stavke, roba, robe",
    "description": "naziv",
    "code": "sifra",
    "line": "rb, r b, rbr, r br, red br, redni broj",
    "number": "br, broj",
    "quantity": "kolicina, kol",
    "unit": "jedinica, jedinica mjere, jed mj, jed mjere, jmj",
    "price": "cijena, cijene",
    "offer": "ponuda, ponude",
    "each": "jedinicna, jed",
    "total": "ukupno, ukupna, sveukupno",
    "amount": "iznos, vrijednost",
    "estimate": "procjena, procijenjena",
    "derived": "prosjek, najniza, razlika",
    "discount": "popust",
    "transport": "prijevoz",
    "capacity": "kapacitet",
    "tax": "pdv, pdv a, pdv om",
    "with tax": "s pdv om, sa pdv om, s pdv",
    "without": "bez",
    "measure": "rok, isporuke, placanja, jamstvo, kvaliteta, dana",
    "remark": "napomena",
    "filler": "okvirna",
}
VIETNAMESE = {
    "vendor": "nha cung cap, nha thau, ncc, don vi bao gia, don vi cung cap",
    "item": "hang hoa, san pham, mat hang, vat tu, ten hang, hang muc, danh muc",
    "description": "mo ta, dien giai, noi dung",
    "code": "ma, ma hang, ma so",
    "line": "stt, tt",
    "detail": "quy cach",
    "quantity": "so luong, khoi luong, nhu cau",
    "unit": "don vi, don vi tinh, dvt",
    "price": "don gia, gia",
    "offer": "bao gia, chao gia",
    "total": "thanh tien, tong, tong cong, cong",
    "estimate": "du toan",
    "derived": "thap nhat, trung binh, chenh lech",
    "currency": "tien te",
    "discount": "chiet khau",
    "transport": "van chuyen",
    "max": "toi da",
    "min": "toi thieu",
    "capacity": "kha nang, nang luc, cong suat",
    "tax": "thue",
    "measure": "giao hang, bao hanh, thanh toan, chat luong",
    "remark": "ghi chu, xuat xu",
    "filler": "ten",
}
CHINESE = {
    "vendor": "供应商, 供應商, 供货商, 报价单位, 報價單位, 投标人, 投标单位, 厂商, 廠商, 报价人, "
    "供方, 公司名称, 供货单位",
    "item": "项目, 項目, 品名, 物料, 产品, 產品, 材料, 货物, 商品, 设备, 物品, 物资",
    "description": "名称, 名稱, 描述",
    "code": "编码, 编号, 編號, 料号, 料號, 代码",
    "line": "序号, 序號, 项次, 項次",
    "section": "类别, 分类, 類別",
    "detail": "规格, 規格, 型号, 型號",
    "quantity": "数量, 數量, 工程量, 需求量, 用量",
    "unit": "单位, 單位",
    "price": "单价, 單價, 价格, 價格",
    "offer": "报价, 報價",
    "total": "合计, 合計, 总计, 總計, 小计, 小計, 总价, 總價, 合价, 複價, 金额, 金額",
    "estimate": "预算, 預算, 控制价, 限价, 去年",
    "derived": "最低, 平均, 排名, 差额, 中标, 推荐",
    "currency": "币种, 货币, 幣別",
    "discount": "折扣",
    "transport": "运费, 運費",
    "min": "起订量, 最小",
    "capacity": "产能",
    "tax": "税率, 税额, 稅率, 稅額, 税金",
    "with tax": "含税, 含稅, 价税",
    "without": "不含税, 未税, 未稅, 不含稅",
    "measure": "交期, 交货期, 货期, 付款, 质保, 账期",
    "remark": "备注, 備註, 品牌, 说明",
    "date": "日期",
    "filler": "元",
}
RUSSIAN = {
    "vendor": "поставщик, поставщика, участник, участника, исполнитель, подрядчик, продавец, "
    "постачальник",
    "item": "товар, товара, товары, товаров, номенклатура, услуги, работ, материал",
    "description": "наименование, описание, найменування, назва",
    "code": "артикул, код",
    "line": "п п",
    "quantity": "количество, кол во, объем, кількість, количина",
    "unit": "ед изм, ед, единица измерения, од вим",
    "price": "цена, ціна, прайс",
    "price each": "стоимость за шт, стоимость за ед, стоимость за единицу, стоимость единицы",
    "each": "за шт, за ед, за единицу",
    "total": "сумма, итого, всего, стоимость, сума, разом, укупно",
    "estimate": "смета, нмцк",
    "derived": "средняя, минимальная цена, отклонение",
    "buyer": "покупатель, заказчик",
    "discount": "скидка, знижка",
    "tax": "ндс, пдв",
    "with tax": "с ндс, с учетом ндс, з пдв",
    "without": "без",
    "remark": "примечание",
}
JAPANESE = {
    "vendor": "仕入先, 業者, 業者名, 会社名, 入札者",
    "item": "品目, 商品名, 件名",
    "code": "品番, 型番",
    "detail": "仕様, 規格",
    "unit": "単位",
    "price": "単価, 価格",
    "total": "総計, 総額",
    "estimate": "予定",
    "discount": "値引",
    "tax": "消費税",
    "with tax": "税込",
    "without": "税抜, 税別",
    "measure": "納期",
    "remark": "備考",
}
KOREAN = {
    "vendor": "업체, 업체명, 공급업체, 공급자, 상호, 법인명, 회사명",
    "description": "품명, 품목, 품목명, 제품명, 상품명, 내역",
    "line": "순번, 번호, 연번",
    "detail": "규격, 사양",
    "quantity": "수량",
    "unit": "단위",
    "price": "단가, 가격",
    "total": "금액, 합계, 소계, 총액, 공급가액",
    "estimate": "예정가격",
    "derived": "최저가, 평균, 순위",
    "buyer": "수신, 공급받는자",
    "tax": "부가세, 세액",
    "remark": "비고",
    "filler": "및",
}
OTHERS = {
    "vendor": "leverancier, inschrijver, leverantor, leverandor, anbudsgivare, toimittaja, "
    "dodavatel, uchazec, furnizor, ofertant, szallito, ajanlattevo, tedarikci, istekli, pemasok, "
    "penyedia, pembekal, προμηθευτης, المورد, ผู้ขาย",
    "description": "omschrijving, benamning, beskrivning, beskrivelse, nimike, tuote, nazev, "
    "polozka, popis, denumire, megnevezes, malzeme, urun, acıklama, uraian, nama barang, perihal, "
    "περιγραφη, ειδος, البيان, الصنف, الوصف, รายการ",
    "quantity": "aantal, hoeveelheid, antal, antall, mangd, maara, mnozstvi, mnozstvo, pocet, "
    "cantitate, mennyiseg, miktar, miktarı, kuantitas, kuantiti, banyaknya, ποσοτητα, الكمية, "
    "จำนวน",
    "unit": "eenheid, enhet, enhed, yksikko, mj, egyseg, birim, birimi, satuan, μοναδα, الوحدة, "
    "หน่วย",
    "price": "prijs, eenheidsprijs, stukprijs, pris, enhetspris, enhedspris, a pris, hinta, "
    "yksikkohinta, pret, egysegar, fiyat, fiyatı, harga, τιμη, السعر, سعر, ราคา, ราคาต่อหน่วย",
    "each": "per stuk, jednotkova, unitar, μοναδας",
    "total": "totaal, subtotaal, totaalprijs, summa, totalt, i alt, yhteensa, celkem, spolu, "
    "osszesen, toplam, tutar, tutarı, jumlah harga, συνολο, الإجمالي, المجموع, รวม, จำนวนเงิน",
    "amount": "bedrag, belopp, valoare",
    "estimate": "raming, begroting, kalkyl, overslag, kustannusarvio, rozpocet, odhad, deviz, "
    "estimare, becsles, προυπολογισμος, التقديري, ราคากลาง, hps, yaklasık maliyet",
    "transport": "vracht, verzendkosten, frakt, fragt, rahti, doprava, nakliye",
    "discount": "korting, sleva, kedvezmeny, iskonto, diskon, εκπτωση",
    "tax": "btw, moms, mva, alv, dph, afa, kdv, ppn, pvm, pvn, ddv, φπα, φ π α, ภาษีมูลค่าเพิ่ม, "
    "ضريبة, الضريبة",
    "with tax": "s dph, vc dph, cu tva, kdv dahil",
    "without": "zonder, fara, haric, brez, uten, utan, ekskl, nelkul",
}
"""The commonest headings in further languages, which are otherwise read by their arithmetic."""
SAP = {
    "vendor code": "lifnr",
    "item code": "matnr",
    "description": "txz 01, maktx",
    "line": "ebelp",
    "remark number": "ebeln, anfnr, banfn",
    "quantity": "ktmng",
    "unit": "meins",
    "price": "netpr",
    "per": "peinh",
    "total": "netwr",
    "currency": "waers",
}
"""The names of SAP's fields, which its raw exports have for headings."""
LANGUAGES = (
    ENGLISH,
    GERMAN,
    FRENCH,
    SPANISH,
    PORTUGUESE,
    ITALIAN,
    POLISH,
    CROATIAN,
    VIETNAMESE,
    CHINESE,
    RUSSIAN,
    JAPANESE,
    KOREAN,
    OTHERS,
    SAP,
)
COMPOUND_ENDS = (
    "preis, menge, summe, einheit, nummer, gruppe, bezeichnung, beschreibung, bedarf, schatzung"
)
"""German words that give a compound its meaning: Jahresmenge is a Menge."""

COMPANY = (
    "inc, incorporated, llc, l l c, llp, lp, ltd, limited, plc, corp, corporation, co, company, "
    "jv, dba, bros, brothers, sons, gmbh, ag, kg, ohg, sa, s a, sas, sarl, srl, s r l, spa, s p a, "
    "s l, sl, ltda, lda, eireli, bv, b v, nv, oy, ab, a s, aps, ou, kft, sp z o o, d o o, doo, "
    "d d, s r o, sro, pty, pvt, sdn bhd, ооо, ао, зао, ип, тов, cong ty, tnhh, construction, "
    "de cv, de c v, contracting, contractors, paving, excavating, enterprises, industries, "
    "builders, trading"
)
"""Words that end, or now and then begin, a company's name."""

DOCUMENTS = (
    "form, sheet, table, catalog*, invoice, proforma, pro forma, request, enquiry, inquiry, annex, "
    "appendix, attachment, *liste, *verzeichnis, anlage, rechnung, bordereau, annexe, facture, "
    "tabla, lista, listado, anexo, presupuesto, factura, planilla, tabela, planilha, orçamento, "
    "listino, preventivo, allegato, cennik, oferta, formularz, załącznik, cjenik, troškovnik, "
    "bảng, offerte, prijslijst, offert, nabídka, ceník, teklif*, penawaran, прайс*, предложение, "
    "счет, спецификация, 見積, 内訳, 報價, 报价, 清单, 견적"
)
"""Besides the words for an offer or a price, these make a line a document's title, not a name."""

TERMS = {
    Role.ONE_TIME: "tooling, tool cost, tool charge, mould*, mold cost, mold charge, die charge, "
    "one time, onetime, one off, nre, non recurring, setup, set up, origination, werkzeug*, "
    "einmal*, rüstkosten, einricht*, outillage*, frais fixes, mise en route, utillaje*, "
    "herramental, pago único, cargo único, ferramental, custo único, attrezzatur*, una tantum, "
    "avviamento, jednorazow*, oprzyrządowani*, jednokratn*, phí khuôn, một lần, eenmalig*, "
    "оснастк*, 模具, 一次性, 开模, 金型, 금형",
    Role.ALTERNATIVE: "alternativ*, alternatif, alternate, alt, nebenangebot, wahlposition, "
    "variante, alternatyw*, wariant*, phương án, альтернатив*, 备选, 替代",
    Role.STATUS: "status, state, result, outcome, eligibility, compliance, responsiveness, "
    "ergebnis, wertung, statut, état, estado, situación, situação, resultado, stato, esito, stan, "
    "wynik, trạng thái, tình trạng, статус, 状态, 狀態, 结果",
    Role.REVISION: "revision, rev, version, ver, round, amendment, runde, fassung, révision, "
    "versión, ronda, revisão, versão, rodada, revisione, versione, wersja, rewizja, verzija, "
    "revizija, phiên bản, lần báo giá, версия, редакция, 版本, 版次, 轮次",
    Role.OFFERED: "offered, quoted, offer, quote, bid, proposed, confirmed, angebot*, offert*, "
    "proposé*, ofertad*, ofrecid*, cotizad*, cotad*, oferecid*, oferowan*, ponuđen*, chào, "
    "báo giá, aangeboden, предлож*, предлаг*, 报价, 報價, 可供",
    Role.BREAK: "from, break, breaks, tier, scale, threshold, ab, staffel*, à partir de, palier, "
    "desde, a partir de, escala, scaglione, od, próg, từ, vanaf, от",
    Role.SOLD_AS: "pack*, pkg, case, carton, ctn, outer, box, bag, sold, selling unit, sales unit, "
    "gebinde*, *verpackung*, vpe, ve, inhalt, karton, conditionnement, colis*, vendu par, "
    "presentación, envase, empaque, formato, caja, embalagem, apresentação, caixa, fardo, "
    "confezion*, imballo, opakowani*, pakiranj*, pakovanj*, đóng gói, thùng, verpakking, упаковк*, "
    "фасовк*, 包装, 包裝, 箱, 入数, 포장",
    Role.OWN_WORDS: "brand, make, manufacturer, mfr, mfg, marke, hersteller, fabrikat, marque, "
    "fabricant*, marca, produttore, marka, producent, proizvođač, nhãn hiệu, hãng, merk, "
    "производитель, бренд, 品牌, 厂家, メーカー, 제조사",
}
"""Words anywhere in a heading that suggest a term of a bid. A star is the rest of a word.

These are weaker than the ideas above: a column gets such a role only where its cells agree. The
words for tax, free delivery, surcharges and validity are those of `term_words.py`.
"""
