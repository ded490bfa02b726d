"""A synthetic house of 10 by 6 m, in two storeys of 3 m, with no label of what is external.

Walls are 0.3 m thick and slabs 0.2 m. The upper floor lies on the walls, and shows in the facade.
"""

from tests.ifc_text import PROJECT, at, box, guid, listed, model, product, relation

SIDES = {
    "south": ((0, 0), (10, 0.3)),
    "north": ((0, 5.7), (10, 6)),
    "west": ((0, 0.3), (0.3, 5.7)),
    "east": ((9.7, 0.3), (10, 5.7)),
}
OUTER_WALLS = {guid(f"{side} {storey}") for side in SIDES for storey in (1, 2)}


def house(*more, schema="IFC4"):
    """`more` can refer to the south wall as #100, the partition as #110 and storey 1 as #21."""
    parts = {1: [], 2: []}

    def add(storey, number, kind, name, *boxes, rest="$,$"):
        parts[storey].append(product(number, kind, name, *(box(*b) for b in boxes), rest=rest))

    for storey, floor in ((1, 0), (2, 3)):
        for number, (side, (low, high)) in enumerate(SIDES.items(), start=96 + 4 * storey):
            add(storey, number, "WALL", f"{side} {storey}", ((*low, floor), (*high, floor + 2.8)))
    add(1, 110, "WALL", "partition", ((4, 0.3, 0), (4.1, 5.7, 2.8)))
    add(1, 111, "SLAB", "base", ((0, 0, -0.2), (10, 6, 0)))
    add(2, 112, "SLAB", "floor", ((0, 0, 2.8), (10, 6, 3)), rest="$,.FLOOR.")
    add(2, 113, "SLAB", "roof", ((0, 0, 5.8), (10, 6, 6)), rest="$,.FLOOR.")
    add(2, 114, "SLAB", "balcony", ((6, -1.5, 2.8), (9, 0, 3)), rest="$,.FLOOR.")
    pane, handle = ((1, 0.1, 1), (3, 0.2, 2)), ((2, 0.2, 1.4), (2.1, 0.25, 1.5))
    add(1, 115, "WINDOW", "window", pane, handle, rest="$,$,$,$,$,$")
    add(1, 116, "DOOR", "door", ((6, 0.1, 0), (7, 0.2, 2.1)), rest="$,$,$,$,$,$")
    add(1, 117, "FURNITURE", "table", ((6, 2, 0), (8, 3, 0.8)))
    openings = [
        product(120, "OPENINGELEMENT", "for window", box((1, -1, 1), (3, 1, 2))),
        product(121, "OPENINGELEMENT", "for door", box((6, -1, -1), (7, 1, 2.1))),
        *(relation("VOIDSELEMENT", "#100", each) for each in ("#120", "#121")),
    ]
    places = [
        f"#20=IFCBUILDING('{guid('house')}',$,'House',$,$,{at()},$,$,$,$,$,$)",
        *(
            f"#2{n}=IFCBUILDINGSTOREY('{guid(f'storey {n}')}',$,'Storey {n}',$,$,$,$,$,$,{z}.)"
            for n, z in ((1, 0), (2, 3))
        ),
        relation("AGGREGATES", PROJECT, "(#20)"),
        relation("AGGREGATES", "#20", "(#21,#22)"),
        *(
            relation("CONTAINEDINSPATIALSTRUCTURE", listed(e[:4] for e in own), f"#2{n}")
            for n, own in parts.items()
        ),
    ]
    return model(*places, *parts[1], *parts[2], *openings, *more, schema=schema)


def stating(subject, name, value):
    single = f"@PROPERTYSINGLEVALUE('{name}',$,{value},$)"
    own = f"@PROPERTYSET('{guid(subject + name)}',$,'Pset_Common',$,({single}))"
    return relation("DEFINESBYPROPERTIES", f"({subject})", own)


def bridge():
    members = {
        ("SLAB", "deck"): ((0, 0, 5), (30, 8, 5.5)),
        ("BEAM", "girder"): ((0, 3, 4), (30, 5, 5)),
        ("COLUMN", "pier"): ((14, 3, 0), (16, 5, 4)),
        ("WALL", "abutment"): ((0, 0, 0), (1, 8, 4)),
        ("RAILING", "railing"): ((0, 0, 5.5), (30, 0.1, 6.5)),
        ("MEMBER", "buried"): ((14.5, 3.5, 1), (15.5, 4.5, 2)),
    }
    return model(
        f"#20=IFCBRIDGE('{guid('bridge')}',$,'Bridge',$,$,{at()},$,$,$,$)",
        relation("AGGREGATES", PROJECT, "(#20)"),
        *(product(30 + n, *named, box(*ends)) for n, (named, ends) in enumerate(members.items())),
        relation("CONTAINEDINSPATIALSTRUCTURE", "(#30,#31,#32,#33,#34,#35)", "#20"),
        schema="IFC4X3_ADD2",
    )
