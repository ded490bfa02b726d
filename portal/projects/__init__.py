"""Projects, their members and uploads, access, and the record of changes."""
