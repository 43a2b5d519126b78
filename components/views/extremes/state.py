"""What the Extremes view is asked, and the fits that answer it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import polar
from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import count, number, percent
from polar.extremes.cautions import FAR, Evidence, Finding, findings
from polar.extremes.choice import chosen_share, lone, usual_share
from polar.extremes.excess import ExcessFit
from polar.extremes.fit import Fit
from polar.extremes.possible import possible

from ...figures.axes import Axis
from ...page.context import Context
from ...page.sentences import amounts

QUESTION, AMOUNT, METHOD = "rare", "rare-n", "rare-fit"
"""The keys in the state."""
LEAST_SAMPLES = 10
MOST_ASKED = 10**9

_SHARES = {f"top{100 * share:g}": share for share in (0.5, 0.25, 0.1, 0.05, 0.01)}
_BLOCKS = {f"block{block}": block for block in (7, 30)}
_AMOUNTS = (1_000, 500, 200, 100, 50, 20, 10)
_FURTHEST = 20.0
"""The most that an axis stretches to, in the frame."""


class Study:
    """One question, about the good side or the bad."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.nouns = context.sample_nouns
        self.extreme, self.adjective = context.side.furthest, context.side.good

    @property
    def total(self) -> int:
        return len(self.context.front.samples)

    @property
    def lone(self) -> bool:
        return lone(self.context.ray)

    def limits(self, level: polar.Surface, *, sure: bool = False) -> str:
        """A level at the sliders' priorities, in values that the objectives can take."""
        return amounts(self.context, self.point(level), sure=sure)

    def point(self, level: polar.Surface) -> list[float]:
        """A ray starts at the reference, which may itself be a value that cannot be."""
        return list(np.clip(level.points[0], *possible(self.context.front)).tolist())

    @property
    def questions(self) -> dict[str, str]:
        return {"once": "to expect once in", "more": "to expect from the next"}

    @property
    def thresholds(self) -> dict[str, str]:
        shares = {
            key: f"the {self.extreme} {percent(share)} of {self.nouns}"
            for key, share in _SHARES.items()
        }
        side = self.context.side.further
        return shares | {"mean": f"{self.nouns} {side} than the mean"}

    @property
    def methods(self) -> dict[str, str]:
        blocks = {
            key: f"the {self.extreme} of every {n} {self.nouns}" for key, n in _BLOCKS.items()
        }
        return {"all": f"all {self.nouns}"} | blocks | self.thresholds

    @cached_property
    def question(self) -> str:
        return self.choice(QUESTION, self.questions, "once" if self.context.worst_case else "more")

    @cached_property
    def amount(self) -> float:
        """The number of samples that the question is about."""
        most = FAR * self.total if self.question == "once" else min(self.total, 100)
        default = next((each for each in _AMOUNTS if each <= most), _AMOUNTS[-1])
        return self.context.state.number(AMOUNT, default, 2, MOST_ASKED)

    @cached_property
    def method(self) -> str:
        share = chosen_share(self.context.ray)
        return self.choice(METHOD, self.methods, f"top{100 * share:g}" if share else "all")

    @property
    def usual_threshold(self) -> str:
        return f"top{100 * usual_share(self.total):g}"

    def choice(self, key: str, options: dict[str, str], default: str) -> str:
        chosen = self.context.state.text(key, default)
        if chosen not in options:
            raise polar.InputError(
                f'The link has "{chosen}" for "{key}". Make it one of: {", ".join(options)}.'
            )
        return chosen

    def fit(self, section: polar.Section) -> Fit:
        if self.method in self.thresholds:
            return excess(section, self.method)
        return polar.fit_maxima(section, block=_BLOCKS.get(self.method, 1))

    @cached_property
    def ray(self) -> Fit:
        return self.fit(self.context.ray)

    @cached_property
    def curve(self) -> Fit:
        return self.fit(self.context.curve)

    def period(self, amount: float) -> float:
        """The period of the level that answers the question about `amount` samples."""
        return amount if self.question == "once" else self.ray.period_for(amount)

    def level(self, fit: Fit) -> polar.Surface:
        return fit.return_level(self.period(self.amount))

    @cached_property
    def here(self) -> polar.Surface:
        """The answer."""
        return self.level(self.ray)

    def name(self, amount: float) -> str:
        """What to call the level for `amount` samples."""
        if self.question == "once":
            return f"Once in {number(amount, 100)} {self.nouns}"
        return f"{self.extreme.capitalize()} of the next {number(amount, 100)}"

    def findings(self, fit: Fit) -> list[Finding]:
        noun = self.context.sample_noun
        return findings(
            Evidence(internal.tails(fit), self.level(fit), self.amount, noun, "the curve")
        )

    @cached_property
    def lack(self) -> str:
        """Why this data has no extremes to study, if it has none."""
        context, noun = self.context, self.context.sample_noun
        if self.total < LEAST_SAMPLES:
            return (
                f"To tell what is rare, this view needs at least {LEAST_SAMPLES} {self.nouns}, and "
                f"does better with 50 or more. There {'is' if self.total == 1 else 'are'} only "
                f"{self.total}."
            )
        if not len(internal.points(context.front.samples)):
            return f"No {noun} has a feasible {context.point_noun}, so there is nothing to fit."
        reaching = int(np.count_nonzero(context.ray.lengths))
        if reaching < LEAST_SAMPLES:
            beats = context.side.beats
            return (
                f"To tell what is rare, this view needs at least {LEAST_SAMPLES} {self.nouns} in "
                f"which some {context.point_noun} {beats} the reference. That is so in "
                f"{reaching} of the {count(self.total, noun)}."
            )
        return ""

    @cached_property
    def refusal(self) -> str:
        """Why the chosen fit cannot answer the question, if it cannot."""
        block, period = _BLOCKS.get(self.method, 1), self.amount
        if self.question == "once" and period <= block:
            return (
                f"A fit to {self.methods[self.method]} cannot tell what comes once in "
                f"{number(period)}. Ask about more than {block} {self.nouns}."
            )
        return refusal(lambda: self.ray)

    @cached_property
    def axes(self) -> list[Axis]:
        """The axes, from the first possible value to past the levels, whatever the sliders say."""
        context = self.context
        key = ["extreme axes", self.method, self.question, self.amount]
        return context.remember(key, self._stretched, lambda _: 0)

    def _stretched(self) -> list[Axis]:
        axes, front = list(self.context.axes), self.context.front
        for m, ends in enumerate(possible(front).T):
            if (near := float(np.clip(axes[m].near, *ends))) != axes[m].far:
                axes[m] = replace(axes[m], near=near)
        section = front.along(np.eye(len(axes)))
        try:
            # Further out than the level, to leave room for its band.
            lengths = self.fit(section).return_level(5 * self.period(self.amount)).lengths
        except polar.InputError:
            return axes
        ends = internal.frame(section).outward(np.minimum(lengths, _FURTHEST)).tolist()
        return [
            replace(axis, far=(max if axis.rising else min)(axis.far, end))
            if 1e-300 < abs(end) < np.inf and not axis.constant
            else axis
            for axis, end in zip(axes, ends, strict=True)
        ]


def excess(section: polar.Section, threshold: str) -> ExcessFit:
    """The fit beyond one of `Study.thresholds`."""
    level = section.mean() if threshold == "mean" else 1 - _SHARES[threshold]
    return polar.fit_excess(section, level)


def refusal(fit: Callable[[], object]) -> str:
    """The engine's reason for not making a fit, if it has one."""
    try:
        fit()
    except polar.InputError as error:
        return str(error)
    return ""
