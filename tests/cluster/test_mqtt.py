import json
import queue
from contextlib import contextmanager, suppress
from dataclasses import replace

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from tests.cluster.services import free_port, mosquitto
from tests.server import PATIENCE_S, eventually, running

T0 = 1_700_000_000


@contextmanager
def logger_on(port, key):
    client, answers = Client(CallbackAPIVersion.VERSION2), queue.Queue()
    client.on_message = lambda *given: answers.put(json.loads(given[2].payload))
    client.connect("127.0.0.1", port)
    client.subscribe("site/receipts/pier", 1)
    client.loop_start()

    def send(second, code="S1", key=key):
        series = {"sensor": code, "times": [T0 + second], "values": [second]}
        message = json.dumps({"key": key, "id": f"{code} {second}", "series": [series]})
        client.publish("site/readings/pier", message, 1).wait_for_publish(PATIENCE_S)

    def ask(second, code="S1", **more):
        """Send until there is an answer, as the server may not have subscribed yet."""

        def answered():
            send(second, code, **more)
            with suppress(queue.Empty):
                while (found := answers.get(timeout=1))["id"] != f"{code} {second}":
                    pass
                return found

        return eventually(answered)

    try:
        yield send, ask
    finally:
        client.disconnect()
        client.loop_stop()


def test_readings_by_mqtt_outlast_a_crash_of_the_server_and_a_restart_of_the_broker(tmp_path):
    port = free_port()
    settings = {"LITHOSPAN_MQTT_URL": f"mqtt://127.0.0.1:{port}/site"}

    with mosquitto(tmp_path, port) as broker, running(tmp_path / "home", **settings) as first:
        site = first.add_users().new_project()
        sensor = first.call("POST", f"{site}sensors/", {"code": "S1"})["id"]
        key = first.call("POST", f"{site}devices/", {"name": "Pier"})["key"]
        with logger_on(port, key) as (send, ask):
            assert ask(0)["type"] == "receipt"
            assert ask(999, key="lsd_wrong")["code"] == "not_authenticated"
            assert ask(0, "S2")["code"] == "unknown_sensor"
            assert "S2" in first.call("GET", f"{site}devices/")["results"][0]["fault"]
            for second in range(1, 100):
                send(second)
                if second == 40:
                    first.process.kill()

        with running(tmp_path / "home", **settings) as again:

            def values():
                owner = replace(again, token=first.token)
                return owner.call("GET", f"{site}sensors/{sensor}/readings/")["values"]

            eventually(lambda: len(values()) == 100)
            broker.terminate()
            broker.wait()
            with mosquitto(tmp_path, port), logger_on(port, key) as (_, ask):
                ask(100)

            assert values() == [*range(101)]
