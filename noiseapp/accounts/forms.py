from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, UserCreationForm

from noiseapp.accounts.models import User
from noiseapp.questions.fields import Choice, Text, Tick
from noiseapp.questions.step import Step
from noiseapp.storage.teams import ROLES


def _name_field() -> Text:
    return Text("Your name", title="Name", hint="Reports name you as their preparer.")


class SignInForm(AuthenticationForm):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for name, field in self.fields.items():
            field.error_messages["required"] = f"Enter your {name}."

    def clean_username(self) -> str:
        """Django lets any length through, and the lock-out would then try to store it."""
        if len(username := str(self.cleaned_data["username"])) > (max_length := self.username_field.max_length or 0):
            raise forms.ValidationError(f"A username has at most {max_length} characters.")
        return username


class AccountForm(UserCreationForm):
    name = _name_field()

    class Meta:
        model = User
        fields = ["name", "username", "email"]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for name, label, hint in (
            ("username", "Username", "Letters and digits, with no spaces. An email address will do."),
            ("email", "Email address", "Only for resetting your password."),
            ("password1", "Password", "At least 8 characters, and not a common password."),
            ("password2", "Password again", ""),
        ):
            self.fields[name].label, self.fields[name].help_text = label, hint
            self.fields[name].error_messages["required"] = f"Enter the {label.lower()}."


class ProfileForm(forms.ModelForm):
    name = _name_field()
    email = forms.EmailField(label="Email address", help_text="Only for resetting your password.", required=False)

    class Meta:
        model = User
        fields = ["name", "email"]


class TokenStep(Step):
    token_name = Text("What is the token for?", title="Token’s name", hint="For example, permit system.")
    read_only = Tick("It may only read")


class InviteStep(Step):
    role = Choice("Invite someone as", {role: role.capitalize() for role in ROLES}, notes=ROLES, initial="reviewer")
