#import "common.typ": *
#let report = json(bytes(sys.inputs.document))
// The players' colours, as in static/parley.css.
#let players = (
  "#1f66c1", "#b85c00", "#0b7f6b", "#8a46b8", "#c0356d",
  "#5f7a00", "#007a9e", "#8c5a3c", "#5753d0", "#66707c",
).map(rgb)

#set document(title: report.name)
#show: readable
#set page(paper: "a4", margin: (x: 18mm, top: 18mm, bottom: 23mm), footer: context {
  set text(7.5pt, fill: muted)
  grid(
    columns: (auto, 1fr, auto), column-gutter: 6pt, row-gutter: 3.5pt,
    [Record fingerprint], report.fingerprint, counter(page).display("1 of 1", both: true),
    ..if report.key != "" { ([Signed with the key], report.key) },
  )
})
#show heading.where(level: 1): set text(15pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 2): set text(11.5pt)
#show heading.where(level: 2): set block(above: 1.4em, below: 0.7em)
#let key-figures(parts) = {
  let letters = parts.map(part => calc.max(part.text.len(), 11))
  let size = calc.min(19pt, 800pt / letters.sum())
  grid(
    columns: letters.map(count => count * 1fr), column-gutter: 6pt, inset: 9pt, fill: wash,
    ..parts.map(part => {
      set par(leading: 0.45em, spacing: 0.75em)
      par(small(upper(part.label)))
      par(text(size, weight: "bold", fill: if part.label == "Savings" { good } else { ink }, part.text))
      par(small(part.caption))
    }),
  )
}

