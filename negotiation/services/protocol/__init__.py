"""The negotiation itself: its steps, what players and the facilitator do, and solver jobs."""
