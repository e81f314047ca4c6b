import json
from typing import Any

from django.db import models


class JsonText(models.Field):
    """JSON kept as text. PostgreSQL's own type would sort its keys, and refuse a NUL from a user's file."""

    def get_internal_type(self) -> str:
        return "TextField"

    def get_prep_value(self, value: Any) -> Any:
        return None if value is None else json.dumps(value)

    def from_db_value(self, value: str | None, *unused: object) -> Any:
        return None if value is None else json.loads(value)
