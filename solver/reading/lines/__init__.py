"""What the tables state, line by line, in the vendors' own words and units."""
