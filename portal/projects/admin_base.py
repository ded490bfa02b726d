"""Admin pages whose changes are recorded like any other."""

from typing import Any

from django.contrib import admin, messages
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.http import HttpRequest

from portal.accounts.authentication import signed_in
from portal.accounts.models import User
from portal.failures import Conflict
from portal.projects import changes
from portal.projects.models import Removable


class RecordedAdmin(admin.ModelAdmin[Any]):
    """Shows every field, and lets those in `editable` be changed. Rows are added in the portal."""

    editable: tuple[str, ...] = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        if issubclass(self.model, Removable):
            rows: QuerySet[Any] = self.model.with_deleted.all()
            return rows
        return super().get_queryset(request)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        fields = [field.name for field in self.model._meta.get_fields() if field.concrete]
        return [name for name in fields if name not in self.editable] if obj else []

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(self.editable) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change:
            changes.create(obj, signed_in(request))
            return
        stored = self.get_queryset(request).get(pk=obj.pk)
        actor = signed_in(request)
        try:
            with transaction.atomic():
                self.update(stored, actor, form.cleaned_data)
        except IntegrityError:
            message = f"Nothing was changed, as the project has another '{stored}'."
            self.message_user(request, message, messages.ERROR)
        except Conflict as conflict:
            self.message_user(request, f"Nothing was changed. {conflict}", messages.ERROR)

    def update(self, row: Any, actor: User, values: dict[str, Any]) -> None:
        changes.update(row, actor, values)
