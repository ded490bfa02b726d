"""The types that every producer and writer shares."""
