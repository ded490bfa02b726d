#!/bin/sh
# Gets a Chromium for the browser tests: the one that is there, else Debian's, else Playwright's.
set -eu

if command -v chromium >/dev/null; then
    exit 0
fi
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null && grep -q '^ID=debian' /etc/os-release; then
    export DEBIAN_FRONTEND=noninteractive
    if apt-get update -qq && apt-get install -qq --no-install-recommends chromium >/dev/null; then
        exit 0
    fi
fi
playwright install chromium --only-shell || {
    echo "No Chromium could be installed, so the browser tests cannot run." >&2
    [ -z "${CI:-}" ]
}