#let signatories(parts) = grid(
  columns: (1fr, 1fr), column-gutter: 12mm, row-gutter: 3mm,
  ..parts.map(part => block(breakable: false, {
    v(13mm)
    line(length: 100%, stroke: 0.5pt + ink)
    block(above: 0.5em, [#part.name #h(1fr) #small[Date] #h(18mm) \ #small(part.role)])
  })),
)

#let gauge(it) = block(breakable: false, below: 1.1em, {
  let colour = players.at(it.colour)
  [#text(fill: colour, strong(it.title)) #h(0.5em) #it.reached #small(it.mean) #h(1fr) #small(it.words)]
  block(above: 0.55em, grid(
    columns: (36mm, 1fr, 36mm),
    column-gutter: 6pt,
    align: (left + horizon, horizon, right + horizon),
    small[worst #it.worst],
    box(width: 100%, height: 6pt, fill: rule, radius: 2pt, {
      place(rect(width: it.value * 1%, height: 6pt, fill: colour, radius: 2pt))
      if it.level != none { place(dx: it.level * 1% - 0.7pt, dy: -2.5pt, rect(width: 1.4pt, height: 11pt, fill: ink)) }
    }),
    small[#it.best_name #it.best],
  ))
})

#let plot(it, side) = {
  let at(x, y, body) = place(dx: side * x / 100 - 15mm, dy: side * y / 100 - 3mm,
    box(width: 30mm, height: 6mm, align(center + horizon, body)))
  let spot(x, y) = (side * x / 100, side * y / 100)
  set text(7.5pt)
  pad(left: 10mm, bottom: 9mm, top: 5mm, box(width: side, height: side, stroke: 0.5pt + rule, {
    place(dy: -4mm, strong[↑ #it.up])
    place(dy: side + 5mm, box(width: side, align(right, strong[#it.across →])))
    for (x, label) in it.across_ticks {
      place(line(start: spot(x, 0), end: spot(x, 100), stroke: 0.3pt + rule))
      at(x, 100 + 2.5mm / side * 100, text(fill: muted, label))
    }
    for (y, label) in it.up_ticks {
      place(line(start: spot(0, y), end: spot(100, y), stroke: 0.3pt + rule))
      place(dx: -13mm, dy: side * y / 100 - 1mm, box(width: 12mm, align(right, text(fill: muted, label))))
    }
    for (x, y, _) in it.points { at(x, y, circle(radius: 1.2pt, fill: rgb("#9aa5b3"))) }
    for (from, to) in it.path.windows(2) {
      place(line(start: spot(..from.slice(0, 2)), end: spot(..to.slice(0, 2)), stroke: 0.9pt + accent))
    }
    for (x, y, label) in it.fair {
      at(x, y, rotate(45deg, square(size: 5pt, stroke: 0.8pt + ink)))
      at(x - 2.5mm / side * 100, y + 3mm / side * 100, strong(label))
    }
    for (x, y, _) in it.path { at(x, y, circle(radius: 2.2pt, fill: accent, stroke: 0.4pt + white)) }
    for (x, y, label) in it.stops { at(x + 1.5mm / side * 100, y - 3mm / side * 100, text(fill: accent, strong(label))) }
  }))
}

// As on the award's page: deliveries as stacked bars, a stroke for demand and a ring for stock.
#let plan(it) = block(breakable: false, sticky: true, {
  set text(8pt)
  let (width, height) = (160mm, 36mm)
  let spot(dot) = (width * dot.at(0) / 100, height * dot.at(1) / 100)
  let tint(colour) = players.at(colour).lighten(25%)
  let ring = circle(radius: 2pt, fill: white, stroke: 0.8pt + ink)
  pad(left: 13mm, top: 2mm, bottom: 4mm, box(width: width, height: height, {
    for (y, label) in it.quantity_ticks {
      place(line(start: spot((0, y)), end: spot((100, y)), stroke: 0.3pt + rule))
      place(dx: -13mm, dy: height * y / 100 - 1mm, box(width: 11.5mm, align(right, text(fill: muted, label))))
    }
    for (x, label) in it.period_ticks {
      place(dx: width * x / 100 - 20mm, dy: height + 1.5mm, box(width: 40mm, align(center, text(fill: muted, label))))
    }
    for (x, y, across, tall, colour, _) in it.bars {
      let ((dx, dy), (w, h)) = (spot((x, y)), spot((across, tall)))
      place(dx: dx, dy: dy, rect(width: w, height: h, fill: tint(colour), stroke: 0.4pt + white))
    }
    for (from, to) in it.demand { place(line(start: spot(from), end: spot(to), stroke: 1.5pt + ink)) }
    for (from, to) in it.stock.windows(2) {
      place(line(start: spot(from), end: spot(to), stroke: (paint: ink, thickness: 0.5pt, dash: "dashed")))
    }
    for (dx, dy) in it.stock.map(spot) { place(dx: dx - 2pt, dy: dy - 2pt, ring) }
  }))
  let key(mark, words) = box[#box(height: 5pt, align(horizon, mark)) #words]
  let keys = it.vendors.map(((name, colour)) => key(square(size: 5pt, fill: tint(colour)), name))
  keys.push(key(line(length: 8pt, stroke: 1.5pt + ink))[Demand])
  if it.stock.len() > 0 { keys.push(key(ring)[Stock at the period's end]) }
  pad(left: 13mm, keys.join(h(1.2em, weak: true)))
})

#small[PROCUREMENT DECISION #h(1fr) #report.date]
#block(above: 0.9em, below: 0.8em, text(if report.name.len() > 45 { 17pt } else { 23pt }, weight: "bold", report.name))
#text(12pt, fill: if report.agreed { good } else { warn }, report.standing)
#line(length: 100%, stroke: 0.7pt + ink)

#for (at, it) in report.blocks.enumerate() {
  if it.kind == "heading" {
    if it.new_page { pagebreak(weak: true) }
    heading(level: it.level, it.text)
  } else if it.kind == "text" and it.warning {
    block(width: 100%, inset: 7pt, fill: warn-wash, text(fill: warn, it.text))
  } else if it.kind == "text" {
    let introduces = at > 0 and report.blocks.at(at - 1).kind == "heading"
    block(sticky: introduces and at + 1 < report.blocks.len(), paragraph(it))
  } else if it.kind == "facts" {
    facts(it.pairs)
  } else if it.kind == "table" {
    data-table(it)
  } else if it.kind == "plan" {
    plan(it)
  } else if it.kind == "keyfigure" {
    key-figures(it.parts)
  } else if it.kind == "signatory" {
    together(signatories(it.parts))
  } else if it.kind == "gauge" {
    together(it.parts.map(gauge).join())
  } else {
    let across = calc.min(it.parts.len(), 3)
    let side = (72mm, 68mm, 45mm).at(across - 1)
    block(sticky: true, grid(columns: (1fr,) * across, ..it.parts.map(part => plot(part, side))))
  }
}
