"""What other programs read: OGC API Features, and tilesets that have been published by a link."""
