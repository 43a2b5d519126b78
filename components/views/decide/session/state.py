"""From the page's state to a question that can be kept, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict

from polar import RandomFront, internal
from polar.decide.decision import Decision
from polar.sessions.findings import Findings
from polar.sessions.question import Question, as_numbers
from polar.sessions.session import Session

from ....page.context import Context
from ....page.state import State
from ....storage import SESSION_KEY
from ..narrowing import keys_for
from ..state import FREE

_FINDINGS_BYTES = 10_000


def session_of(context: Context) -> Session | None:
    """The session that the data on show belongs to, as it is in the store now."""
    key = context.data.key
    if not SESSION_KEY.fullmatch(key):
        return None
    return context.services.store.sessions.load(key, internal.records(context.data.samples))


def question_of(context: Context, decision: Decision, design: str = "") -> Question:
    names = context.names
    return Question(
        tuple(names),
        as_numbers(decision.target),
        (None,) * len(names) if decision.weights is None else as_numbers(decision.weights),
        low=as_numbers(context.each("low")),
        high=as_numbers(context.each("high")),
        reference=as_numbers(context.each("ref")),
        log=tuple(name for name, log in zip(names, context.logs, strict=True) if log),
        pair=tuple(names[m] for m in context.chosen()),
        share=decision.share,
        ranking=decision.ranking,
        worst_case=context.worst_case,
        group=context.group,
        design=design,
        rules=tuple(context.rules.items()),
        within=decision.within,
    )


def state_of(context: Context, question: Question) -> dict[str, str]:
    """Every key that the question decides. Those at their defaults are empty."""
    samples = context.data.samples

    def placed(values: Iterable[float | None], blank: str = "") -> str:
        return named(dict(zip(question.objectives, values, strict=True)), blank)

    def named(by_name: Mapping[str, float | None], blank: str = "") -> str:
        numbers = (by_name.get(name) for name in samples.names)
        texts = (blank if each is None else repr(each).removesuffix(".0") for each in numbers)
        return ",".join(texts).rstrip(",")

    def flags(chosen: tuple[str, ...], default: tuple[str, ...]) -> str:
        return "" if chosen == default else ",".join(str(int(n in chosen)) for n in samples.names)

    return {
        "use": flags(question.objectives, samples.names),
        "log": flags(question.log, samples.log),
        "low": placed(question.low),
        "high": placed(question.high),
        "ref": placed(question.reference),
        "worst": "1" if question.worst_case else "",
        "group": question.group,
        "target": placed(question.target, FREE),
        "w": placed(question.weights),
        "share": "" if question.share == Question.share else repr(question.share),
        "score": "" if question.ranking == Question.ranking else question.ranking,
        "x": question.pair[0],
        "y": question.pair[1],
        "design": question.design,
        "rule": named(dict(question.rules)),
        **keys_for(context, question.within),
    }


def front_for(context: Context, question: Question) -> RandomFront:
    """The very front that the page would show for the question, and so from its cache."""
    state = state_of(context, question) | {"data": context.data.key}
    return Context(context.services, State(state)).front


def findings_for(context: Context, question: Question) -> Findings:
    return context.services.cache.local(
        ["findings", internal.records(context.data.samples).digest, asdict(question)],
        lambda: Findings.of(question, front_for(context, question)),
        lambda _: _FINDINGS_BYTES,
    )
