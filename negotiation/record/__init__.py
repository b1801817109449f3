"""The record of a negotiation, and how it is verified. It needs neither Django nor a database."""
