"""A project's boreholes, their logs and their units."""
