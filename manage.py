#!/usr/bin/env python
"""Django's own commands. `lithospan manage` does the same from an installed copy."""

import sys

from portal.startup import manage

if __name__ == "__main__":
    manage(sys.argv)
