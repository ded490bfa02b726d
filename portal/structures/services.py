"""Storing model versions, and changing assets."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.dispatch import Signal

from geomodel.core.placement import Placement
from portal.accounts.models import User
from portal.jobs.folders import delete_after_commit
from portal.jobs.models import Job
from portal.layers import services as layers
from portal.layers.models import LayerKind
from portal.projects import changes
from portal.structures.models import Asset, AssetVersion, Element, LevelSet, SpatialElement
from portal.structures.work import Namesake, Simplified, Structure

asset_moved = Signal()
"""Sent with `asset`, `actor`, and the `old` and `new` placement, when a user has placed it anew."""


@transaction.atomic
def store_version(job: Job, structure: Structure, asset: Asset | None) -> AssetVersion:
    """Publish a model as the next version of an asset, or else as a new one."""
    actor, file_name = job.created_by, job.uploads.get().name
    layer = layers.publish(job, LayerKind.STRUCTURE, structure.drawing)
    if asset is None:
        name = structure.drawing.title
        asset = Asset(project=job.project, name=name, kind=structure.kind, outline=layer.extent)
        changes.create(asset, actor)
    if asset.version:
        layers.withdraw([asset.version.layer], actor, keep_files=True)
    version = AssetVersion.objects.create(
        asset=asset,
        number=asset.versions.count() + 1,
        file_name=file_name,
        job=job,
        layer=layer,
        position_source=structure.position_source,
        position_trust=structure.position_trust,
        given_position=structure.given,
        placement=asdict(structure.placement),
    )
    places = (SpatialElement(version=version, **columns) for columns in structure.places)
    SpatialElement.objects.bulk_create(places, batch_size=500)
    Element.objects.bulk_create(
        (
            Element(version=version, outline=layers.from_wkb(outline), **columns)
            for columns, outline in zip(structure.elements, structure.outlines, strict=True)
        ),
        batch_size=500,
    )
    # Not for every version: one whose file has another origin may still stand where it did.
    if (old := asset.version) and (
        old.position_source == "none" or old.given_position != structure.given
    ):
        before = Placement(**old.placement)
        asset_moved.send(Asset, asset=asset, actor=actor, old=before, new=structure.placement)
    changes.update(asset, actor, {"version": version, "outline": layer.extent})
    layers.settle(job.project, actor)
    return version


def store_levels(job: Job, version: AssetVersion, simplified: Simplified) -> LevelSet:
    """Publish them in place of the earlier ones."""
    earlier = LevelSet.objects.filter(
        version__asset=version.asset, version__number__lte=version.number
    )
    for each in earlier.select_related("job"):
        delete_after_commit(each.job.folder)
        each.delete()
    levels = LevelSet(project=job.project, version=version, job=job, **asdict(simplified))
    changes.create(levels, job.created_by)
    return levels


@transaction.atomic
def overrule(asset: Asset, actor: User, external: Mapping[str, bool | None]) -> None:
    """With None, an element's verdict is no longer an editor's."""
    asset.refresh_from_db(fields=["external"])
    wanted = {
        key: each for key, each in (asset.external | {**external}).items() if each is not None
    }
    changes.update(asset, actor, {"external": wanted})


@transaction.atomic
def change(asset: Asset, actor: User | None, values: Mapping[str, Any]) -> None:
    """Change an asset. Its layer is shown exactly as long as it is not deleted."""
    changes.update(asset, actor, values)
    match_layer(asset, actor)


@transaction.atomic
def remove(asset: Asset, actor: User | None) -> None:
    changes.remove(asset, actor)
    match_layer(asset, actor)


def match_layer(asset: Asset, actor: User | None) -> None:
    if asset.version:
        changes.update(asset.version.layer, actor, {"is_current": asset.deleted_at is None})
        layers.settle(asset.project, actor)


def namesakes(job: Job) -> dict[Asset, Namesake]:
    """Return the assets whose files had the same name as the job's."""
    versions = AssetVersion.objects.filter(
        pk__in=job.project.assets.filter(version__job__kind="ifc").values("version"),
        file_name=job.uploads.get().name,
    )
    return {
        version.asset: Namesake(
            frozenset(version.elements.values_list("global_id", flat=True)), version.given_position
        )
        for version in versions
    }


def revised_asset(job: Job, structure: Structure) -> Asset | None:
    """Many unrelated files are called model.ifc, so it must share an element as well."""
    ids = {columns["global_id"] for columns in structure.elements}
    return next((a for a, known in namesakes(job).items() if ids & known.global_ids), None)
