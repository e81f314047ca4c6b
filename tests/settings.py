"""The product's settings, kept away from the user's data. With TEST_DATABASE_URL, the tests use PostgreSQL."""

import os
import tempfile

for _name in list(os.environ):
    if _name.startswith("DAYNIGHT_") or _name in ("DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL"):
        del os.environ[_name]
_data = tempfile.TemporaryDirectory(prefix="daynight-tests-")
os.environ["DAYNIGHT_DATA_DIR"] = _data.name
os.environ["DAYNIGHT_BASEMAP_URL"] = os.environ["DAYNIGHT_DATA_SOURCES"] = ""  # no test reaches another host
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop running in the tests' thread

from noiseapp.settings import *  # noqa: E402, F403

if not os.environ.pop("DATABASE_URL"):
    DATABASES["default"]["TEST"] = {"NAME": f"{_data.name}/test.sqlite3"}  # noqa: F405
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
