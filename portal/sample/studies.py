"""The sample's voxels, zones, old landfill, sewer tunnel and metro station."""

from pathlib import Path

import numpy as np
from django.contrib.gis.geos import LineString, Polygon
from django.db import transaction

from geomodel.core.crs import WGS84
from geomodel.excavation.files import read_excavation
from portal.accounts.models import User
from portal.corridors.models import Corridor
from portal.excavations import services as excavations
from portal.projects import changes
from portal.projects.models import Project
from portal.sample.valley import PLACEMENT
from portal.voxels.models import Region
from portal.voxels.serializers import ZoneSerializer
from portal.voxels.services import change_settings

_LANDFILL = "Old landfill"
_ZONES = [
    {"name": "Unsuitable", "colour": "#c8553d", "units": ["Topsoil", "Peat", _LANDFILL]},
    {"name": "Suitable", "colour": "#2f8f83", "units": ["Mudstone", "Sandstone"]},
    {"name": "Suitable", "colour": "#2f8f83", "conditions": [{"property": "spt_n", "least": 28}]},
    {"name": "Needs care", "colour": "#e9c46a", "conditions": [{"property": "spt_n", "least": 10}]},
    {"name": "Unsuitable", "colour": "#c8553d"},
]
_TUNNEL = [(-155, -40, 4), (-90, -58, -3.5), (-20, -64, -7), (60, -62, -5), (170, -45, 5)]
_STATION, _STATION_CORNER = "metro-station.toml", (-132.0, 18.0, 0.0)
_TIP = [(120, 35, 0), (160, 30, 0), (168, 62, 0), (132, 70, 0), (120, 35, 0)]


@transaction.atomic
def add_studies(project: Project, owner: User) -> None:
    tunnel, tip = (PLACEMENT.to_map(np.array(each, float), WGS84) for each in (_TUNNEL, _TIP))
    way = {"line": LineString(tunnel[:, :2], srid=4326), "levels": tunnel[:, 2].tolist()}
    changes.create(Corridor(project=project, name="Relief sewer", width_m=5, **way), owner)
    landfill = Region(
        project=project,
        name=_LANDFILL,
        kind="contamination",
        shape="prism",
        outline=Polygon(tip[:, :2], srid=4326),
        top_level=23,
        base_level=15,
        properties={"Lead (mg/kg)": 1400},
    )
    changes.create(landfill, owner)
    (zones := ZoneSerializer(data=_ZONES, many=True)).is_valid(raise_exception=True)
    change_settings(project, owner, {"is_wanted": True, "zones": zones.validated_data})
    _add_station(project, owner)


def _add_station(project: Project, owner: User) -> None:
    here = Path(__file__).parent
    # A wheel has its own copy of the example.
    file = next(f for f in (here / _STATION, here.parents[1] / "examples" / _STATION) if f.exists())
    x, y, _ = PLACEMENT.to_map(np.array([_STATION_CORNER]))[0].round(2).tolist()
    position = {"x": x, "y": y, "turn": PLACEMENT.rotation_deg + 90}
    pit = excavations.pit_of(project, read_excavation(file).as_dict() | {"position": position})
    excavations.add(project, owner, pit)
