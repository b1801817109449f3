"""The room, in which players name levels and vote, and the steps that they have taken."""
