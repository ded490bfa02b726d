"""Names, colours, the spatial tree, types, materials, classifications and properties."""

import pytest

from geomodel.core.scene import Property
from tests.ifc_text import (
    METRES,
    PROJECT,
    box,
    guid,
    listed,
    model,
    named,
    product,
    relation,
    styled,
)

WALL = product(10, "WALL", "wall", box())


def property_set(name, *members):
    return f"@PROPERTYSET('{guid(name)}',$,'{name}',$,{listed(members)})"


def single(name, value, unit="$"):
    return f"@PROPERTYSINGLEVALUE('{name}',$,{value},{unit})"


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r"St\X\FCtze", "Stütze"),
        (r"St\S\|tze", "Stütze"),
        (r"\X2\00fc6881\X0\ ", "ü梁 "),
        (r"\X2\D842DFB7\X0\ \X4\00020BB7\X0\ ", "𠮷 𠮷 "),
        (r"C:\models\\new", r"C:\models\new"),
        ("O''Neill; (#5)", "O'Neill; (#5)"),
    ],
)
def test_escapes_are_read_even_where_exporters_bend_them(read, written, name):
    assert read(model(WALL).replace("'wall'", f"'{written}'")).elements[0].name == name


@pytest.mark.parametrize(
    ("schema", "kind", "rest", "successor"),
    [
        ("IFC4X3_RC1", "SOLIDSTRATUM", "$", "IfcGeotechnicalStratum"),
        ("IFC4X3_RC4", "PLANT", "$", "IfcGeographicElement"),
        ("IFC4X1", "BEAMSTANDARDCASE", "$,.BEAM.", "IfcBeam"),
        ("IFC4X2", "BUILDINGELEMENT", "$", "IfcBuiltElement"),
        ("IFC2X_FINAL", "WALLSTANDARDCASE", "$", "IfcWallStandardCase"),
    ],
)
def test_the_classes_of_drafts_become_their_successors(read, schema, kind, rest, successor):
    scene = read(model(product(10, kind, "a", box(), rest=rest), schema=schema))

    assert [(e.ifc_class, e.volume) for e in scene.elements] == [(successor, 1)]


def test_each_part_keeps_its_colour_and_transparency(read):
    text = model(
        named(20, box()),
        named(21, box((2, 0, 0), (3, 1, 1))),
        product(10, "WINDOW", "a", "#20", "#21", rest="$,$,$,$,$,$"),
        styled("#20", 1, 0, 0),
        styled("#21", 0, 0, 1, transparency=0.75),
    )

    assert [part.colour for part in read(text).elements[0].parts] == [(1, 0, 0, 1), (0, 0, 1, 0.25)]


def test_without_a_style_the_colour_is_the_materials_or_else_the_classs(read):
    look = f"@STYLEDREPRESENTATION(#4,$,$,({styled('$', 0, 1, 0)}))"
    text = model(
        WALL,
        product(11, "WALL", "bare", box()),
        product(12, "WINDOW", "glass", box(), rest="$,$,$,$,$,$"),
        "#20=IFCMATERIAL('Moss',$,$)",
        f"@MATERIALDEFINITIONREPRESENTATION($,$,({look}),#20)",
        relation("ASSOCIATESMATERIAL", "(#10)", "#20"),
    )

    green, bare, glass = (element.parts[0].colour for element in read(text).elements)

    assert green == (0, 1, 0, 1)
    assert (bare.alpha, glass.alpha < 1, bare != green) == (1, True, True)


def test_the_tree_runs_from_the_site_through_the_bridge_and_its_parts(read):
    text = model(
        product(20, "SITE", "Valley", rest="$,$,$,$,$,$,$"),
        product(21, "BRIDGE", "Viaduct", rest="$,$,$"),
        product(22, "BRIDGEPART", "Pier 1", rest="$,$,.VERTICAL.,.PIER."),
        product(23, "BRIDGEPART", "Empty", rest="$,$,.VERTICAL.,$"),
        product(24, "ELEMENTASSEMBLY", "Cage", rest="$,$,$"),
        WALL,
        relation("AGGREGATES", PROJECT, "(#20)"),
        relation("AGGREGATES", "#20", "(#21)"),
        relation("AGGREGATES", "#21", "(#22,#23)"),
        relation("CONTAINEDINSPATIALSTRUCTURE", "(#24)", "#22"),
        relation("AGGREGATES", "#24", "(#10)"),
        relation(
            "DEFINESBYPROPERTIES", "(#21)", property_set("Register", single("No", "IFCINTEGER(7)"))
        ),
        schema="IFC4X3_ADD2",
    )

    scene = read(text)
    (wall,) = scene.elements

    assert [place.name for place in wall.path] == ["Valley", "Viaduct", "Pier 1", "Cage"]
    assert wall.attributes["storey"] == "Pier 1"
    assert {branch.place.name: branch.parent for branch in scene.tree} == {
        "Valley": None,
        "Viaduct": guid("Valley"),
        "Pier 1": guid("Viaduct"),
        "Empty": guid("Viaduct"),
        "Cage": guid("Pier 1"),
    }
    assert scene.tree[1].properties == (Property("Register", "No", 7),)


