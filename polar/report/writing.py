"""Fills the report's template, which escapes all that it is given."""

from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from ..base.words import percent
from ..samples import Samples
from ..sessions.question import Fronts, fronts_of
from ..sessions.session import Session
from .content import Content
from .plots import BAND, MOST_DOTS


def report(session: Session, samples: Samples, fronts: Fronts | None = None) -> bytes:
    """The report as UTF-8. It holds no link to the session."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["percent"] = percent
    today = datetime.now(UTC)
    text = environment.get_template("report.html").render(
        it=Content(session, samples, fronts or fronts_of(samples)),
        date=f"{today.day} {today:%B %Y}",
        version=version("polar-fronts"),
        digest=samples._records.fingerprint[:12],
        band=BAND[1] - BAND[0],
        most_dots=MOST_DOTS,
    )
    return text.encode(errors="replace")
