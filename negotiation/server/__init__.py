"""The web server's entry points, and what stands before Django."""
