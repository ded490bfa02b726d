"""Django's settings. An installation changes them through environment variables."""

from datetime import timedelta

import django_stubs_ext
from csp.constants import NONE, SELF

from geomodel.core.errors import BrokenInstallation
from portal import environment, home
from portal.embedded.library import library_path

django_stubs_ext.monkeypatch()

HOME = home.data_folder()
OFFLINE = environment.flag("LITHOSPAN_OFFLINE")
MAX_UPLOAD_BYTES = environment.positive_integer("LITHOSPAN_MAX_UPLOAD_MB", 1024) << 20
JOB_SECONDS = environment.positive_integer("LITHOSPAN_JOB_SECONDS", 1800)
JOB_MEMORY_BYTES = environment.positive_integer("LITHOSPAN_JOB_MEMORY_MB", 4096) << 20
REQUESTS_PER_MINUTE = environment.positive_integer("LITHOSPAN_REQUESTS_PER_MINUTE", 12_000)
DELETED_KEPT = timedelta(days=environment.positive_integer("LITHOSPAN_DELETED_DAYS", 30))
METRICS_TOKEN = environment.text("LITHOSPAN_METRICS_TOKEN")
REDIS_URL = environment.redis_url()
WEBHOOK_HOSTS = environment.names("LITHOSPAN_WEBHOOK_HOSTS")
SITE_URL = environment.text("LITHOSPAN_URL").rstrip("/")
MAIL_SERVER = environment.mail_server()
DEFAULT_FROM_EMAIL = environment.text("LITHOSPAN_MAIL_FROM") or "lithospan@localhost"

DEBUG = False
SECRET_KEY = home.secret_key(HOME)
LOOPBACK_NAMES = ["localhost", "127.0.0.1"]
MQTT_BROKER = environment.mqtt_broker(LOOPBACK_NAMES if OFFLINE else None)
INBOX = environment.text("LITHOSPAN_INBOX") or HOME / "inbox"
ALLOWED_HOSTS = [*LOOPBACK_NAMES, "[::1]", *environment.names("LITHOSPAN_HOSTS")]
ROOT_URLCONF = "portal.urls"
TIME_ZONE = "UTC"
LANGUAGE_CODE = "en-gb"
USE_I18N = False

INSTALLED_APPS = [
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.gis",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "csp",
    "django_filters",
    "django_tasks_db",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "rest_framework_gis",
    "servestatic",
    "portal.accounts",
    "portal.projects",
    "portal.jobs",
    "portal.layers",
    "portal.boreholes",
    "portal.field",
    "portal.ground",
    "portal.structures",
    "portal.corridors",
    "portal.excavations",
    "portal.voxels",
    "portal.maps",
    # The last importer, because nearly any table of numbers could be readings.
    "portal.sensors",
    "portal.alarms",
    "portal.analysis",
    "portal.sharing",
    "portal.web",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "portal.web.middleware.StaticFiles",
    "portal.web.middleware.PackedJson",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

DATABASES = {"default": environment.database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
try:
    GDAL_LIBRARY_PATH = GEOS_LIBRARY_PATH = library_path()
except BrokenInstallation:
    # With PostGIS, the system's GDAL and GEOS will do.
    if DATABASES["default"]["ENGINE"] == "portal.embedded":
        raise
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
_IN_ONE_PROCESS = {
    "BACKEND": "channels.layers.InMemoryChannelLayer",
    "CONFIG": {"capacity": 10_000},
}
# Not the core Redis layer, which drops messages silently and times out when idle.
_OVER_REDIS = {
    "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
    "CONFIG": {
        "hosts": [{"address": REDIS_URL, "socket_connect_timeout": 2}],
        "prefix": "lithospan",
    },
}
CHANNEL_LAYERS = {"default": _OVER_REDIS if REDIS_URL else _IN_ONE_PROCESS}

MEDIA_ROOT = HOME / "files"
FILE_UPLOAD_TEMP_DIR = HOME / "tmp"
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 << 20
DATA_UPLOAD_MAX_NUMBER_FILES = 500
STATIC_URL = "/static/"
SERVESTATIC_USE_FINDERS = True
SERVESTATIC_ALLOW_ALL_ORIGINS = False

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
_VALIDATION = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATION}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_VALIDATION}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATION}.UserAttributeSimilarityValidator"},
]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_CALLABLE = "portal.accounts.services.locked_out"
AXES_RESET_ON_SUCCESS = True
SESSION_COOKIE_NAME = "lithospan_session"
CSRF_COOKIE_NAME = "lithospan_csrf"
PASSWORD_RESET_TIMEOUT = 24 * 3600
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = environment.flag(
    "LITHOSPAN_HTTPS"
)
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
SECURE_HSTS_SECONDS = 180 * 86_400 * SECURE_SSL_REDIRECT
# Monitors ask each process itself, behind the proxy.
SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]

