"""What the name of a layer, as a log words it in English, says of its soil."""

import math
import re
from functools import lru_cache

_CLAYS = r"((?<!expanded )clays?(?![- ]bound)|peat|mud|gyttja|(?-i:C[LIH]|MH|O[LH]|P[Tt]))"
_EITHER_GRAIN = r"(silts?|alluvium|till|marl|loess|head|loam)"
_COARSE_SOILS = r"(sands?|gravels?|cobbles|rubble|expanded)"
# A log says soft, firm or stiff of a fine soil, and loose or dense of a coarse one.
_AS_A_FINE_SOIL = r"(soft|firm|stiff|clayey|cohesive)"
_AS_A_COARSE_SOIL = r"(loose|dense|granular|cohesionless)"
_FINE_SOILS = rf"{_CLAYS}|{_AS_A_FINE_SOIL}\b((?!\b{_COARSE_SOILS}\b).)*\b{_EITHER_GRAIN}"
_ANY_SOIL = re.compile(rf"\b({_CLAYS}|{_EITHER_GRAIN}|{_COARSE_SOILS})\b", re.IGNORECASE)
_LESSER_PART = re.compile(
    r"\b(some|traces?|little|few|occasional|rare|containing)\b|[.;]\s|\("
    r"|\b\w+ (bands?|lens(es)?|pockets?|partings?|seams?|laminae)\b",
    re.IGNORECASE,
)
_ORGANIC_SOILS = r"peaty?|organic|muck|landfill|refuse|(domestic|household) waste|gyttja"
_MADE_GROUND = r"made ground|(?-i:MG)|top ?soil|\w*fill(ed|ing)?|refuse|spoil|waste|tip(ped)?|tailings|peat"
_ENGINEERED = r"engineered|compacted|structural|controlled"
_FILLS = r"\w*fill|made ground|platform|embankment|capping|reclamation|sub-? ?base|hardcore"
_NEW = r"new(ly)?|recent(ly)?|proposed|planned|future|imported|to be|rais(e|ed|ing)"
_PLACED_FOR_THE_JOB = (
    r"imported|(land ?)?rais(e|es|ing)|uprais\w+|raised (ground|levels?|site|formation)|surcharge|pre-? ?load(ing)?"
    r"|(to be|newly|recently) (placed|laid|filled|compacted|spread|raised|tipped|built)"
)
_MAY_BE_PLACED = (
    rf"{_ENGINEERED}|new(ly)?|proposed|planned|future|placed|laid|selected|crushed|recycled|dredged|ballast|aggregate"
    r"|class|type|mot|blanket|mat|bund|(ma[dk]e|build|built)[- ]?up"
)
_VOIDS = (
    r"void(s|ed)?(?! ratio)|cavit(y|ies)|cave(s|rns?|rnous)?|karst\w*|(sink|swallow|dene|crown) ?holes?|dolines?"
    r"|dissolution|solution (features?|pipes?|hollows?)|gypsum|halite|rock salt"
    r"|workings|worked(?! ground| flints?)|(under)?min(e|es|ed|ing)|shafts?|adits?|bell pits?|goaf"
)
_UNSTABLE = (
    r"collapsible|metastable|(?<!collapsible )loess|liquefiable|quick|running|permafrost|frozen"
    r"|expansive|swelling|shrinkable|shrink[- /]swell|high (volume change|shrinkage)|black cotton|pyritic|slag"
    r"|land ?sli(p|ps|pped|de|des)|slipped|(slip|shear) (surface|plane)s?|(sub-?)?artesian"
)
# The greatest cu of each consistency in BS 5930:1999, in Pa, from the strongest down.
_CONSISTENCIES = {"very stiff|hard": math.inf, "stiff": 150e3, "firm": 75e3, "(?<!very )soft": 40e3, "soft": 20e3}
_NOT_WELL = r"non|not|un|poorly|badly|loosely|lightly|partly"
_SOFT_OR_LOOSE = rf"soft\b.*\b({_CLAYS}|silt|alluvium)|loose"
_ROCKS = r"\w*(rock|rockhead|\wstone|chalk|shale|slate|granite|basalt|schist|gneiss|dolomite|concrete)s?"
_BROKEN_ROCK = (
    r"crushed|broken|reworked|compacted|silt|till|soil|head|scree|talus|fragments|boulders|debris|aggregate|ballast"
    r"|completely|decomposed|residual|destructured|structureless|putty|soft|flour|colliery|quarry|pit|workings"
)


def _words(name: str) -> str:
    """With single spaces between them, as for "Soft_clay2" and "SoftClay"."""
    return re.sub(r"[\s_\d]+|(?<=[a-z])(?=[A-Z])", " ", name)


@lru_cache(maxsize=4096)
def _says(name: str, words: str) -> bool:
    return bool(re.search(rf"\b({words})\b", _words(name), re.IGNORECASE))


@lru_cache(maxsize=256)
def _main_soil(name: str) -> str:
    """A log names the main soil first. What else it holds comes after "with" or "some", or in another sentence."""
    main = re.split(r"\bwith\b", _words(name), flags=re.IGNORECASE)[0]
    first = _ANY_SOIL.search(main)
    lesser = first and _LESSER_PART.search(main, first.end())
    return main[: lesser.start()] if lesser else main


def is_named_as_clay(name: str) -> bool:
    """As "Soft clay, some sand" and "Interbedded sand and clay" are, and "Sand with clay bands" is not."""
    main = _main_soil(name)
    if _says(main, _FINE_SOILS):
        return True
    if _says(main, _COARSE_SOILS):
        return False
    # Some logs give the consistency last, as in "Silt (ML), very soft".
    is_cohesive = _says(main, _EITHER_GRAIN) and _says(name, _AS_A_FINE_SOIL) and not _says(main, _AS_A_COARSE_SOIL)
    return is_cohesive or _says(name, _FINE_SOILS)


