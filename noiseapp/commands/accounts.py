"""The commands that let people in."""

import argparse

from django.core.exceptions import ValidationError
from django.urls import reverse

from calc_engine.common.fields import one_line
from noiseapp.commands import CommandError
from noiseapp.commands.database import prepare
from noiseapp.commands.server import address


def invite(options: argparse.Namespace) -> None:
    prepare(options)
    from noiseapp.accounts.services import new_invitation

    print(address(options.port) + reverse("welcome", args=[new_invitation()]))


def token(options: argparse.Namespace) -> None:
    username = options.username
    prepare(options)
    from noiseapp.accounts.models import User
    from noiseapp.accounts.services import new_token

    try:
        User._meta.get_field("username").clean(username, None)
    except ValidationError:
        raise CommandError("A username has up to 150 letters, digits and @.+-_ signs, and no spaces.") from None
    user = User.objects.filter(username=username).first() or User.objects.create_user(username)
    print(new_token(user, one_line(options.name)[:100], options.read_only))


def reset(options: argparse.Namespace) -> None:
    username, port = options.username, options.port
    prepare(options)
    from noiseapp.accounts.models import User
    from noiseapp.accounts.services import reset_path

    if (user := User.objects.filter(username=one_line(username)).first()) is None:
        raise CommandError(f"There is no user {username}.")
    print(address(port) + reset_path(user))
