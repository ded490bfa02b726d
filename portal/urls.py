"""Every HTTP address. docs/api.md gives an overview."""

from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework.routers import SimpleRouter

from portal.accounts import api as accounts
from portal.alarms import api as alarms
from portal.analysis import api as analysis
from portal.boreholes import api as boreholes
from portal.boreholes import units_api as units
from portal.corridors import api as corridors
from portal.excavations import api as excavations
from portal.field import api as field
from portal.ground import api as ground
from portal.jobs import api as jobs
from portal.layers import api as layers
from portal.maps import api as maps
from portal.overview import api as overview
from portal.overview import trash_api
from portal.projects import api as projects
from portal.projects import invitations
from portal.sensors import api as sensors
from portal.sharing import links, ogc
from portal.structures import api as structures
from portal.structures import levels_api
from portal.structures.query_api import ElementQueryViewSet
from portal.voxels import api as voxels
from portal.web import monitors, views

own = SimpleRouter(use_regex_path=False)
own.register("tokens", accounts.TokenViewSet, "token")
own.register("deleted-projects", trash_api.DeletedProjectViewSet, "deleted-project")

in_project = SimpleRouter(use_regex_path=False)
in_project.register("members", projects.MemberViewSet, "member")
in_project.register("invitations", invitations.InvitationViewSet, "invitation")
in_project.register("deleted", trash_api.DeletedViewSet, "deleted")
in_project.register("tileset-links", links.TilesetLinkViewSet, "tileset-link")
in_project.register("events", projects.EventViewSet, "event")
in_project.register("uploads", jobs.UploadViewSet, "upload")
in_project.register("jobs", jobs.JobViewSet, "job")
in_project.register("exports", jobs.ExportViewSet, "export")
in_project.register("layers", layers.LayerViewSet, "layer")
in_project.register("boreholes", boreholes.BoreholeViewSet, "borehole")
in_project.register("borehole-imports", boreholes.ImportViewSet, "borehole-import")
in_project.register("properties", boreholes.PropertyViewSet, "property")
in_project.register("units", units.UnitViewSet, "unit")
in_project.register("field", field.FieldViewSet, "field")
in_project.register("field-logs", field.FieldLogViewSet, "field-log")
in_project.register("field-photos", field.PhotoViewSet, "field-photo")
in_project.register("terrains", ground.TerrainViewSet, "terrain")
in_project.register("ground-models", ground.GroundModelViewSet, "ground-model")
in_project.register("ground-versions", ground.GroundVersionViewSet, "ground-version")
in_project.register("strata", ground.StratumViewSet, "stratum")
in_project.register("corridors", corridors.CorridorViewSet, "corridor")
in_project.register("excavations", excavations.ExcavationViewSet, "excavation")
in_project.register("voxel-models", voxels.VoxelModelViewSet, "voxel-model")
in_project.register("regions", voxels.RegionViewSet, "region")
in_project.register("assets", structures.AssetViewSet, "asset")
in_project.register("assets/<uuid:asset_id>/elements", structures.ElementViewSet, "element")
in_project.register("assets/<uuid:asset_id>/places", structures.PlaceViewSet, "place")
in_project.register("levels", levels_api.LevelViewSet, "levels")
in_project.register("elements", ElementQueryViewSet, "element-query")
in_project.register("base-maps", maps.BaseMapViewSet, "base-map")
in_project.register("overlays", maps.OverlayViewSet, "overlay")
in_project.register("views", maps.SavedViewViewSet, "view")
in_project.register("search", overview.Search, "search")
in_project.register("sensors", sensors.SensorViewSet, "sensor")
in_project.register("readings", sensors.ReadingViewSet, "reading")
in_project.register("analyses", analysis.AnalysisViewSet, "analysis")
in_project.register("trackers", analysis.TrackerViewSet, "tracker")
in_project.register("detectors", analysis.DetectorViewSet, "detector")
in_project.register("devices", sensors.DeviceViewSet, "device")
in_project.register("limits", alarms.LimitViewSet, "limit")
in_project.register("alarms", alarms.AlarmViewSet, "alarm")
in_project.register("recipients", alarms.RecipientViewSet, "recipient")
in_project.register("replays", sensors.ReplayViewSet, "replay")

