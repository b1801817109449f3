// What the report, the letters and the orders share.
#let ink = rgb("#1b2430")
#let muted = rgb("#5b6675")
#let rule = rgb("#d9dee5")
#let accent = rgb("#1f4f8f")
#let wash = rgb("#eef3fa")
#let good = rgb("#17653f")
#let good-wash = rgb("#d9f0e2")
#let warn = rgb("#7d4a00")
#let warn-wash = rgb("#fdf2dc")

#let readable(body) = {
  // Typst has only the first font of its own. For other scripts it goes on to any that is installed.
  set text(
    font: ("Libertinus Serif", "Noto Serif CJK SC", "Loma"),
    size: 10.5pt, fill: ink, number-width: "tabular", lang: "en",
  )
  // A name with no spaces may still break rather than run off the page.
  show regex("\S{70,}"): word => word.text.clusters().join(sym.zws)
  body
}

// Keeps something short on one page. Typst lets an unbreakable block run off the page without an
// error, so its height is measured first: a few rows can be long.
#let together(body, width: 100%) = layout(room => {
  let height = measure(block(width: room.width * width, body)).height
  block(breakable: height > 75mm, width: width, body)
})

#let small(body) = text(8.5pt, fill: muted, body)

#let data-table(it, wide: false) = {
  set text(it.size * 1pt)
  set par(leading: 0.45em)
  let cell((words, bold, won)) = {
    let body = if bold { strong(words) } else { words }
    if won { table.cell(fill: good-wash, body) } else { body }
  }
  // Words with nothing beside them but an amount, such as a rebate's, take the whole row.
  let cells(row) = if wide and row.len() > 3 and row.slice(1, -1).all(((words, ..)) => words == "") {
    (table.cell(colspan: row.len() - 1, cell(row.first())), cell(row.last()))
  } else { row.map(cell) }
  let roomy = it.columns.map(column => column.width).sum() / 280 * 100%
  let keep = if it.rows.len() > 10 { block } else { together }
  keep(width: if roomy < 60% and not wide { 60% } else { 100% }, {
    table(
      columns: it.columns.map(column => column.width * 1fr),
      align: it.columns.map(column => if column.numeric { right } else { left }),
      inset: it.columns.map(column => (left: (4 + column.indent) * 1pt, right: 4pt, y: if it.compact { 2.6pt } else { 3.6pt })),
      stroke: (_, y) => (bottom: if y == 0 { 0.7pt + ink } else { 0.4pt + rule }),
      table.header(..it.columns.map(column => table.cell(align: bottom, text(fill: muted, column.title)))),
      ..it.rows.map(cells).flatten(),
    )
    if it.note != "" { block(above: 0.7em, small(it.note)) }
  })
}

#let paragraph(it) = {
  if it.label != "" { strong(it.label + " ") }
  if it.lead { text(14pt, it.text) } else { it.text }
}

#let facts(pairs) = if pairs.len() > 0 {
  grid(
    columns: (auto, 1fr), column-gutter: 10pt, row-gutter: 0.6em,
    ..pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
  )
}
