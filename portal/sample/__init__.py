"""The synthetic sample project: seeded files, loaded through the ordinary importers."""
