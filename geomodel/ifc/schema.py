"""Quick answers about an entity's class."""

from ifcopenshell import entity_instance

Entity = entity_instance

MALFORMED = (RuntimeError, AttributeError, TypeError, LookupError, ValueError, ArithmeticError)
"""What comes of reading an attribute that the file has malformed, or that leads in a circle."""

_ANCESTRIES: dict[str, frozenset[str]] = {}


def ancestry(entity: Entity) -> frozenset[str]:
    """Return the names of an entity's class and of all above it."""
    if (names := _ANCESTRIES.get(key := entity.is_a(True))) is None:
        found, declaration = [], entity.declaration.as_entity()
        while declaration is not None:
            found.append(declaration.name())
            declaration = declaration.supertype()
        names = _ANCESTRIES[key] = frozenset(found)
    return names
