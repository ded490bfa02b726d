"""Takes batches from an MQTT broker, which keeps each until it is on disk here."""

import json
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import OperationalError, connection
from django.utils.crypto import salted_hmac
from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from portal.loggers.batches import answer
from portal.sensors.devices import device_with
from portal.sensors.models import Device

logger = logging.getLogger(__name__)

_AT_LEAST_ONCE = 1
_PAUSE_S, _LONGEST_PAUSE_S = 1, 30


@contextmanager
def subscribe() -> Iterator[None]:
    """Listen to the broker in the settings, on a thread of its own."""
    broker = settings.MQTT_BROKER
    assert broker
    # By this name the broker keeps what arrives while the server is down.
    name = "lithospan" + salted_hmac("mqtt", "").hexdigest()[:14]
    stopped = threading.Event()
    client = Client(
        CallbackAPIVersion.VERSION2, name, clean_session=False, userdata=stopped, manual_ack=True
    )
    client.on_connect, client.on_message = _on_connect, _on_message
    client.on_connect_fail = lambda *_: logger.warning("The MQTT broker cannot be reached.")
    if broker.username:
        client.username_pw_set(broker.username, broker.password)
    if broker.has_tls:
        client.tls_set()
    client.reconnect_delay_set(_PAUSE_S, _LONGEST_PAUSE_S)
    client.connect_async(broker.host, broker.port)
    client.loop_start()
    try:
        yield
    finally:
        stopped.set()
        client.disconnect()
        client.loop_stop()


def _on_connect(client: Client, stopped: Any, flags: Any, reason: Any, properties: Any) -> None:
    if reason.is_failure:
        logger.error("The MQTT broker refused the connection: %s.", reason)
    else:
        client.subscribe(f"{_root()}/readings/#", _AT_LEAST_ONCE)


def _on_message(client: Client, stopped: threading.Event, message: MQTTMessage) -> None:
    while not stopped.is_set():
        try:
            _take(client, message)
        except OperationalError as error:
            logger.error("A batch from MQTT waits for the database: %s", error)
            connection.close()
            stopped.wait(_PAUSE_S)
            continue
        except Exception:
            # Held back, it would come again for ever, and block all that follows it.
            logger.exception("A batch from MQTT met a fault, and was dropped.")
        client.ack(message.mid, message.qos)
        return


def _take(client: Client, message: MQTTMessage) -> None:
    root = _root()
    if len(message.payload) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
        words = f"A batch may be {settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20} MB. Send it in parts."
        reply, device = {"type": "refusal", "code": "limit_exceeded", "message": words}, None
    else:
        reply, device = answer(
            bytes(message.payload), lambda body: device_with(str(body.get("key")))
        )
    if reply["type"] == "refusal":
        logger.warning("A batch on %r was refused: %s", message.topic, reply["message"])
        if device:
            Device.objects.filter(pk=device.pk).update(fault=reply["message"])
    rest = message.topic.removeprefix(f"{root}/readings")
    client.publish(f"{root}/receipts{rest}", json.dumps(reply), _AT_LEAST_ONCE)


def _root() -> str:
    assert settings.MQTT_BROKER
    return settings.MQTT_BROKER.root
