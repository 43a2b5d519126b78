"""The route by which a page follows slow work, and keeps it going: see `working.js`."""

from flask import Flask, Response, jsonify, request

from ..services.container import Services
from ..services.jobs import LEASE
from .attendance import Attendance

_HIDDEN = 90
"""A browser lets a tab that is out of sight speak only once a minute."""
_DROPPED = 1
"""Time enough for another page that waits for the same job to say so."""


def install(server: Flask, services: Services, attendance: Attendance) -> None:
    @server.get(f"{services.settings.url_prefix}_working")
    def working() -> Response:
        """Whether `all` of the `jobs` are unfinished, and how far they or a slow request are.

        Another replica's count as finished. The page then asks for its scene, which takes them up
        here too. `kept` jobs are awaited for another view, and `dropped` ones no longer.
        """
        jobs, kept, dropped = (
            request.args.get(key, "").split(",") for key in ("jobs", "kept", "dropped")
        )
        lease = _HIDDEN if request.args.get("hidden") else LEASE
        services.jobs.await_for(dropped, _DROPPED)
        services.jobs.await_for(kept, lease)
        watches = services.jobs.await_for(filter(None, jobs), lease)
        steps = [each for each in watches if each]
        step = next((each for each in steps if each.done is not None), steps[0] if steps else None)
        job, own = (
            each and {"done": each.done, "text": each.text} for each in (step, attendance.doing())
        )
        response = jsonify(all=all(watches), job=job, request=own)
        response.headers["Cache-Control"] = "no-store"
        return response
