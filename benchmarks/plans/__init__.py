"""Tenders over several periods: their generator and their textbook model."""
