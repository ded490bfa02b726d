"""One tolerant reader for tables saved as text, in workbooks or in AGS files."""
