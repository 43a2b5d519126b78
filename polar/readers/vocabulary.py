"""What the names of columns usually mean. Each pattern is matched against a name's `key`."""

import re

from .cells import key


def _names(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{words})(?:[_.-]?(?:id|idx|index|no\.?|nr|num|number|name|label|#))?")


def _words(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^_])(?:{words})s?(?![^_])")


SAMPLE = _names(
    "run|(?:random_?)?seed|scenario|sample|rep|replicate|replication|repeat|repetition"
    "|reali[sz]ation|draw|sow|study"
)
_TRIAL = "trial|set|fold|experiment|simulation"
TRIAL = _names(_TRIAL)
REPEATED_SAMPLE = _names(f"{_TRIAL}|week|month|year")
"""These name a sample only where a value has several rows."""
NOUNS = re.compile(
    "run|scenario|replicate|draw|study|trial|fold|experiment|simulation|day|week|month|year"
)
"""The names of sample columns that read well in "30 runs"."""
DAY = _names("day")
MONTH = _names("month")
YEAR = _names("year")
GROUP = _names(
    "algorithm|algo|alg|method|optimi[sz]er|solver|sampler|group|variant|treatment|problem"
    "|instance|site|station|approach|technique"
)
INSTANCE = _names("problem|instance|benchmark|data_?set|task|test_?(?:problem|function|case)")
"""These name the instance only beside a group."""
SCENARIO = _names("scenario|sow")
DESIGN = _names(
    "design|candidate|alternative|option|policy|portfolio|name|model|config|configuration"
)
INDEX = re.compile(
    r"unnamed:_\d+(?:_level_\d+)?|_*index(?:_level_\d+__)?|#|id|idx|no\.?|nr\.?|number|row"
    r"|.+_id|(?:solution|point|row|eval|trial)_?(?:id|index|no|number)?"
    r"|n[°º]\.?|s\.?_?no\.?|lfd\.?_?nr\.?|序号|编号|番号|№"
)
_PROGRESS = (
    "generation|gen|(?:training_)?iteration|iter|nfe|n_gen|n_eval|global_step|timestamp"
    "|(?:is_?)?(?:pareto(?:_?(?:optimal|efficient))?|(?:non[_-]?)?dominated)"
)
PROGRESS = _names(_PROGRESS)
COUNTER = _names(f"{_PROGRESS}|epoch|step|rank|hour")
"""The last few may be settings too."""
PROCESS = re.compile(r"p?pid|process_?id|(?:job|thread|worker)id|_(?:step|timestamp)|unix_?time")
AMOUNT = re.compile(r"(?:n|num|no\.?|number)_.+|.+_count")
DATE = re.compile(r"(?:.+_)?(?:date|datum|fecha)(?:_.+)?|datetime|date.time|timestamp|time|day")
OBJECTIVE = re.compile(r"(?:f|y|obj|objective)_?\d+")
INPUT = re.compile(r"(?:x|var|variable|dv|lever)_?\d+|(?:params?|input|lever)_.+")
CONSTRAINT = re.compile(r"g_?\d+|cv|(?:constraints?|constr)(?:_?\d+|[_:].+)?")
EQUALITY = re.compile(r"constr_?\d+")
"""The MOEA Framework's and Borg's name for a constraint that is met at 0 alone."""
FEASIBLE = re.compile(r"(?:is_?)?(?:feasible|valid)|feasibility|success")
INFEASIBLE = re.compile(r"(?:is_?)?(?:infeasible|invalid|violated|failed)")
STATE = re.compile(
    r"(?:(?:trial|run|job|task|exit|solver|sim|simulation|experiment)_?)?(?:state|status)"
    r"|statut|état|estado|stato|zustand|状态|状態"
)
NOT_A_KEY = re.compile(rf"{DATE.pattern}|remarks?|comments?|notes?|description|units?|design.*")
HIGH = _words(
    "yield|purity|accuracy|acc|selectivity|conversion|ee|efficiency|recovery|tit(?:er|re)|sty"
    "|productivity|throughput|strength|stiffness|toughness|conductivity|precision|recall|auc|auroc"
    "|f1_score|r2|psnr|ssim|bleu|iou|profit|revenue|npv|benefit|reward|reliability|availability"
    "|resilience|quality|rating|star|satisfaction|lifetime|durability|coverage|sharpe"
    "|ausbeute|reinheit|genauigkeit|selektivität|umsatz|wirkungsgrad|gewinn|rendement|pureté"
    "|sélectivité|rendimiento|pureza|selectividad|resa|purezza|opbrengst|收率|产率|纯度|収率|純度"
)
"""Words for what people want more of. These three lists only ever lead to proposals."""
LOW = _words(
    "cost|price|loss|error|err|rmse|mse|mae|latency|runtime|impurit(?:y|ie)|waste|emission|risk"
    "|damage|defect|deviation|violation|toxicity|by_?product|side_product|e_factor|pmi|drag|regret"
    "|kosten|preis|fehler|verlust|coût|prix|erreur|coste|costo|precio|成本"
)
SETTING = _words(
    "temp|temperature?|temperatura|température|pressure|druck|pression|presión|ph|conc"
    "|concentration|konzentration|loading|equiv|equivalent|eq|ratio|dose|dosage|flow|rpm|stirring"
    "|catalyst|katalysator|(?:residence|reaction|hold|cure)_time|lr|learning_rate|batch_size"
    "|dropout|depth|layer|momentum|weight_decay|温度"
)
ELAPSED = _words(
    "duration|elapsed|runtime|walltime|(?:run|wall|cpu|clock|lap|cycle|lead|train|training|solve"
    "|total)_time|dauer|laufzeit|durée|duración|durata|duração"
)
CHOICE = _words(
    "solvent|solvant|(?:di)?solvente|lösungsmittel|lösemittel|catalyst|katalysator|catalyseur"
    "|catalizador|ligand|base|additive|reagent|oxidant|substrate|buffer|medium|material|alloy|resin"
    "|coating|atmosphere|activation|kernel|scheduler?|溶剂|溶媒"
)
"""Words for a setting that is text."""
ENTRY = _names("exp|expt|entry|versuch|essai|expérience|experimento|esperimento|ensayo|实验")
"""An experiment's number in a laboratory's table."""
LABELS = (ENTRY, SAMPLE, REPEATED_SAMPLE, DAY, GROUP, DESIGN, COUNTER, STATE)
"""Whole numbers under these names are labels, and are never guessed to be objectives."""


def means(pattern: re.Pattern[str], name: str) -> bool:
    """Whether a column's name is one of those in `pattern`."""
    return pattern.fullmatch(key(name)) is not None


def mentions(pattern: re.Pattern[str], name: str) -> bool:
    """Whether a word of a column's name, or several in a row, is one of those in `pattern`.

    >>> mentions(HIGH, "Isolated yield"), mentions(HIGH, "valAccuracy"), mentions(HIGH, "speed")
    (True, True, False)
    """
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)
    return pattern.search(re.sub(r"[\W_]+", "_", key(spaced))) is not None
