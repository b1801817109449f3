"""The documents that are made from a record. Only `catalogue` needs Django."""
