"""Fills the space under a plan with tetrahedra, by sweeping down a column of nodes at each corner.

The sweep starts with the uppermost node of every column, and takes one step in one column at a
time. Each step makes a tetrahedron in every triangle around that column. As all triangles take the
steps in one order, their faces match. None is flat, since each has its step for an upright edge.
"""

from dataclasses import dataclass

import numpy as np

from geomodel.core.arrays import Floats, Ints, ranges


@dataclass(frozen=True, slots=True, eq=False)
class Columns:
    """Nodes by column and from the top down. A step is known by the node that it starts from."""

    columns: Ints
    levels: Floats

    @classmethod
    def of(cls, columns: Ints, levels: Floats) -> "Columns":
        order = np.lexsort((-levels, columns))
        columns, levels = columns[order], levels[order]
        is_new = np.append(True, (np.diff(columns) > 0) | (np.diff(levels) < 0))
        return cls(columns[is_new], levels[is_new])

    @property
    def steps(self) -> Ints:
        return np.flatnonzero(np.diff(self.columns) == 0)

    @property
    def middles(self) -> Floats:
        """The level halfway down the step from each node. That of a column's last means nothing."""
        return (self.levels + np.roll(self.levels, -1)) / 2

    def joined(self, columns: Ints, levels: Floats) -> "Columns":
        return Columns.of(np.append(self.columns, columns), np.append(self.levels, levels))

    def divided(self, counts: Ints) -> "Columns":
        """Return them with each step in so many equal parts."""
        which, part = ranges(np.ones_like(counts), counts)
        tops, bases = self.levels[self.steps[which]], self.levels[self.steps[which] + 1]
        return self.joined(
            self.columns[self.steps[which]], tops + (bases - tops) * part / counts[which]
        )

    def nearest(self, columns: Ints, levels: Floats) -> Ints:
        """Return the node of each column that is closest to a level."""
        apart = 4 * (
            np.ptp(self.levels) + np.abs(levels).max(initial=0) + np.abs(self.levels).max()
        )
        keys, wanted = self.columns * apart - self.levels, columns * apart - levels
        after = np.searchsorted(keys, wanted).clip(1, len(keys) - 1)
        return np.asarray(after - (wanted - keys[after - 1] < keys[after] - wanted))


def sweep(nodes: Columns, ranks: Ints, cells: Ints) -> tuple[Ints, Ints, Ints]:
    """Return simplices under triangles or edges: their nodes, cell, and corner that stepped.

    `ranks` has the place of each node's step in the order. The last node of each is where it ended.
    """
    firsts = np.searchsorted(nodes.columns, np.arange(nodes.columns[-1] + 2))
    which, steps = ranges(firsts[cells].ravel(), firsts[cells + 1].ravel() - 1)
    order = np.argsort(which // cells.shape[1] * len(ranks) + ranks[steps])
    (cell, corner), steps = np.divmod(which[order], cells.shape[1]), steps[order]
    is_own = corner[:, None] == np.arange(cells.shape[1])
    taken = is_own.cumsum(axis=0) - is_own
    front = firsts[cells[cell]] + taken - taken[np.searchsorted(cell, cell)]
    return np.column_stack([front, steps + 1]), cell, corner
