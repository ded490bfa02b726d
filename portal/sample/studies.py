"""The sample's voxels, zones, old landfill and sewer tunnel."""

import numpy as np
from django.contrib.gis.geos import LineString, Polygon
from django.db import transaction

from geomodel.core.crs import WGS84
from portal.accounts.models import User
from portal.corridors.models import Corridor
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
