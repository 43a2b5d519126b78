"""The view's own routes. Each takes the page's state as its query."""

import re
from typing import Any

from flask import Blueprint, Response, request

import polar
from polar import internal
from polar.base.spreadsheet import as_csv
from polar.base.words import count
from polar.readers import Progress

from ...page.context import Context
from ...page.state import State
from ...services.container import Services
from ...services.jobs import Unfinished
from ...uploads.progress import reporting
from . import results
from .state import Asked
from .tasks import Believe

_LARGEST = 8 * 2**20


def blueprint(services: Services) -> Blueprint:
    prefix = f"{services.settings.url_prefix}_experiments"
    routes = Blueprint("experiments", __name__, url_prefix=prefix)

    @routes.before_request
    def limit() -> None:
        request.max_content_length = min(_LARGEST, services.settings.max_request_bytes)

    def current() -> Context:
        return Context(services, State(request.args.to_dict()))

    @routes.post("save")
    def save() -> Response:
        """Results become a new data set, which is on disk before any model sees them."""
        context, rows = current(), request.get_json(silent=True)
        file = request.files.get("file")
        upload = (file.filename or "file", file.read()) if file is not None else None

        def work(_: Progress) -> dict[str, Any]:
            asked = _suitable(context)
            records, space = asked.records, asked.space
            given = (
                results.uploaded(records, space, *upload)
                if upload
                else results.typed(records, rows)
            )
            samples, said = results.added(records, space, given, repeats=not upload)
            title = re.sub(r" \([\d,]+ experiments\)$", "", context.data.title)[:900]
            title += f" ({count(len(internal.records(samples).values), 'experiment')})"
            columns = [
                each[len(records.values) :].tolist()
                for each in internal.records(samples).inputs.values()
            ]
            saved = [list(map(str, row)) for row in zip(*columns, strict=True)]
            return _stored(services, title, samples) | {
                "table": internal.records(samples).digest,
                "said": said,
                "saved": saved,
            }

        return reporting(work)

    @routes.post("sheet")
    def sheet() -> Response:
        context, rows = current(), request.get_json()

        def work(_: Progress) -> dict[str, Any]:
            records = _suitable(context).records
            return {"csv": as_csv(results.as_table(records, results.typed(records, rows))).decode()}

        return reporting(work)

    @routes.post("draws")
    def draws() -> Response:
        context = current()

        def work(progress: Progress) -> dict[str, Any]:
            study = _suitable(context).study
            if isinstance(study, str):
                raise polar.InputError(study)
            belief = services.jobs.result(*Believe(study).job(), start=False)
            if isinstance(belief, Unfinished):
                belief = study.believed(progress)
            samples = belief.with_inputs()
            return _stored(services, f"Model of {context.data.title[:900]}", samples)

        return reporting(work)

    return routes


def _suitable(context: Context) -> Asked:
    asked = Asked(context)
    if asked.unsuitable:
        raise polar.InputError(asked.unsuitable)
    return asked


def _stored(services: Services, title: str, samples: polar.Samples) -> dict[str, Any]:
    receipt = services.library.add(title, samples)
    entry = {
        "key": receipt.key,
        "secret": receipt.secret,
        "title": title,
        "size": internal.size(samples),
    }
    return {"stored": entry}
