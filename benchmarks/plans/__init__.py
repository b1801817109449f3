"""Tenders over several periods: their generator, their textbook model and their benchmark."""