def test_an_element_has_what_its_type_has_unless_it_says_otherwise(read):
    of_type = property_set(
        "Fire", single("Rating", "IFCLABEL('30')"), single("Doors", "IFCINTEGER(2)")
    )
    layers = listed(
        f"@MATERIALLAYER(@MATERIAL('{name}',$,$),{thickness},$,$,$,$,$)"
        for name, thickness in [("Brick", 0.2), ("Plaster", 0.01)]
    )
    system = "@CLASSIFICATION($,$,$,'Uniclass',$,$,$)"
    code = f"@CLASSIFICATIONREFERENCE($,'EF_25_10','Walls',{system},$,$)"
    text = model(
        WALL,
        f"#20=IFCWALLTYPE('{guid('type')}',$,'W1',$,$,({of_type}),$,$,$,.NOTDEFINED.)",
        relation("DEFINESBYTYPE", "(#10)", "#20"),
        relation("ASSOCIATESMATERIAL", "(#20)", f"@MATERIALLAYERSET({layers},$,$)"),
        relation("ASSOCIATESCLASSIFICATION", "(#20)", code),
        relation(
            "DEFINESBYPROPERTIES", "(#10)", property_set("Fire", single("Rating", "IFCLABEL('90')"))
        ),
    )

    (wall,) = read(text).elements

    assert (wall.attributes["type"], wall.attributes["material"]) == ("W1", "Brick, Plaster")
    assert set(wall.properties) == {
        Property("Fire", "Rating", "90"),
        Property("Fire", "Doors", 2),
        Property("Classification", "Uniclass", "EF_25_10 Walls"),
        Property("Material layers", "1. Brick", 0.2, "m"),
        Property("Material layers", "2. Plaster", 0.01, "m"),
    }


def test_a_part_has_the_properties_of_its_assembly_and_of_its_material(read):
    strength = single("Grade", "IFCLABEL('C30')")
    text = model(
        WALL,
        product(20, "STAIR", "stair"),
        relation("AGGREGATES", "#20", "(#10)"),
        relation(
            "DEFINESBYPROPERTIES", "(#20)", property_set("Fire", single("R", "IFCINTEGER(60)"))
        ),
        "#21=IFCMATERIAL('Concrete',$,$)",
        relation("ASSOCIATESMATERIAL", "(#10)", "#21"),
        f"@MATERIALPROPERTIES('Mix',$,({strength}),#21)",
    )

    assert read(text).elements[0].properties == (
        Property("Assembly: Fire", "R", 60),
        Property("Concrete: Mix", "Grade", "C30"),
    )


def test_properties_and_quantities_of_every_kind_have_their_units(read):
    megapascals = "@SIUNIT(*,.PRESSUREUNIT.,.MEGA.,.PASCAL.)"
    design = property_set(
        "Design",
        single("Strength", "IFCPRESSUREMEASURE(35.)", megapascals),
        single("Load", "IFCFORCEMEASURE(5.)"),
        "@PROPERTYENUMERATEDVALUE('State',$,(IFCLABEL('New')),$)",
        "@PROPERTYLISTVALUE('Spans',$,(IFCLENGTHMEASURE(1.5),IFCLENGTHMEASURE(2.5)),$)",
        "@PROPERTYBOUNDEDVALUE('Gap',$,IFCLENGTHMEASURE(0.2),IFCLENGTHMEASURE(0.1),$,$)",
        f"@COMPLEXPROPERTY('Cover',$,'c',({single('Top', 'IFCLENGTHMEASURE(0.05)')}))",
    )
    measured = "(@QUANTITYVOLUME('NetVolume',$,$,1.,$),@QUANTITYWEIGHT('Weight',$,$,2400.,$))"
    quantities = f"@ELEMENTQUANTITY('{guid('q')}',$,'Base',$,$,{measured})"
    text = model(
        WALL,
        *(relation("DEFINESBYPROPERTIES", "(#10)", each) for each in (design, quantities)),
        units=f"{METRES},@SIUNIT(*,.FORCEUNIT.,.KILO.,.NEWTON.)",
    )

    assert [(p.name, p.value, p.unit) for p in read(text).elements[0].properties] == [
        ("Strength", 35, "MPa"),
        ("Load", 5, "kN"),
        ("State", "New", ""),
        ("Spans", "1.5, 2.5", "m"),
        ("Gap", "0.1 to 0.2", "m"),
        ("Cover.Top", 0.05, "m"),
        ("NetVolume", 1, "m³"),
        ("Weight", 2400, "kg"),
    ]
