from pathlib import Path

import pytest

import polar
from components.settings import Settings


@pytest.mark.parametrize("given", ["tools/polar", "/tools/polar", "/tools/polar/"])
def test_settings_come_from_the_environment(given):
    environment = {"POLAR_HOME": "~/p", "POLAR_URL_PREFIX": given, "POLAR_MAX_UPLOAD_MB": "5"}
    expected = Settings(Path.home() / "p", url_prefix="/tools/polar/", max_upload_mb=5)
    assert Settings.from_environment(environment) == expected


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("POLAR_URL_PREFIX", '/a"b'),
        ("POLAR_URL_PREFIX", "https://example.org/polar"),
        ("POLAR_MAX_UPLOAD_MB", "0"),
        ("POLAR_MAX_UPLOAD_MB", "200MB"),
    ],
)
def test_a_wrong_setting_is_named(name, value):
    with pytest.raises(polar.InputError, match=f"{name} is .* Make it"):
        Settings.from_environment({name: value})
