"""Borehole records, their readers and checks, and their shapes."""
