"""Accounts, invitations, seats and declarations of interest."""
