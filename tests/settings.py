"""The site's settings, offline and with a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["LITHOSPAN_HOME"] = tempfile.mkdtemp(prefix="lithospan-test-")
os.environ["LITHOSPAN_OFFLINE"] = "1"
atexit.register(shutil.rmtree, os.environ["LITHOSPAN_HOME"], ignore_errors=True)

from portal.settings import *  # noqa: F403
from portal.settings import DATABASES, HOME

# A file, as users have, so that WAL mode and connections from several threads are tested too.
if DATABASES["default"]["ENGINE"] == "portal.embedded":
    DATABASES["default"]["TEST"] = {"NAME": HOME / "test.sqlite"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
