"""What meters call the columns of a log. The patterns are for text that has been through `normalize`."""

import re
import unicodedata

TIME = re.compile(
    r"date|time|stamp|duration|\b(start|begin|end|stop|hour|clock|day|elapsed|from|to)\b"
    r"|\b(datum|(uhr)?zeit|fecha|hora|heure)\b"
)
DURATION = re.compile(
    r"duration|^dur\b|\b(run|measurement|meas|sample|integration|interval) ?(time|length)\b"
    r"|^(interval|length|period( length)?|dt|minutes|seconds)( (s|secs?|seconds|mins?|minutes|h|hours|hh mm ss))?$"
)
TIMER = re.compile(r"elapsed|timer")  # which some meters count from the start, and others for each row
NOT_CLOCK = re.compile(rf"{DURATION.pattern}|weight|zone|\b(response|pause|overload|peak|l?\w{{0,3}}(max|min|pk)) time")
END = re.compile(r"\b(end|ending|ended|stop|finish)(time|date)?\b|^to$")
ELAPSED = re.compile(r"elapsed|\b(s|secs?|seconds|ms|milliseconds|mins?|minutes)$")
LEQ = re.compile(r"\bl ?[af]{0,2} ?eq")
LEVEL = re.compile(r"\b(lp?a[fs]?p?|lp|spl|db ?a?|decibels?|level|noise|sound|values?|readings?)\b")
OTHER_LEVEL = re.compile(
    r"max|min(imum)?\b(?<!\dmin)(?<!\d min)|peak|pk|hz"
    r"|\b(l ?a?[fs]? ?\d|(la?e|sel|oct|octave|l ?a?(dn|den|night)|dnl|cnel|laieq|lafteq|laftm\d?)\b|battery|limit)"
)
NOT_MEASURED = re.compile(
    r"criteri|background|residual|predict|forecast|modell?ed|simulat|threshold|guideline|permitted|allow(ed|able)"
    r"|\b(bg|bkg|model|target|standard|goal)\b"
)
PLACE = re.compile(
    r"((measurement|monitoring) )?(site|location|position|station|place|rece(iver|ptor))( id| name| no)?"
)
ZONE = re.compile(r"zone|^tz$")
UTC = re.compile(r"(?:utc|gmt|zulu|z|(?:coordinated )?universal time)")
A_WEIGHTED = re.compile(r"\b(lp?a|db ?a\b|leq ?a\b)")
NOT_A_WEIGHTED = re.compile(
    r"\b(db ?[cz]|lp?[cz](eq\w*|[fs])?|leq ?[cz]|[cz] leq|[cz] weight(ed|ing)?|weight(ing)? [cz])\b"
)
RUNNING = re.compile(r"cumul|accum|\b(cum|run|running|so far|to date|since)\b")
MOVING = re.compile(r"\b(moving|rolling|sliding|gliding|g ?\d+)\b")
MAYBE_RUNNING = re.compile(r"eq t\b|\b(overall|total|global|session|elapsed|whole|avg|average)\b")
SUMMARY = re.compile(r"^(\w+ ){0,4}(summary|overall|whole|totals?|average|statistics)\b")
_SECONDS_BY_UNIT = {"ms|milliseconds": 0.001, "s|secs?|seconds?": 1, "m|mins?|minutes?": 60, "h|hrs?|hours?": 3600}


def normalize(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[:200])
    text = re.sub(r"(?<=[a-z])(?=Time|Date|Level|Value|Running|Total|Leq|LAeq)", " ", text)
    return " ".join(re.findall(r"[a-z0-9]+", text.lower()))


def names_level(name: str) -> bool:
    return bool(LEQ.search(name) or LEVEL.search(name))


def is_heading(text: str) -> bool:
    return len(text) < 60 and bool(TIME.search(name := normalize(text)) or names_level(name))


def unit_seconds(word: str) -> float | None:
    return next((size for unit, size in _SECONDS_BY_UNIT.items() if re.fullmatch(unit, word)), None)
