"""A reader for each kind of borehole file. All add to the same drafts."""