project = projects.ProjectDetail.as_view(
    {"get": "retrieve", "patch": "partial_update", "delete": "destroy"}
)
rules = [
    path("", units.RuleViewSet.as_view({"get": "current", "post": "replace"})),
    path("starting/", units.RuleViewSet.as_view({"get": "starting"})),
    path("preview/", units.RuleViewSet.as_view({"post": "preview"})),
]
ground_settings = ground.GroundSettingsView.as_view({"get": "retrieve", "patch": "partial_update"})
voxel_settings = voxels.VoxelSettingsView.as_view({"get": "retrieve", "patch": "partial_update"})
layer_file = layers.LayerFiles.as_view({"get": "retrieve"})
level_file = levels_api.LevelFiles.as_view({"get": "retrieve"})
photo_tile = maps.PhotoTiles.as_view({"get": "retrieve"})
in_project_too: list[URLPattern | URLResolver] = [
    path("layers/<uuid:pk>/files/<path:path>", layer_file, name="layer-file"),
    path("levels/<uuid:pk>/files/<path:path>", level_file, name="level-file"),
    path("layers/<uuid:pk>/picture/", overview.Pictures.as_view({"get": "of_layer"})),
    path("layers/<uuid:pk>/plan/", overview.Pictures.as_view({"get": "plan"})),
    path("picture/", overview.Pictures.as_view({"get": "of_project"}), name="project-picture"),
    path("base-maps/<uuid:pk>/tiles/<path:path>", photo_tile, name="photo-tile"),
    path("relief/", maps.ReliefView.as_view({"get": "retrieve"})),
    path("coding-rules/", include(rules)),
    path("ground-settings/", ground_settings),
    path("voxel-settings/", voxel_settings),
]

api = [
    path("", RedirectView.as_view(pattern_name="reference")),
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    path("docs/", views.api_reference, name="reference"),
    path("session/", accounts.SessionView.as_view()),
    path("setup/", accounts.SetupView.as_view()),
    path("password/", accounts.PasswordView.as_view()),
    path("password/forgotten/", accounts.ForgottenView.as_view()),
    path("password/link/", accounts.ResetLinkView.as_view()),
    path("password/reset/", accounts.ResetView.as_view()),
    path("join/", invitations.JoinView.as_view()),
    path("coordinate-systems/", projects.CrsSearch.as_view()),
    path("coordinates/", projects.Coordinates.as_view()),
    path("overview/", overview.Overview.as_view()),
    path("projects/", projects.ProjectList.as_view()),
    path("projects/<uuid:project_id>/", project),
    path("projects/<uuid:project_id>/", include([*in_project_too, *in_project.urls])),
    *own.urls,
]

urlpatterns = [
    path("", views.portal_page),
    path("setup", views.portal_page),
    path("join", views.portal_page),
    path("reset", views.portal_page),
    path("projects/<uuid:project_id>", views.portal_page),
    path("projects/<uuid:project_id>/assets/<uuid:asset_id>", views.portal_page),
    path("projects/<uuid:project_id>/dashboard", views.portal_page),
    path("projects/<uuid:project_id>/assets/<uuid:asset_id>/dashboard", views.portal_page),
    path("field/", views.field_page),
    path("field/worker.js", views.field_worker),
    path("favicon.ico", RedirectView.as_view(url="/static/app/icon.svg")),
    path("healthz", monitors.health),
    path("readyz", monitors.readiness),
    path("metrics", monitors.metrics),
    path("shared/<slug:secret>/<path:path>", links.SharedTiles.as_view()),
    *ogc.urlpatterns,
    path("admin/", admin.site.urls),
    path("api/v1/", include(api)),
]

handler400 = views.bad_request
handler404 = views.not_found
handler500 = views.server_error
