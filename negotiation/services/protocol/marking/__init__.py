"""A panel's work, which comes before the players' steps or takes their place.

forming → marking → moderating → preparing → levels, or, if the points decide, signing → agreed
"""
