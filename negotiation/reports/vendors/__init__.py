"""What goes to vendors: their letters and orders."""
