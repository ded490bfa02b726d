"""One tolerant reader for tables saved as text."""
