from datetime import UTC, datetime

import pytest
from django.contrib.gis.db.models.functions import Transform
from django.contrib.gis.geos import Point
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction
from django.db.models.functions import TruncDate

from geomodel.core.errors import BrokenInstallation
from portal.embedded import library
from portal.sensors.models import Sensor

pytestmark = pytest.mark.django_db


def rows(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.fetchall()


def test_the_file_is_in_wal_mode_with_registered_and_indexed_geometry_columns():
    registered = rows("SELECT f_table_name, srid, spatial_index_enabled FROM geometry_columns")
    tables = ["projects_project", "boreholes_borehole", "ground_stratum", "structures_asset"]

    assert rows("PRAGMA journal_mode") == [("wal",)]
    assert rows("PRAGMA busy_timeout") == [(60_000,)]
    assert {(table, 4326, 1) for table in [*tables, "structures_element", "sensors_sensor"]} <= {
        *registered
    }


@pytest.mark.django_db(transaction=True)
def test_a_migration_that_remakes_a_table_keeps_its_geometries_and_their_index(project):
    Sensor.objects.create(project=project, code="a", location=Point(3, 4))

    with connection.schema_editor() as editor:
        editor._remake_table(Sensor)
    Sensor.objects.create(project=project, code="b", location=Point(5, 6))

    assert [sensor.location.coords for sensor in Sensor.objects.all()] == [(3, 4), (5, 6)]
    assert rows("SELECT round(xmin) FROM idx_sensors_sensor_location ORDER BY 1") == [(3,), (5,)]


def test_the_migrations_match_the_models(capsys):
    call_command("makemigrations", "--dry-run")

    assert capsys.readouterr().out == "No changes detected\n"


def test_geometry_and_time_work_inside_sql(project):
    moment = datetime(2026, 3, 14, 23, 59, 59, 999_999, UTC)
    Sensor.objects.create(project=project, code="a", location=Point(3, 0), latest_at=moment)

    found = Sensor.objects.annotate(
        utm=Transform("location", 32631), day=TruncDate("latest_at")
    ).get()

    assert found.utm.coords == pytest.approx((500_000, 0))
    assert (found.latest_at, found.day) == (moment, moment.date())


def test_a_failed_inner_transaction_spares_the_outer(project):
    Sensor.objects.create(project=project, code="100% 'a' ?")

    with pytest.raises(IntegrityError), transaction.atomic():
        Sensor.objects.bulk_create(Sensor(project=project, code=code) for code in "bb")
    assert [sensor.code for sensor in Sensor.objects.filter(code__contains="%")] == ["100% 'a' ?"]
    assert Sensor.objects.count() == 1


def test_a_wheel_that_lacks_a_symbol_points_to_postgis(monkeypatch):
    monkeypatch.setattr(library, "_SYMBOLS", ("absent_symbol",))

    with pytest.raises(BrokenInstallation, match=r"lacks absent_symbol.*PostGIS"):
        library.library_path.__wrapped__()
