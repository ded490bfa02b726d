"""Keeping a site's data: versions, backups, and moving to another database."""
