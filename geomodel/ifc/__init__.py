"""IFC files: opening, shapes, meaning, position and writing."""
