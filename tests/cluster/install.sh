#!/bin/sh
# Installs from Debian the servers that are missing. The tests start their own, on loopback.
set -eu
missing=""
command -v mosquitto >/dev/null || missing="$missing mosquitto"
[ -n "$missing" ] || exit 0
if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "Install these first:$missing" >&2
    exit 1
fi
export DEBIAN_FRONTEND=noninteractive
apt-get update -qq
# shellcheck disable=SC2086
apt-get install -qq --no-install-recommends $missing >/dev/null