_OPEN_STREET_MAP = {
    "url": "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    "credit": "© OpenStreetMap contributors",
}
BASE_MAP = None if OFFLINE else _OPEN_STREET_MAP
# An owner may name any map service, and the page is sent before anybody has signed in.
_MAP_HOSTS = [f"http://{name}:*" for name in LOOPBACK_NAMES] if OFFLINE else ["https:", "http:"]
# OpenStreetMap's tile policy asks for a referrer.
SECURE_REFERRER_POLICY = "strict-origin-when-cross-origin"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF, "'wasm-unsafe-eval'"],
        "style-src": [SELF],
        "font-src": [SELF],
        "img-src": [SELF, "data:", "blob:", *_MAP_HOSTS],
        "connect-src": [SELF, *_MAP_HOSTS],
        "worker-src": [SELF],
        "manifest-src": [SELF],
        "form-action": [SELF],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "portal.accounts.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["portal.projects.access.ByRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["portal.api.parsing.PlainJsonParser"],
    "DEFAULT_PAGINATION_CLASS": "portal.api.listing.Paging",
    "DEFAULT_FILTER_BACKENDS": [
        "django_filters.rest_framework.DjangoFilterBackend",
        "portal.api.listing.BoundingBoxFilter",
    ],
    "DEFAULT_SCHEMA_CLASS": "portal.api.errors.SchemaWithErrors",
    "EXCEPTION_HANDLER": "portal.api.errors.error_response",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
    "UNICODE_JSON": False,
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Lithospan API",
    "VERSION": "1",
    "DESCRIPTION": "Lengths are in metres, times in UTC, and geometries in WGS 84 GeoJSON.",
    "SCHEMA_PATH_PREFIX": r"/api/v1(/projects/\{project_id\})?",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "AssetKind": "portal.structures.models.AssetKind",
        "AlarmSeverity": "portal.alarms.models.Severity",
        "LimitKind": "portal.alarms.models.LimitKind",
        "RecipientKind": "portal.alarms.models.RecipientKind",
        "BaseMapKind": "portal.maps.models.BaseMapKind",
        "FieldKind": "portal.structures.query_serializers.FIELD_KINDS",
        "HitKind": "portal.overview.serializers.HIT_KINDS",
        "FieldLogState": "portal.field.models.LogState",
        "JobState": "portal.jobs.models.JobState",
        "LayerKind": "portal.layers.models.LayerKind",
        "SensorKind": "portal.sensors.models.SensorKind",
        "PositionTrust": "portal.structures.models.PositionTrust",
        "ColumnField": "portal.jobs.serializers.FIELD_NAMES",
        "ImportKind": "portal.jobs.serializers.IMPORT_KINDS",
        "ModalMethod": "portal.analysis.serializers.MODAL_METHODS",
        "RegionKind": "portal.voxels.models.RegionKind",
        "RegionShape": "portal.voxels.models.RegionShape",
        "SectionShape": "portal.corridors.models.SectionShape",
        "PitFormat": "portal.excavations.serializers.FORMAT_NAMES",
        "Role": "portal.projects.models.Role",
    },
}

_JSON_LOGS = environment.flag("LITHOSPAN_JSON_LOGS")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
        "json": {"()": "portal.logs.JsonLines"},
    },
    "filters": {"secrets": {"()": "portal.logs.WithoutSecrets"}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": "json" if _JSON_LOGS else "plain",
            "filters": ["secrets"],
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "portal.requests": {"level": "INFO" if _JSON_LOGS else "WARNING"},
    },
}
