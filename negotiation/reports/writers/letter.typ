// A letter or an order, on the organisation's paper.
#import "common.typ": *
#let letter = json(bytes(sys.inputs.document))
#let head = letter.letterhead

#set document(title: letter.subject)
#show: readable
#set text(10pt)
#set par(spacing: 0.95em, leading: 0.55em)
#set page(paper: "a4", margin: (x: 18mm, top: 16mm, bottom: 19mm), footer: context {
  if counter(page).final().first() > 1 {
    set text(8pt, fill: muted)
    grid(columns: (1fr, auto), column-gutter: 8mm, letter.subject, counter(page).display("1 of 1", both: true))
  }
})
#show heading.where(level: 1): set text(13pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.4em, below: 0.9em)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 2): set block(above: 1.3em, below: 0.5em)

#let on-one-line(words) = words.split("\n").filter(line => line.trim() != "").join(", ")

#if head.logo or head.name + head.address + head.contact != "" {
  grid(
    columns: (1fr, auto), column-gutter: 8mm, align: horizon,
    {
      text(14pt, weight: "bold", fill: accent, head.name)
      for part in (head.address, head.contact).filter(part => part != "") {
        linebreak()
        small(on-one-line(part))
      }
    },
    if head.logo { box(width: 55mm, height: 16mm, align(right + horizon, layout(room => {
      let logo = image.with(read("logo", encoding: none), alt: head.name)
      let size = measure(logo(height: room.height))
      if size.width > room.width { logo(width: room.width) } else { logo(height: room.height) }
    }))) },
  )
  line(length: 100%, stroke: 0.6pt + rule)
}

#block(above: 1.4em, grid(
  columns: (1fr, 68mm), column-gutter: 10mm, letter.address.join("\n"), facts(letter.references),
))

#heading(level: 1, letter.subject)
#if letter.greeting != "" { par(letter.greeting) }

#let set-out(blocks, signed: false) = for (at, it) in blocks.enumerate() {
  if it.kind == "heading" {
    heading(level: 2, it.text)
  } else if it.kind == "text" {
    // The last paragraph stays with the signature, which would otherwise stand alone on a page.
    block(sticky: signed and at + 1 == blocks.len(), paragraph(it))
  } else if it.kind == "facts" {
    facts(it.pairs)
  } else {
    data-table(it + (size: calc.min(it.size, 8.5)), wide: true)
  }
}

#set-out(letter.blocks, signed: true)

#together({
  letter.farewell
  v(8mm)
  (letter.sender, head.name).filter(line => line != "").join("\n")
})

#if letter.annex.len() > 0 {
  pagebreak(weak: true)
  set-out(letter.annex)
}
