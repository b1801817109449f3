"""Documents become sheets of cells, and from there are read as any spreadsheet is.

`opening` tells the kinds of file apart, and unpacks mails and archives. `pdf` lays printed words
out as cells, `word` takes a Word file's tables, and `mail` and `outlook` a message's parts.
"""
