"""The page's terms, each explained once: where it stands, in Help, and in the manual."""

from typing import NamedTuple


class Term(NamedTuple):
    name: str
    meaning: str
    pattern: str = ""
    """A regular expression for its forms on the page, if they are more than the name and plural."""
    marked: bool = True
    """Whether it is underlined where it stands. An everyday word is only listed in Help."""


TERMS = (
    Term(
        "Bad day",
        "The value that a design meets or beats in the share of samples that you count on, taking "
        "one objective at a time.",
    ),
    Term(
        "Band",
        "Where the results of most samples lie. “Middle 90%” leaves out the best and the worst 5%, "
        "at each place separately, so a whole curve may well leave it somewhere.",
        marked=False,
    ),
    Term(
        "Bounds",
        "A low and a high value for each objective. The distance between them makes objectives in "
        "different units comparable.",
    ),
    Term(
        "Count on",
        "The share of the samples in which something must hold. It is 90% unless you change it.",
        "count(ed)? on",
        marked=False,
    ),
    Term(
        "Design",
        "A choice that is tried in every sample, such as one hull in every scenario. Its result in "
        "one of them is an outcome.",
        marked=False,
    ),
    Term("Dominated", "Beaten: another point is as good in every objective, and better in one."),
    Term(
        "Draw",
        "One guess by the model at the results of all the inputs that could be tried.",
        "draws",
    ),
    Term("Factor", "What sets a sample apart and nobody chooses, such as a scenario’s rainfall."),
    Term("Feasible", "Keeping every rule and constraint, and not failed.", "(in)?feasible"),
    Term(
        "Front",
        "The best trade-offs: the points at which no objective can improve unless another gets "
        "worse. It is also called the Pareto front.",
    ),
    Term("Group", "Samples that belong together, such as the runs of one algorithm.", marked=False),
    Term(
        "Holm",
        "A correction for making several tests at once, so that trying many does not produce a "
        "finding by luck.",
    ),
    Term(
        "Hypervolume",
        "One score for a whole front: the size of the region between it and the reference.",
    ),
    Term("Input", "What was set to get a result, such as a hull’s length.", marked=False),
    Term("Instance", "One of several problems on which the same algorithms were run."),
    Term(
        "95% interval",
        "The range in which the true value probably lies. Such ranges hold it about 95 times in "
        "100, and narrow as samples are added.",
    ),
    Term(
        "Mean",
        "The average, over the samples, of each sample’s best result at the same priorities. A "
        "point on the mean curve is not one design or solution.",
        marked=False,
    ),
    Term(
        "p-value",
        "The chance of seeing a difference this large if the groups were really alike. Below 0.05, "
        "luck is a poor explanation.",
        r"p-values?|p(?=\s[=<])",
    ),
    Term(
        "Paired",
        "Samples with the same label share a seed or a scenario, and are compared with each other.",
    ),
    Term(
        "Permutation test",
        "Shuffles the samples between the groups many times, to see how often luck alone gives so "
        "large a difference.",
    ),
    Term(
        "Priorities",
        "The sliders: what you would like more of. Only their proportions matter.",
        "priorit(y|ies)",
        marked=False,
    ),
    Term("Quantile", "The level that a given share of the samples stay below. Higher is luckier."),
    Term(
        "Reference",
        "The worst outcome worth considering. A result must beat it in every objective to count.",
    ),
    Term(
        "Regret",
        "How much worse a design does than the best one would have, in the same scenario.",
    ),
    Term("Rule", "A limit that must hold. An outcome that breaks one is a miss.", marked=False),
    Term(
        "Sample",
        "One set of results: a run of an optimiser, a scenario, or a day.",
        "(sample|scenario|run)s?",
        marked=False,
    ),
    Term("Shortfall", "How far an outcome stops short of the target."),
    Term(
        "Standard deviation",
        "A measure of spread: about two samples in three lie within one of the mean.",
    ),
    Term(
        "Target",
        "What you hope to reach: a limit on some objectives, all to be met at once.",
        marked=False,
    ),
    Term(
        "Typical",
        "The median: the value that a design meets or beats in half of the samples, taking one "
        "objective at a time.",
    ),
    Term(
        "Vorob’ev front",
        "Another kind of average front: what a certain share of the samples reach, with the share "
        "chosen so that its hypervolume is the samples’ mean.",
        "Vorob['’]ev( front)?",
    ),
)
