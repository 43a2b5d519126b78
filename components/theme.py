"""The one source of colour, for the style sheets and for Plotly.

Blue against orange stays distinct in every common kind of colour blindness.
"""

from dataclasses import asdict, dataclass


@dataclass(frozen=True)
class Palette:
    """Colours as #rrggbb. Each is also a CSS variable of the same name."""

    page: str
    card: str
    ink: str
    muted: str
    edge: str
    grid: str
    field: str
    accent: str
    tint: str
    caution: str
    danger: str
    mean: str
    band: str
    sure: str
    sample: str
    point: str


LIGHT = Palette(
    page="#f3f5f8",
    card="#ffffff",
    ink="#17212e",
    muted="#556173",
    edge="#dce2ea",
    grid="#edf0f5",
    field="#8793a5",
    accent="#0b62b8",
    tint="#e6f0fb",
    caution="#fdf3dc",
    danger="#b3261e",
    mean="#0a4a91",
    band="#2b84d6",
    sure="#bf4e08",
    sample="#6f7b8c",
    point="#7a3e9d",
)
DARK = Palette(
    page="#0e131a",
    card="#171e28",
    ink="#e7ecf3",
    muted="#9eabbc",
    edge="#2b3645",
    grid="#212a37",
    field="#66758a",
    accent="#74b7ff",
    tint="#1b2e45",
    caution="#382e16",
    danger="#ff9d94",
    mean="#b1d8ff",
    band="#4a9ff0",
    sure="#ffa558",
    sample="#93a0b3",
    point="#d3a4f0",
)


def faded(colour: str, opacity: float) -> str:
    """A palette's colour, partly transparent."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:.3g})"


def style_sheet() -> str:
    """Both palettes as CSS variables: the system's choice, unless `theme.js` has set the user's.

    It does without `light-dark()`, which browsers have had only since 2024.
    """
    light, dark = (
        "".join(f"--{name}:{colour};" for name, colour in asdict(each).items())
        for each in (LIGHT, DARK)
    )
    chosen = ':root[style*="color-scheme: {}"]'.format
    return (
        f":root{{{light}}}@media (prefers-color-scheme:dark){{:root{{{dark}}}}}"
        f"{chosen('light')}{{{light}}}{chosen('dark')}{{{dark}}}"
    )


@dataclass(frozen=True)
class GroupColours:
    """The colours that tell groups apart. Each group has a pattern of dashes as well."""

    distinct: tuple[str, ...]
    """After Okabe and Ito."""
    ramp: tuple[str, ...]
    """From the first to the last of groups in order; from the hue of `worse` towards `better`."""
    worse: str
    better: str


GROUP_COLOURS = {
    LIGHT: GroupColours(
        ("#d55e00", "#0072b2", "#009e73", "#17212e", "#c2639a", "#d99400", "#3fa6e0"),
        ("#440154", "#414487", "#2a788e", "#35a779", "#8aa300"),
        worse="#8e2f9e",
        better="#12805c",
    ),
    DARK: GroupColours(
        ("#ff8a47", "#4a9ff0", "#35c79a", "#e7ecf3", "#ee9bc8", "#f0e442", "#a5deff"),
        ("#9466d6", "#5a8fe0", "#2fb3b0", "#7ad151", "#fde725"),
        worse="#d98cf0",
        better="#4fd69c",
    ),
}
