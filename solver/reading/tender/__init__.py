"""From matched lines to the tender's items, vendors and bids."""
