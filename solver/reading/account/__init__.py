"""Whether the reading can be trusted: the files' own arithmetic, and what was not used."""
