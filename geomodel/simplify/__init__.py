"""Levels of detail for buildings and bridges. It works on scenes, and knows no IFC file."""
