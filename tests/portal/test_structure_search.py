import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from tests.ifc_text import PROJECT, box, guid, model, product, relation

STOREY = "$,$,$"
COMMON = (
    f"@PROPERTYSET('{guid('set')}',$,'Pset_WallCommon',$,"
    "(@PROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$)))"
)
# The two storeys' GlobalIds differ only by case.
HOUSE = model(
    product(20, "BUILDING", "House", rest="$,$,$,$,$"),
    product(21, "BUILDINGSTOREY", "level", rest=STOREY),
    product(22, "BUILDINGSTOREY", "LEVEL", rest=STOREY),
    product(10, "WALL", "Außenwand SÜD", box()),
    product(11, "WALL", "Inner 100%", box()),
    product(12, "SLAB", "Roof", box()),
    product(13, "SLAB", "Loose", box()),
    relation("AGGREGATES", PROJECT, "(#20)"),
    relation("AGGREGATES", "#20", "(#21,#22)"),
    relation("CONTAINEDINSPATIALSTRUCTURE", "(#10,#11)", "#21"),
    relation("CONTAINEDINSPATIALSTRUCTURE", "(#12)", "#22"),
    relation("ASSOCIATESMATERIAL", "(#11,#12)", "@MATERIAL('Timber',$,$)"),
    relation("ASSOCIATESCLASSIFICATION", "(#12)", "@CLASSIFICATIONREFERENCE($,'EF_30',$,$,$,$)"),
    relation("DEFINESBYPROPERTIES", "(#10,#20)", COMMON),
)
FINDS = {
    "search=aussenwand sud": ["Außenwand SÜD"],
    "search=timber ifcwall": ["Inner 100%"],
    "search=ef_30": ["Roof"],
    "search=IsExternal=true": ["Außenwand SÜD"],
    "search=%25": ["Inner 100%"],
    "material=Timber": ["Inner 100%", "Roof"],
    f"within={guid('LEVEL')}": ["Roof"],
    f"within={guid('House')}": ["Außenwand SÜD", "Inner 100%", "Roof"],
    "within=nowhere": [],
}


@pytest.fixture
def house(worker):
    return f"assets/{worker.take({'House.ifc': HOUSE})['made']['asset']}"


def finds(api, house):
    return {q: [row["name"] for row in api.rows(f"{house}/elements/?{q}")] for q in FINDS}


def tree(api, house):
    return [(p["name"], p["parent"], p["element_count"]) for p in api.rows(f"{house}/places/")]


def test_elements_are_found_by_all_that_is_said_of_them_and_by_their_place(api, house):
    assert finds(api, house) == FINDS


def test_the_tree_is_stored_with_its_counts_and_properties(api, house):
    assert tree(api, house) == [
        ("House", "", 3),
        ("level", guid("House"), 2),
        ("LEVEL", guid("House"), 1),
    ]
    for query in ("search=isexternal", "is_root=true"):
        (place,) = api.rows(f"{house}/places/?{query}")
        assert (place["name"], place["properties"][0]["value"]) == ("House", True)


@pytest.mark.django_db(transaction=True)
def test_a_model_stored_before_there_was_a_search_gets_its_tree_and_is_found(api, house):
    before = tree(api, house)
    latest = MigrationExecutor(connection).loader.graph.leaf_nodes()

    MigrationExecutor(connection).migrate([("structures", "0001_initial")])
    MigrationExecutor(connection).migrate(latest)

    assert (finds(api, house), tree(api, house)) == (FINDS, before)
    assert api.get(f"{house}/").json()["version"]["position_trust"] == "none"
