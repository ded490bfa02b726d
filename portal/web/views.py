from http import HTTPStatus
from pathlib import Path

from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from portal.api.refusals import NOT_FOUND, refusal


@require_safe
@never_cache
def portal_page(request: HttpRequest, **address: object) -> HttpResponse:
    """The front end. It holds no data, and asks for a sign-in itself."""
    return _built(request, "index.html", "text/html")


@require_safe
@never_cache
def field_page(request: HttpRequest) -> HttpResponse:
    return _built(request, "field.html", "text/html")


@require_safe
@never_cache
def field_worker(request: HttpRequest) -> HttpResponse:
    """A service worker looks after only the pages under its own address."""
    return _built(request, "field-worker.js", "text/javascript")


@require_safe
def api_reference(request: HttpRequest) -> HttpResponse:
    return render(request, "web/reference.html")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = (
        "The request cannot be used. If the site was reached by a new name, the administrator "
        "has to add that name to LITHOSPAN_HOSTS."
    )
    return _problem(request, HTTPStatus.BAD_REQUEST, "bad_request", message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _problem(request, HTTPStatus.NOT_FOUND, "not_found", NOT_FOUND)


def server_error(request: HttpRequest) -> HttpResponse:
    message = "The server met a fault. The administrator will find the details in its log."
    return _problem(request, HTTPStatus.INTERNAL_SERVER_ERROR, "internal_error", message)


def _built(request: HttpRequest, name: str, content_type: str) -> HttpResponse:
    path = finders.find(f"app/{name}")
    if path is None:
        message = "The front end has not been built. Run 'make setup'."
        return _problem(request, HTTPStatus.SERVICE_UNAVAILABLE, "broken_installation", message)
    return HttpResponse(Path(path).read_bytes(), content_type=f"{content_type}; charset=utf-8")


def _problem(request: HttpRequest, status: HTTPStatus, code: str, message: str) -> HttpResponse:
    if request.path.startswith(("/api/", "/ogc/")):
        return refusal(status, code, message)
    context = {"title": status.phrase, "message": message}
    return render(None, "web/problem.html", context, status=status)
