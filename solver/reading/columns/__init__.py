"""The rules that give each column its role. `order.py` lists them, and says why in that order."""
