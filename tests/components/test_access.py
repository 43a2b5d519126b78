import logging
import re
import time

import pytest
from cachetools import TTLCache

from components.server import login
from components.services import logs
from components.services.library import Library

PASSWORD = "correct hörse"
PAGE = {"Accept": "text/html"}


def sign_in(client, password=PASSWORD, path="/", address="192.0.2.1", **headers):
    peer = {"REMOTE_ADDR": address}
    return client.post(path, data={"password": password}, headers=headers, environ_base=peer)


def test_every_route_but_the_health_checks_needs_the_password(client_for):
    client = client_for(password=PASSWORD, url_prefix="/team/")
    rules = list(client.application.url_map.iter_rules())
    assert len(rules) > 15
    answers = {
        (method, path): client.open(path, method=method, json={}).status_code
        for rule in rules
        for path in [re.sub("<.*?>", "explore", rule.rule)]
        for method in rule.methods
    }
    assert {path for (_, path), status in answers.items() if status != 401} == {
        "/team/healthz",
        "/team/readyz",
    }


def test_a_link_survives_signing_in_and_every_replica_accepts_the_cookie(client_for):
    first, second, changed = (client_for(password=each) for each in [PASSWORD] * 2 + ["other one"])
    link = "/explore?data=tabu-search&w=10,20&x=cost%202"
    assert 'type="password"' in first.get(link, headers=PAGE).text
    assert "not the password" in sign_in(first, "wrong", link).text
    assert sign_in(first, path=link).location == link
    cookie = first.get_cookie(login.COOKIE)
    assert (cookie.http_only, cookie.same_site, cookie.secure) == (True, "Lax", False)
    for client, status in ((second, 200), (changed, 401)):
        client.set_cookie(login.COOKIE, cookie.value)
        assert client.get("/_theme.css").status_code == status


def test_a_cookie_expires_and_cannot_be_altered(client_for, monkeypatch):
    client = client_for(password=PASSWORD)
    sign_in(client)
    value, now = client.get_cookie(login.COOKIE).value, time.time()
    for altered in ("2" + value[1:], value[:-3], "1", "é"):
        client.set_cookie(login.COOKIE, altered)
        assert client.get("/_theme.css").status_code == 401
    client.set_cookie(login.COOKIE, value)
    monkeypatch.setattr(time, "time", lambda: now + 31 * 24 * 3600)
    assert "signed out" in client.get("/_theme.css").json["problem"]


@pytest.mark.parametrize("path", ["/%2Fexample.org", "/%5Cexample.org", "/%09/example.org"])
def test_signing_in_leads_to_no_other_host(client_for, path):
    assert re.match(r"/[\w%]", sign_in(client_for(password=PASSWORD), path=path).location)


def test_guessing_is_limited_for_a_minute(client_for, monkeypatch):
    clock = [0]
    monkeypatch.setattr(login, "TTLCache", lambda *size: TTLCache(*size, timer=lambda: clock[0]))
    client = client_for(password=PASSWORD)
    assert [sign_in(client, "guess").status_code for _ in range(6)] == [401] * 5 + [429]
    assert sign_in(client).status_code == 429
    assert sign_in(client, **{"X-Forwarded-For": "192.0.2.7"}).status_code == 429
    assert sign_in(client, address="192.0.2.2").status_code == 303
    for n in range(95):
        sign_in(client, "guess", address=f"198.51.100.{n}")
    assert sign_in(client, address="192.0.2.2").status_code == 429
    clock[0] = 61
    assert sign_in(client).status_code == 303


def test_behind_a_proxy_its_headers_name_the_client_and_the_scheme(client_for):
    client = client_for(password=PASSWORD, proxies=1)
    for n in range(5):  # Only the last entry is the proxy's own.
        sign_in(client, "guess", **{"X-Forwarded-For": f"198.51.100.{n}, 192.0.2.7"})
    assert sign_in(client, **{"X-Forwarded-For": "192.0.2.7"}).status_code == 429
    answer = sign_in(client, **{"X-Forwarded-For": "192.0.2.8", "X-Forwarded-Proto": "https"})
    assert "Secure" in answer.headers["Set-Cookie"]


def test_another_site_can_neither_sign_in_nor_write(client_for):
    client, foreign = client_for(password=PASSWORD), {"Sec-Fetch-Site": "cross-site"}
    assert sign_in(client, **foreign).status_code == 401
    sign_in(client)
    assert client.post("/_data/discard", json={"draft": "a"}, headers=foreign).status_code == 403


@pytest.mark.parametrize(
    ("host", "peer", "settings", "status"),
    [
        ("localhost:8050", "127.0.0.1", {}, 200),
        ("[::1]:8050", "::1", {}, 200),
        ("example.org:8050", "127.0.0.1", {}, 421),
        ("127.0.0.1.example.org", "::ffff:127.0.0.1", {}, 421),
        ("example.org", "192.0.2.1", {}, 200),
        ("example.org", "127.0.0.1", {"proxies": 1}, 200),
        ("Example.org:443", "127.0.0.1", {"hosts": ("example.org",)}, 200),
        ("example.com", "192.0.2.1", {"hosts": ("example.org",)}, 421),
    ],
)
def test_a_foreign_host_name_is_refused(client_for, host, peer, settings, status):
    client = client_for(**settings)
    request = {"headers": {"Host": host}, "environ_base": {"REMOTE_ADDR": peer}}
    assert client.get("/_theme.css", **request).status_code == status
    assert client.get("/healthz", **request).status_code == 200


def test_every_answer_has_a_policy_and_sends_no_referrer(client_for):
    for answer in (client_for().get("/"), client_for(password=PASSWORD).get("/", headers=PAGE)):
        scripts = re.search("script-src ([^;]*)", answer.headers["Content-Security-Policy"])[1]
        assert re.fullmatch(r"'self'( 'sha256-\S+')*", scripts)
        assert answer.headers["Referrer-Policy"] == "no-referrer"


def test_readiness_follows_the_database(client_for, tmp_path):
    client = client_for(database_url=f"sqlite:///{tmp_path}/later/polar.sqlite")
    assert [client.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 503]
    (tmp_path / "later").mkdir()
    assert client.get("/readyz").status_code == 200


def test_logs_hold_neither_links_nor_data(client_for, caplog, monkeypatch):
    key, name = "0123456789abcdef" * 2, "secret objective"

    def fail(*_):
        raise KeyError(name)

    monkeypatch.setattr(Library, "open", fail)
    caplog.handler.setFormatter(logs.Discreet())
    with caplog.at_level(logging.INFO, "polar.requests"):
        client_for().get(f"/_scene/explore?data={key}&x={name}")
        logging.getLogger("server").error("Lost /a/%s?x=cost and redis://:hunter2@cache", key)
    assert re.search(r"GET /_scene/<path> 500 \d+ ms", caplog.text)
    assert "in fail" in caplog.text
    assert "KeyError" in caplog.text
    assert not any(each in caplog.text for each in (key, name, "cost", "hunter2"))


def test_a_browser_keeps_the_scripts_and_nothing_of_the_data(client_for):
    client = client_for()
    index = client.get("/").text
    scripts = re.findall(r'(?:<script src="/|data-plotly=")(.*?)"', index)
    assert any("plotly" in each for each in scripts) and any("assets" in each for each in scripts)
    for path in scripts:
        assert client.get(f"/{path}", buffered=True).cache_control.max_age == 31_536_000, path
    assert client.get("/_scene/explore?m=1").cache_control.no_store
