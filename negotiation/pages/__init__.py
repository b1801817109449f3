"""What each page shows. These modules only read."""
