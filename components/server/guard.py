"""What any request must meet before its body is read, and the headers on every answer."""

import ipaddress
import socket
from collections.abc import Sequence
from urllib.parse import urlsplit

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.middleware.proxy_fix import ProxyFix

from ..health import is_health_check
from ..settings import Settings, over_the_limit
from . import login

OPEN_TO_ALL = (
    "There is no POLAR_PASSWORD, so anyone who can reach this server can use it. Set one, unless "
    "it serves only this computer."
)
_FRAMERS = "FRAME_ANCESTORS"


def install(server: Flask, settings: Settings) -> None:
    """Refuse, in turn: a foreign host name, a stranger, another site's write, a large body."""
    server.config["MAX_CONTENT_LENGTH"] = settings.max_request_bytes
    if hops := settings.proxies:
        server.wsgi_app = ProxyFix(server.wsgi_app, x_for=hops, x_proto=hops)  # type: ignore[method-assign]

    @server.before_request
    def refuse_other_names() -> Response | None:
        if is_health_check(request.path, settings) or _is_our_name(settings):
            return None
        remedy = "Polar does not answer to this host name. Use localhost, or add it to POLAR_HOSTS."
        return Response(remedy, 421, mimetype="text/plain")

    if settings.password:
        login.install(server, settings)

    @server.before_request
    def refuse_other_sites() -> tuple[Response, int] | None:
        if request.method in ("GET", "HEAD", "OPTIONS") or _is_from_the_page():
            return None
        return jsonify(problem="Polar takes changes from its own page only."), 403

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(_: RequestEntityTooLarge) -> tuple[Response, int]:
        return jsonify(problem=over_the_limit(settings)), 413


def restrain(server: Flask, scripts: Sequence[str]) -> None:
    """Let a page load only from this server, and run only the inline scripts with these hashes."""
    policy = [
        "default-src 'self'",
        f"script-src 'self' {' '.join(scripts)}",
        "style-src 'self' 'unsafe-inline'",  # Plotly and Dash write styles.
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
    ]

    @server.after_request
    def add_headers(response: Response) -> Response:
        framers = " ".join(["frame-ancestors 'self'", *server.config.get(_FRAMERS, ())])
        response.headers.setdefault("Content-Security-Policy", "; ".join([*policy, framers]))
        response.headers["Referrer-Policy"] = "no-referrer"  # A link is a secret.
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response


def let_notebooks_frame(server: Flask) -> None:
    """Let pages on this computer show the dashboard inside them. No setting leads here."""
    server.config[_FRAMERS] = "http://localhost:*", "http://127.0.0.1:*"


def _is_our_name(settings: Settings) -> bool:
    """A site can point its own name at 127.0.0.1, and then read from a server there as its own."""
    try:
        name = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
    except ValueError:
        return False
    if settings.hosts:
        return name in settings.hosts
    peer = _address(request.remote_addr or "")
    if settings.proxies or not (peer and peer.is_loopback):
        return True
    return bool(_address(name)) or name in ("localhost", socket.gethostname().lower())


def _address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(text.removeprefix("::ffff:"))
    except ValueError:
        return None


def _is_from_the_page() -> bool:
    """Another site cannot send JSON or a header of its own without leave, which is never given.

    Unlike a comparison of Origin with Host, this holds behind any proxy.
    """
    marked = request.is_json or "X-Polar" in request.headers
    return marked and request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
