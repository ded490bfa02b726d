"""Excavations small enough to work out on paper."""

from pathlib import Path

from geomodel import Excavation

METRO = Path(__file__).parents[1] / "examples/metro-station.toml"
BOX = [[0, 0], [24, 0], [24, 12], [0, 12]]
ELL = [[0, 0], [30, 0], [30, 12], [12, 12], [12, 30], [0, 30]]
PROPPED = {
    "depth": 2,
    "waler": {"kind": "concrete", "width": 0.5, "height": 0.6},
    "strut": {"kind": "steel_tube", "diameter": 0.5, "thickness": 0.01, "spacing": 6},
}
ANCHORED = {
    "depth": 5,
    "anchor": {"spacing": 6, "inclination": 30, "free_length": 4, "bond_length": 8},
}


def described(**changes):
    """24 by 12 m and 9 m deep, in a 1 m diaphragm wall to 12 m, with one level of struts."""
    wall = {"kind": "diaphragm_wall", "thickness": 1, "toe_depth": 12}
    return {"outline": BOX, "depth": 9, "wall": wall, "levels": [PROPPED]} | changes


def small(**changes):
    return Excavation.of(described(**changes))
