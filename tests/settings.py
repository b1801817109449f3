"""The product's settings, kept away from any real data, broker or mail server."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("PARLEY_")]:
    if not name.startswith(("PARLEY_TEST_", "PARLEY_NO_SKIPS", "PARLEY_PUBLIC_", "PARLEY_FUZZ_")):
        del os.environ[name]
os.environ |= {"REDIS_URL": "", "EMAIL_URL": ""}
os.environ["DATABASE_URL"] = os.environ.get("PARLEY_TEST_DATABASE_URL", "")
os.environ["PARLEY_DATA_DIR"] = tempfile.mkdtemp(prefix="parley-tests-")
atexit.register(shutil.rmtree, os.environ["PARLEY_DATA_DIR"], ignore_errors=True)

from negotiation.config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
