"""What any request must meet before its body is read."""

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge

from .settings import Settings


def install(server: Flask, settings: Settings) -> None:
    """Refuse bodies over the upload limit, and writes that another site had a browser send."""
    server.config["MAX_CONTENT_LENGTH"] = settings.max_request_bytes

    @server.before_request
    def refuse_other_sites() -> tuple[Response, int] | None:
        if request.method in ("GET", "HEAD", "OPTIONS") or _is_from_the_page():
            return None
        return jsonify(problem="Polar takes changes from its own page only."), 403

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(_: RequestEntityTooLarge) -> tuple[Response, int]:
        return jsonify(problem=over_the_limit(settings)), 413


def over_the_limit(settings: Settings) -> str:
    """What to say of an upload that is too large."""
    return (
        f"One upload can hold {settings.max_upload_mb:,} MB at most. Compress the files into a "
        ".zip, keep fewer columns, or have POLAR_MAX_UPLOAD_MB raised on the server."
    )


def _is_from_the_page() -> bool:
    """Another site cannot send JSON or a header of its own without leave, which is never given.

    Unlike a comparison of Origin with Host, this holds behind any proxy.
    """
    marked = request.is_json or "X-Polar" in request.headers
    return marked and request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
