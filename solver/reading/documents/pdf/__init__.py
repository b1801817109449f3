"""From a PDF to sheets. A PDF has no cells, only letters and strokes at positions.

| module | gives |
|---|---|
| `process`, which runs `extraction` | each `Page`, with its words and rules |
| `lines` | each `Line` of `Phrase`s, without running titles |
| `parts` | each `Part`: a line of headings and the lines below it, over one or more pages |
| `columns`, `headings` | a part's columns, and the words that stand over them |
| `rows` | its rows, with wrapped lines put together |
| `records`, `blocks` | a row for each bid, where each item is printed as a block of lines |
| `tidying`, `naming` | a whole `Table` as a spreadsheet would have it, with its vendors' names |
| `prose` | the cells of what is no table |
| `sheets` | `Sheet`s, which know where each cell was printed |
"""
