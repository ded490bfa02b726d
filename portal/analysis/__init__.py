"""Questions to stored readings, and the analyses that keep running on new ones."""
