"""From logs to the depth of every contact at any point, and how well that can be done."""
