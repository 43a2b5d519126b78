"""What a promise is worth on new samples, in words for the page and the command alike."""

from ..base.words import plural
from ..statistics.levels import whole_percent
from .promise import Promise

_WIDEST = 0.8


def outlook_of(promise: Promise) -> str:
    outlook, nouns = promise.outlook, plural(promise.front.samples._records.sample_noun)
    if outlook.high - outlook.low > _WIDEST:
        return f"It was picked on these {nouns}, which are too few to tell how it does in new ones."
    low, high = whole_percent(outlook.low, lean=-1), whole_percent(outlook.high, lean=1)
    return (
        f"It was picked on these {nouns}, so expect about {whole_percent(outlook.estimate)} in new "
        f"ones (95% interval: {low} to {high})."
    )
