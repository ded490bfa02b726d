#!/bin/sh
# Installs from Debian the servers that are missing. The tests start their own, on loopback.
set -eu
missing=""
command -v mosquitto >/dev/null || missing="$missing mosquitto"
command -v redis-server >/dev/null || missing="$missing redis-server"
command -v nginx >/dev/null || missing="$missing nginx-light"
command -v openssl >/dev/null || missing="$missing openssl"
ls /usr/share/postgresql/*/extension/postgis.control >/dev/null 2>&1 \
    || missing="$missing postgresql postgresql-postgis postgresql-postgis-scripts"
[ -n "$missing" ] || exit 0
if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "Install these first:$missing" >&2
    exit 1
fi
export DEBIAN_FRONTEND=noninteractive
apt-get update -qq
# shellcheck disable=SC2086
apt-get install -qq --no-install-recommends $missing >/dev/null
