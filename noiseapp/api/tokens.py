"""Who is asking, and how often."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, IsAuthenticated
from rest_framework.request import Request
from rest_framework.throttling import UserRateThrottle

from noiseapp.accounts.models import Token
from noiseapp.errors import if_there_is_room
from noiseapp.keys import hashed

NOTED_EVERY = timedelta(hours=1)  # so that reading does not mean writing


class Bearer(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, Token] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        tokens = Token.objects.filter(token_hash=hashed(secret.strip()), user__is_active=True)
        if (token := tokens.select_related("user").first()) is None:
            raise AuthenticationFailed("This token is not known. It may have been revoked.")
        if token.used_at is None or timezone.now() - token.used_at > NOTED_EVERY:
            with if_there_is_room():
                tokens.update(used_at=timezone.now())
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):
    target_class, name = Bearer, "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Made on the account page, or by `daynight token`."}


class HasToken(IsAuthenticated):
    message = "This token may only read."

    def has_permission(self, request: Request, view: Any) -> bool:
        return isinstance(request.auth, Token) and (request.method in SAFE_METHODS or not request.auth.is_read_only)


class RateLimit(UserRateThrottle):
    """For each user, or without a token for each address."""

    def get_rate(self) -> str:
        return f"{settings.API_REQUESTS_A_MINUTE}/minute"
