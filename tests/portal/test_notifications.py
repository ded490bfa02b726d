import hmac
import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from geomodel import LithospanError
from portal.alarms import webhooks
from portal.alarms.delivery import deliver_notices
from portal.alarms.models import Recipient
from tests.portal.test_alarms import feed


@pytest.fixture
def two_limits(api):
    sensor = api.post("sensors/", {"code": "S1", "unit": "mm"}).json()["id"]
    for severity, threshold in (("warning", 10), ("critical", 20)):
        values = {"kind": "above", "severity": severity, "threshold": threshold}
        api.post("limits/", {"sensor": sensor, **values})


class Hook(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.calls.append((self.path, self.headers["Lithospan-Signature"], body))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *words):
        pass


@pytest.fixture
def hook(settings):
    settings.WEBHOOK_HOSTS = ["127.0.0.1"]
    with HTTPServer(("127.0.0.1", 0), Hook) as server:
        server.calls, server.status = [], 204
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def after_the_pause():
    Recipient.objects.update(quiet_until=None)
    deliver_notices()


@pytest.mark.usefixtures("two_limits")
def test_a_webhook_is_signed_tried_again_and_told_once_of_all_that_waits(api, hook):
    address = f"http://127.0.0.1:{hook.server_port}/in?k=1"
    secret = api.post("recipients/", {"kind": "webhook", "address": address}).json()["secret"]
    feed(api, [30])
    hook.status = 307

    deliver_notices()
    deliver_notices()
    assert len(hook.calls) == 1
    assert "status 307" in api.rows("recipients/")[0]["fault"]

    hook.status = 200
    after_the_pause()
    after_the_pause()
    (_, (path, signed, body)) = hook.calls
    seconds, digest = (part.partition("=")[2] for part in signed.split(","))
    assert digest == hmac.new(secret.encode(), f"{seconds}.".encode() + body, "sha256").hexdigest()
    assert [alarm["severity"] for alarm in json.loads(body)["alarms"]] == ["warning", "critical"]
    assert (path, api.rows("recipients/")[0]["fault"]) == ("/in?k=1", "")


@pytest.mark.usefixtures("two_limits")
def test_mail_goes_to_those_who_want_it_and_flapping_sends_no_more(api, settings, mailoutbox):
    settings.MAIL_SERVER = {"host": "localhost"}
    api.patch("", {"name": "Pier\nBcc: x@example.org", "time_zone": "Europe/Berlin"})
    for severity in ("warning", "critical"):
        api.post(
            "recipients/",
            {"kind": "email", "address": f"{severity}@example.org", "severity": severity},
        )

    for second, value in enumerate([15, 0] * 5):
        feed(api, [value], second)
        after_the_pause()

    assert [(mail.to, mail.subject) for mail in mailoutbox] == [
        (["warning@example.org"], f"Pier Bcc: x@example.org: S1 above 10 mm ({state})")
        for state in ("warning", "cleared")
    ]
    assert "raised 14 Nov 2023 23:13:20 CET" in mailoutbox[0].body


def test_a_trial_says_what_is_missing(api):
    made = api.post("recipients/", {"kind": "email", "address": "a@example.org"}).json()

    assert "LITHOSPAN_SMTP_URL" in api.post(f"recipients/{made['id']}/trial/").json()["message"]


@pytest.mark.parametrize(
    "address",
    [
        "127.0.0.1",
        "10.1.2.3",
        "169.254.1.1",
        "100.64.0.1",
        "0.0.0.0",
        "::1",
        "fd00::1",
        "::ffff:10.0.0.1",
        "64:ff9b::a00:1",
        "224.0.0.1",
    ],
)
def test_a_name_for_an_internal_address_is_refused_before_any_connection(
    monkeypatch, settings, address
):
    settings.OFFLINE = False
    found = [(0, 0, 0, "", (each, 443)) for each in ("9.9.9.9", address)]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: found)
    monkeypatch.setattr(socket, "create_connection", lambda *_: pytest.fail("It connected."))

    with pytest.raises(LithospanError, match="internal address"):
        webhooks.call("https://hooks.example/in", "secret", b"{}")


@pytest.mark.parametrize(
    "address",
    ["http://localhost/a", "https://[::1]/", "ftp://a.example/", "https://u:p@a.example/"],
)
def test_an_address_that_is_plainly_wrong_is_refused_at_once(api, address):
    assert (
        "address"
        in api.post("recipients/", {"kind": "webhook", "address": address}).json()["invalid"]
    )
