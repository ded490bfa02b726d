"""A finite-element mesh of a pit, its supports and the ground around them."""
