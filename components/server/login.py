"""With POLAR_PASSWORD, every route but the health checks asks for it."""

import hashlib
import hmac
import threading
from pathlib import Path
from urllib.parse import quote

from cachetools import TTLCache
from flask import Flask, Response, jsonify, request
from itsdangerous import TimestampSigner

from ..health import is_health_check
from ..settings import Settings
from ..theme import style_sheet

COOKIE = "polar-login"
_LIFE = 30 * 24 * 3600
_TRIES_EACH, _TRIES_IN_ALL, _PAUSE = 5, 100, 60

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in · Polar</title>
<link rel="icon" href="data:,">
<style>{style}
form {{ display: grid; gap: 12px; width: min(320px, 90vw); margin: 24vh auto 0; }}
label {{ display: grid; gap: 4px; }}
input {{ padding: 7px 10px; border: 1px solid var(--field); border-radius: 7px; font: inherit; }}
[role=alert] {{ color: var(--danger); }}
</style>
<main><form method="post">
<h1>Polar</h1>
<p class="muted">Whoever runs this server can give you its password.</p>
<label>Password <input type="password" name="password" autocomplete="current-password"
required autofocus></label>
<button class="primary">Sign in</button>
<p role="alert">{problem}</p>
</form></main>
</html>"""


class Attempts:
    """Counts wrong passwords by address, and in all for a guesser who has many addresses."""

    def __init__(self) -> None:
        self._counts: TTLCache[str, list[int]] = TTLCache(2 * _TRIES_IN_ALL, _PAUSE)
        self._lock = threading.Lock()

    def judge(self, address: str, *, right: bool) -> bool | None:
        """`right`, or None while there have been too many wrong passwords to say."""
        limits = {"in all": _TRIES_IN_ALL, f"from {address}": _TRIES_EACH}
        with self._lock:
            if any(self._counts.get(key, [0])[0] >= most for key, most in limits.items()):
                return None
            for key in () if right else limits:
                # Changed in place, so that the count still expires a minute after it began.
                self._counts.setdefault(key, [0])[0] += 1
        return right


def install(server: Flask, settings: Settings) -> None:
    """The form stands in for the page that was asked for, so a link survives signing in."""
    # A key made from the password is the same on every replica, and changes with it. scrypt makes
    # it slow to guess the password from a cookie.
    password = settings.password.encode("utf-8", "surrogatepass")
    key = hashlib.scrypt(password, salt=b"polar login cookie", n=2**14, r=8, p=5)
    signer, attempts = TimestampSigner(key, digest_method=hashlib.sha256), Attempts()

    def sign_in() -> Response:
        typed = request.form.get("password", "").encode("utf-8", "surrogatepass")
        right = hmac.compare_digest(*(hashlib.sha256(each).digest() for each in (typed, password)))
        verdict = attempts.judge(request.remote_addr or "", right=right)
        if verdict is None:
            return _form("Too many wrong passwords. Wait a minute, and try again.", 429)
        if not verdict:
            return _form("That is not the password.")
        # With one slash at its start, the place cannot name another host.
        place = "/" + quote(request.path.lstrip("/"))
        place += "?" + quote(request.query_string, safe="%&=+,") if request.query_string else ""
        response = Response(status=303, headers={"Location": place})
        response.set_cookie(
            COOKIE,
            signer.sign("1").decode(),
            max_age=_LIFE,
            path=settings.url_prefix,
            secure=request.is_secure,
            httponly=True,
            samesite="Lax",
        )
        return response

    def sign_out() -> Response:
        response = Response(status=303, headers={"Location": settings.url_prefix})
        response.delete_cookie(COOKIE, path=settings.url_prefix)
        return response

    @server.before_request
    def ask() -> Response | tuple[Response, int] | None:
        if is_health_check(request.path, settings):
            return None
        is_form = request.mimetype == "application/x-www-form-urlencoded"
        from_here = request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
        if request.method == "POST" and is_form and from_here:
            request.max_content_length = 10_000
            return sign_out() if "out" in request.form else sign_in()
        if signer.validate(request.cookies.get(COOKIE, ""), max_age=_LIFE):
            return None
        if "text/html" in request.headers.get("Accept", ""):
            return _form("")
        return jsonify(problem="You are signed out. Reload the page to sign in."), 401


def _form(problem: str, status: int = 401) -> Response:
    """The style is inline, because the style sheets are behind the login too."""
    assets = Path(__file__).parents[2] / "assets" / "css"
    sheets = [(assets / name).read_text("utf-8") for name in ("base.css", "controls.css")]
    page = _PAGE.format(style="\n".join([style_sheet(), *sheets]), problem=problem)
    return Response(page, status, {"Cache-Control": "no-store"})
