"""The pages of announced points and of the panel."""
