"""What looks across all kinds of a project's data: its summary, its picture and its search."""