def may_be_fine(name: str) -> bool:
    """Whether it names any fine soil, or one such as "Alluvium" or "Gault" with no word that makes it coarse."""
    if _says(name, _FINE_SOILS):
        return True
    main = _main_soil(name)
    if _says(main, _AS_A_COARSE_SOIL) or is_named_as_rock(name):
        return False
    if _says(main, _COARSE_SOILS):
        return _says(main, "silts?|soft")
    tells_no_grain = bool(name.strip()) and not _says(name, f"{_COARSE_SOILS}|{_AS_A_COARSE_SOIL}|{_ROCKS}")
    return tells_no_grain or _says(main, f"{_EITHER_GRAIN}|{_AS_A_FINE_SOIL}")


def is_named_as_wet(name: str) -> bool:
    return _says(name, r"(ground)?water\w*|wet|saturated|submerged|seepages?")


def is_named_as_organic(name: str) -> bool:
    return _says(name, _ORGANIC_SOILS)


def is_named_as_engineered_fill(name: str) -> bool:
    return _says(name, _FILLS) and _says(name, _ENGINEERED) and not _says(name, _NOT_WELL)


def may_be_new_fill(name: str) -> bool:
    """Any soil that is placed, and is not said to be old. A log's plain "Made ground" was there before the job."""
    is_fill = _says(re.sub("(?i)made ground", "", name), f"{_FILLS}|{_MAY_BE_PLACED}") and not is_named_as_rock(name)
    return is_fill and not _says(name, "old|existing|historic(al)?")


def is_likely_new_fill(name: str) -> bool:
    """As "Engineered fill" and "Piling platform" are, which are placed to a specification, and plain "Fill" is not."""
    is_specified = _says(name, f"{_ENGINEERED}|upfill|platform|capping|sub-? ?base|class|type")
    return may_be_new_fill(name) and is_specified and not _says(name, _NOT_WELL)


def is_named_as_new_fill(name: str) -> bool:
    return _says(name, _PLACED_FOR_THE_JOB) or (_says(name, _FILLS) and _says(name, _NEW))


def is_named_as_made_ground(name: str) -> bool:
    """Or as topsoil or peat, which are no more fit to build on. Engineered fill is not counted."""
    return _says(name, _MADE_GROUND) and not is_named_as_engineered_fill(name)


def is_named_as_soft_or_loose(name: str) -> bool:
    is_only_soft = _says(name, "soft") and not _says(name, "firm|stiff|hard")
    return _says(name, _SOFT_OR_LOOSE) or (is_only_soft and is_named_as_clay(name))


def is_named_as_weak(name: str) -> bool:
    return is_named_as_soft_or_loose(name) or is_named_as_made_ground(name)


def is_named_as_rock(name: str) -> bool:
    """As "Weathered limestone" is, and "Limestone gravel", "Colliery spoil (shale)" and "Putty chalk" are not."""
    main = _main_soil(name)
    is_a_soil = is_named_as_clay(name) or _says(main, f"{_COARSE_SOILS}|{_BROKEN_ROCK}|{_MADE_GROUND}|{_FILLS}")
    return _says(main, _ROCKS) and not is_a_soil


def is_named_as_hard(name: str) -> bool:
    """As a rock, "Very dense gravel" and "Hard till" are, and "Medium dense sand" is not."""
    is_lessened = _says(name, "medium|moderately|firm") or is_named_as_weak(name)
    return is_named_as_rock(name) or (_says(name, "dense|very stiff|hard|cemented|rigid") and not is_lessened)


def is_named_as_a_hazard(name: str) -> bool:
    """As "Old mine workings" and "Collapsible loess" are, and "Non-expansive clay" is not."""
    return _says(name, rf"(?<!\bno )(?<!\bnon[- ])(?<!\bnot )({_VOIDS}|{_UNSTABLE})")


def most_cu_of(name: str) -> float:
    """That of the strongest consistency which it gives, so 75 kPa for "Soft to firm clay"."""
    return next((strength for words, strength in _CONSISTENCIES.items() if _says(name, words)), math.inf)


def most_presumed_on(name: str) -> float:
    """The greatest allowable pressure, in Pa, that BS 8004:1986 presumes for soil of this name. Rock has no limit.

    A clay of no stated consistency is taken as stiff at best, and a silt or an alluvium as a firm clay.
    """
    if is_named_as_weak(name):
        return 75e3
    if is_named_as_rock(name):
        return math.inf
    if is_named_as_clay(name):
        if _says(name, "very stiff|hard"):
            return 600e3
        return 150e3 if _says(name, "firm") and not _says(name, "stiff") else 300e3
    main = _main_soil(name)
    if is_named_as_hard(name) or _says(main, "gravels?"):
        return 600e3
    if _says(main, "sands?|till|marl"):
        return 300e3
    return 150e3 if _says(main, _EITHER_GRAIN) else 600e3


def what_it_tells(name: str) -> tuple[float, ...]:
    """Beside the grain. Layers whose names differ in this are checked apart, though their values are the same."""
    tests = is_named_as_soft_or_loose, is_named_as_rock, is_named_as_a_hazard
    fills = is_named_as_new_fill, is_likely_new_fill, may_be_new_fill
    return most_presumed_on(name), most_cu_of(name), *(test(name) for test in (*tests, *fills))
