"""A writer for each format of borehole records. What one writes is read back the same."""
