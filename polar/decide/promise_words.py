"""What a promise is worth on new samples, in words for the page and the command alike."""

from ..base.words import plural
from ..statistics.levels import whole_percent
from .promise import Promise


def outlook_of(promise: Promise) -> str:
    outlook, nouns = promise.outlook, plural(promise.front.samples._records.sample_noun)
    low, high = whole_percent(outlook.low, lean=-1), whole_percent(outlook.high, lean=1)
    return (
        f"In new {nouns}, expect it to deliver that about {whole_percent(outlook.estimate)} of "
        f"the time (95% interval: {low} to {high})."
    )
