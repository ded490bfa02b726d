from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from servestatic.middleware import ServeStaticMiddleware


class StaticFiles(ServeStaticMiddleware):  # type: ignore[misc]
    def immutable_file_test(self, path: str, url: str) -> bool:
        """Vite puts a hash of the content in these names. The parent ignores its own setting."""
        return url.startswith("/static/app/assets/")


class PackedJson(GZipMiddleware):
    """Packs the API's answers. Files are packed when they are made, and pages hold secrets."""

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        if response.streaming or response.get("Content-Type") != "application/json":
            return response
        return super().process_response(request, response)
