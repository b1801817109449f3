"""Reports. Only `snapshot` needs Django, so a record can be verified without a database."""
