"""The ways in for readings other than HTTP: a websocket, MQTT and watched folders."""
