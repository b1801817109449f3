"""From the files that buyers have to a tender. Each stage is a package, and gives a named type.

| stage | package | gives |
|---|---|---|
| bytes become cells | `cells`, `documents` | `Sheet` |
| PDFs, Word files, mails and archives become cells | `documents` | `Sheet` |
| cells are cut into tables | `tables` | `Region`, with a `ColumnProfile` for each column |
| each column gets its role | `columns`, `detection` | `Plan`, which the buyer can correct |
| rows become quoted lines | `lines` | `QuotedTable`, `Line`, `QuotedPrice` |
| lines are matched to items | `matching` | `Placement` |
| items and bids are written down | `tender` | `Tables` |
| what was not used is accounted for | `account` | `Check`, `Verdict`, `Question` |

`wording` knows what words and figures mean, and every stage asks it. `loading` runs them all.
"""
