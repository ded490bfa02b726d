from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.http import HttpRequest

from portal.accounts.models import Token, User

admin.site.site_header = admin.site.site_title = "Lithospan administration"


@admin.register(User)
class KeptUserAdmin(UserAdmin[User]):
    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """Deleting would take memberships away off the record. Clear "Active" instead."""
        return False


@admin.register(Token)
class TokenAdmin(admin.ModelAdmin[Token]):
    list_display = ["name", "user", "created_at", "last_used_at"]
    readonly_fields = ["user"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False
