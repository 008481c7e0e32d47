"""Which laboratory compaction test some words name."""

import re

_CLUES = {
    "astm": r"\b(?:astm|aasht?h?o)|\b(?:d ?698|d ?1557|t ?-?99|t ?-?180)\b",
    "bs": r"\bbs(?![a-z])|british standards?",
    "is": r"\bis[ :-]*2720|indian standards?|^is (?=light|heavy)",
    "other": r"vibra|\b(?:din|nf|nbr|une|sni|as ?1289|en ?13286|nzs)(?![a-z])"
    r"|australian|intermedi|west african|reduced",
}
_LIGHT = r"\b(?:d ?698|t ?-?99|light|standard|std|est[aá]ndar|standar)\b|\b2[.,][56] ?kg|\b5\.5 ?lb"
_HEAVY = r"\b(?:d ?1557|t ?-?180|heavy|mod|modifi\w*)\b|\b4[.,](?:54?|89|9) ?kg|\b10 ?lb"
_LARGE = r"\bcbr\b|\b6 ?(?:in|\")|\b15[02](?:\.4)? ?mm|\b(?:2250|2305|2124)"
# The letters of the 6 in mould differ between the two standards.
_LARGE_METHOD = r"(?:698|1557).*\bmethod c\b|\bt ?-?(?:99|180).*\bmethod [bd]\b"


def effort_named(text: str) -> str:
    """The key in `EFFORTS` of the test that the words plainly name, or "other".

    >>> effort_named("British Standard heavy"), effort_named("AASHTO T 99, 2.5 kg"), effort_named("2.5 kg")
    ('bs_heavy', 'standard', 'other')
    """
    words = " ".join(text.casefold().split())
    bodies = [body for body, clue in _CLUES.items() if re.search(clue, words)]
    rest = re.sub(r"(?:british|indian) standards?|standard (?:test )?method", "", words)
    light, heavy = bool(re.search(_LIGHT, rest)), bool(re.search(_HEAVY, rest))
    if not bodies and re.search(r"standar|\bstd\b|estándar|\bmod(?:\b|ifi)", rest):
        bodies = ["astm"]  # "standard" and "modified" are that body's names
    if len(bodies) != 1 or bodies == ["other"] or light == heavy:
        return "other"
    large = "_large" * bool(re.search(f"{_LARGE}|{_LARGE_METHOD}", words))
    if bodies == ["astm"]:
        return ("standard" if light else "modified") + large
    return f"{bodies[0]}_{'light' if light else 'heavy'}{large}"
