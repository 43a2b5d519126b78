"""The words that change when the bad side of the data is studied.

In the worst case a front lies towards the bad values, so to reach a point is a risk, and the first
design of a ranking is the most exposed. Each phrase stands here once, with its form for each side.
"""

from typing import Generic, TypeVar, overload

_Text = TypeVar("_Text")


class _Either(Generic[_Text]):
    """A phrase for the good side, and for the worst case."""

    def __init__(self, good: _Text, worst: _Text) -> None:
        self._forms = good, worst

    @overload
    def __get__(self, side: None, owner: type) -> "_Either[_Text]": ...
    @overload
    def __get__(self, side: "Side", owner: type) -> _Text: ...
    def __get__(self, side: "Side | None", owner: type) -> "_Text | _Either[_Text]":
        return self if side is None else self._forms[side.worst_case]


class Side:
    """The phrases of one side. Those with braces are for `format`.

    >>> Side(False).beats, Side(True).beats
    ('beats', 'is worse than')
    """

    def __init__(self, worst_case: bool) -> None:
        self.worst_case = bool(worst_case)

    # Places, from the reference outwards.
    good = _Either("good", "bad")
    further = _Either("better", "worse")
    nearer = _Either("worse", "better")
    milder = _Either("worse", "milder")
    furthest = _Either("best", "worst")
    nearest = _Either("worst", "best")
    mildest = _Either("worst", "mildest")
    ahead = _Either("further", "worse")
    last = _Either("least", "mildest")
    better_volume = _Either("higher", "lower")
    better_change = _Either("rise", "fall")
    suffix = _Either("", ", worst case")

    # What a point does.
    beats = _Either("beats", "is worse than")
    beating = _Either("beating", "being worse than")
    reaches = _Either("reaches", "is as bad as")
    does_so = _Either("reaches it", "is this bad")
    reaching = _Either("reaching", "being this bad")
    reaching_each = _Either("reaching each point", "being this bad")
    reaching_a_point = _Either("reaching a point", "being at least this bad")
    reach_the_point = _Either("reach the point", "are that bad")
    likelier = _Either("likelier to reach each point", "less likely to be that bad")
    fall_short = _Either("fall short of", "are milder than")
    pass_it = _Either("pass it", "are worse")
    give_up = _Either("give up more", "are milder")
    runs_find = _Either("find", "bring")

    # The controls.
    ask = _Either("ask more of", "look for worse values of")
    count_on = _Either("Count on", "Expect in")
    counted_on = _Either("Counted on", "Expected in")
    need = _Either("What do you need?", "How bad an outcome?")
    others_out = _Either("The other limits are out of reach", "The others get this bad less often")
    none_reached = _Either("Nothing to count on", "Too few values")
    rankings = _Either(
        ("Best chance", "Least shortfall", "Closest, over or under"),
        ("Greatest risk", "Nearest to being this bad", "Closest, milder or worse"),
    )
    """The names of the scores "chance", "shortfall" and "squared"."""

    # A design against a target.
    target = _Either("target", "limits")
    chance = _Either("chance", "risk")
    meets = _Either("meets", "is as bad as")
    meets_it = _Either("Meets it", "This bad")
    meeting_it = _Either("meeting it", "being at least this bad")
    that_meet_it = _Either("that meet it", "this bad")
    miss = _Either("miss the target", "are milder")
    marks = _Either(("Misses the target", "Meets the target"), ("Milder", "At least this bad"))
    fates = _Either(("missed the target", "met the target"), ("was milder", "was this bad"))
    brief_fates = _Either(("missed it", "met it"), ("was milder", "was this bad"))
    likeliest = _Either("likeliest", "most exposed")
    likeliest_fixed = _Either("likeliest fixed", "most exposed")
    some_chosen = _Either("chosen knowing the {sample}", "at least this bad")
    some_chance = _Either(
        "chance, if you could choose after seeing the {sample}",
        "risk that a {sample} has one at least this bad",
    )
    some_chance_once = _Either(
        "chance that a {sample} has one that meets the target",
        "risk that a {sample} has one at least this bad",
    )
    own_chance = _Either(
        "chance, if you choose it before the {sample} is known",
        "risk that this very one is at least this bad",
    )
    unknown_counted = _Either("counted as misses", "not counted as this bad")
    unknown_in_chance = _Either("misses in the chance", "milder in the risk")
    nearest_target = _Either(
        "The nearest target within reach", "In {share} of {samples}, it does get this bad"
    )
    first_design = _Either(
        "The best {point} for these limits; none has been chosen yet",
        "The most exposed {point}; this is not a recommendation",
    )
    flattered = _Either("optimistic", "overstated")
    chance_of_meeting = _Either("Chance of meeting", "Risk of being as bad as")
    chance_of_being_met = _Either("Chance of being met", "Risk of being at least this bad")
    own_limits = _Either(
        ("Chance of meeting its limits", "with its 95% interval"),
        ("Risk of being at least this bad", "lower is better"),
    )
    for_everyone = _Either(
        ("Best for everyone", "first the one whose lowest chance is highest"),
        ("Most exposed to them all", "each one’s own risk; lower is better"),
    )
    when_it_fails = _Either("When does it fail?", "When is it this bad?")
    goes_wrong = _Either(("exceeds", "falls below"), ("is at least", "is at most"))
    """For an objective that is minimised, and for one that is maximised."""
    a_miss = _Either("miss", "case")
    missed_or_met = _Either(("Missed", "Met"), ("This bad", "Milder"))
    never_fails = _Either("misses no limit and breaks no rule", "is never as bad as any limit")
    report = _Either("Decision report", "Worst-case report")
    delivers = _Either("What it delivers", "How it fares")
    trade_off = _Either("The trade-off", "How bad it gets")
    leaders = _Either("How the best compare", "The most exposed")
    # To call either a loss would make the worst design look like the best.
    shortfall = _Either(
        ("Loss", "The squared shortfall against the target, with each objective's range as 1."),
        ("Margin", "How far it stays from being this bad, squared. More is safer."),
    )
    distance = _Either(
        ("Loss", "The squared distance from the target, with each objective's range as 1."),
        ("Distance", "How far it is from these limits, milder or worse, squared."),
    )
