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
        ("POLAR_MAX_STORED_MB", "-1"),
        ("POLAR_PROXIES", "yes"),
        ("POLAR_HOSTS", "https://polar.example.org"),
        ("POLAR_PASSWORD", "short"),
    ],
)
def test_a_wrong_setting_is_named(name, value):
    with pytest.raises(polar.InputError, match=f"{name} is .* Make it"):
        Settings.from_environment({name: value})


@pytest.mark.parametrize("name", ["POLAR_DATABASE_URL", "POLAR_CACHE_URL"])
@pytest.mark.parametrize("url", ["user:hunter2@host/name", "redis://:hunter2@host:port"])
def test_a_wrong_url_is_named_but_not_repeated(name, url):
    with pytest.raises(polar.InputError, match=f"{name} is not a URL") as caught:
        Settings.from_environment({name: url})
    assert "hunter2" not in str(caught.value)


def test_a_misspelt_name_is_caught_and_other_programs_are_left_alone():
    with pytest.raises(polar.InputError, match="Rename it to POLAR_PASSWORD"):
        Settings.from_environment({"POLAR_PASWORD": "correct horse"})
    others = {"POLAR_PORT": "80", "POLARS_HOME": "b", "POLAR_ACCESS_TOKEN": "c"}
    assert Settings.from_environment(others) == Settings.from_environment({})
