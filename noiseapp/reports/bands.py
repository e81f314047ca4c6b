"""The one colour scale for noise. It darkens steadily with level, so it reads in gray and with any colour vision."""

from calc_engine.common.decibels import round_half_up

# Each band runs from above the previous level up to its own, as HUD's limits do.
BANDS = ((55, "#eef5ee"), (60, "#d9ebc8"), (65, "#f3df8c"), (70, "#f2ab5e"), (75, "#dd6a48"), (80, "#a8325e"))
LOUDEST = "#5b1a5e"
COLOURS = [*(colour for _, colour in BANDS), LOUDEST]
# For a change in level: blue is quieter and red is louder. Under 1 dB either way cannot be heard.
CHANGES = (
    (-10, "#2166ac", "Over 10 dB quieter"), (-5, "#4f9bc9", "5 to 10 dB quieter"), (-3, "#92c5de", "3 to 5 dB quieter"),
    (-1, "#d1e5f0", "1 to 3 dB quieter"), (1, "#f7f7f7", "Within 1 dB"), (3, "#fddbc7", "1 to 3 dB louder"),
    (5, "#f4a582", "3 to 5 dB louder"), (float("inf"), "#c43c3c", "Over 5 dB louder"),
)  # fmt: skip


def band_colour(level: float) -> str:
    return next((colour for top, colour in BANDS if round_half_up(level, 1) <= top), LOUDEST)
