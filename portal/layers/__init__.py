"""Published scenes: their tiles and their downloads."""
