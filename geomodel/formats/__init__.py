"""A writer for each output format. `registry` lists them."""
