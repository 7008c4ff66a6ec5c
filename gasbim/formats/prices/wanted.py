"""What a row of a price list names, and how well that fits an article."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace

from gasbim.formats.prices.words import meaning, word_lists
from gasbim.model.articles import Article, Good
from gasbim.model.design import Pipe
from gasbim.model.parts import DrawnPipe, Family
from gasbim.model.quantities import Measure, QuantityError, find_quantities
from gasbim.vocabulary import load_vocabulary
from gasbim.vocabulary.sizes import read_size

# "barra de 5 m", "rollo 50m", "20 ft"
STOCK_LENGTH = re.compile(r"(?<![\d/.,])(\d+(?:[.,]\d{1,2})?)\s*(m|mts?|metros?|metres?|meters?|ft)\b", re.I)
_KEY = re.compile(rf"({'|'.join(Good)})(?:\s*:\s*([a-z][\w+.-]*)(?=\s*:|$))?(?:\s*:\s*(.*))?", re.IGNORECASE)
_CATALOGUE = re.compile(rf"\b(?:{'|'.join(Family)})-(?!al\b|x\b|\d)[a-z0-9]+", re.IGNORECASE)
_GRADES = (
    (re.compile(r"\b(?:sch|ced\w*|schedule)[\s.-]*80\b", re.IGNORECASE), "steel-sch80"),
    (re.compile(r"\b(?:sch|ced\w*|schedule)[\s.-]*40\b", re.IGNORECASE), "steel"),
    (re.compile(r"\b(?:tipo|type) k\b", re.IGNORECASE), "copper-k"),
    (re.compile(r"\b(?:tipo|type) l\b", re.IGNORECASE), "copper-l"),
)
_NOT_A_SIZE = re.compile(
    r"\b(?:sch\w*|ced\w*|sdr|une|en|astm|din|iso|pn|mop|clase|class|ref|cod)[\s.-]*[a-z]?\d+(?:-\d+)?"
    r"|\bpe[\s-]?(?:80|100)\b|\b\d+\s*(?:[°º]|grados|deg\b|lbs?\b|psi|bar\b|uds?\b|pcs\b)"
    r"|\b(?:caja|bolsa|paquete|box|bag|pack)\D{0,4}\d+",
    re.IGNORECASE,
)
_ANGLE = re.compile(
    r"(?:elbow|codo)[\s_]*(?:de |a )?(45|90)\b|\b(45|90)\s*(?:[°º]|grados|deg|elbow)", re.IGNORECASE
)
_ONE_SIZE = re.compile(
    r"""(?:dn\s*)?(?:(?<![\d/])[1-4][ .-]+[1357]/[248](?!\d)|\d+(?:[.,]\d+)?(?:/\d+)?)"""
    r"""(?:\s*(?:"|''|pulg|in\b))?(?:\s*od\b)?"""
)
_MODEL = re.compile(r"\b([GA])[\s-]?(\d+(?:[.,]\d)?)\b", re.IGNORECASE)
_FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8"}
_SPELLINGS = str.maketrans("×”“″º", 'x"""°') | {ord(sign): f" {text}" for sign, text in _FRACTIONS.items()}
_RATED_IN = {Good.REGULATOR: Measure.PRESSURE, Good.CYLINDER: Measure.MASS, Good.TANK: Measure.VOLUME}
_EQUIPMENT = (*_RATED_IN, Good.METER, Good.VAPORISER, Good.LABOUR)
_OF_SEVERAL_SIZES = (Good.TEE, Good.REDUCER, Good.TRANSITION)
_OF_THE_PIPE_S_MATERIAL = (
    Good.PIPE,
    Good.ELBOW_90,
    Good.ELBOW_45,
    Good.BEND,
    Good.TEE,
    Good.REDUCER,
    Good.CAP,
)


@dataclass(frozen=True, slots=True)
class Wanted:
    """Whatever it leaves out may be anything."""

    good: Good
    material: str | None = None  # a catalogue's name, or a family's
    sizes: tuple[DrawnPipe, ...] = ()
    model: str | None = None
    ratings: tuple[float, ...] = ()

    def fit(self, article: Article) -> tuple[int, int] | None:
        """How closely it names the article's size and material; None if it names something else."""
        size = self._size_fit(article) if article.pipes else self._rating_fit(article)
        material = self._material_fit(article)
        return None if size is None or material is None else (size, material)

    def _material_fit(self, article: Article) -> int | None:
        if self.material is None or not article.pipes:
            return 0
        if self.material == "+".join(article.materials).casefold():
            return 2
        return 1 if any(self.material == pipe.family.value for pipe in article.pipes) else None

    def _size_fit(self, article: Article) -> int | None:
        sizes, pipes = self.sizes, article.pipes
        if not sizes:
            return 0
        if len(sizes) == 1:
            # It names an equal tee exactly, and stands for any other whose largest size it is.
            largest = max(pipes, key=lambda pipe: pipe.outside_mm)
            return (2 if len(set(pipes)) == 1 else 1) if _is_size(sizes[0], largest) else None
        if len(sizes) == 2 and len(pipes) == 3:
            sizes = (*sizes, sizes[0])
        orders = (sizes, sizes[::-1]) if len(sizes) == len(pipes) else ()
        return 3 if any(all(map(_is_size, order, pipes)) for order in orders) else None

    def _rating_fit(self, article: Article) -> int | None:
        if self.model:
            return 2 if self.model == _model_in(article.model or "") else None
        if self.ratings:
            close = (math.isclose(rating, article.rating or 0, rel_tol=0.005) for rating in self.ratings)
            return 1 if any(close) else None
        return 0


def _name(size: str) -> str:
    return " ".join(size.casefold().replace('"', " ").split())


def _is_size(written: DrawnPipe, pipe: Pipe) -> bool:
    if _name(written.text) == _name(pipe.size):
        return True
    if pipe.size.endswith("OD") != written.text.endswith("od") and written.inches:
        return False  # a nominal 1/2" copper tube is 5/8" outside
    if written.size and _name(written.size) == _name(pipe.size).removesuffix(" od"):
        return True
    if written.outside_mm and written.bore_mm:
        return abs(written.outside_mm - pipe.outside_mm) < 0.3 and abs(written.bore_mm - pipe.bore_mm) <= 1.5
    if written.nominal_mm:
        return written.nominal_mm == pipe.nominal_mm
    return abs((written.diameter_mm or 0) - pipe.outside_mm) < 0.3


def read_wanted(item: str, material: str, size: str) -> Wanted | None:
    """From a bill's key, or from a supplier's words. None where they name nothing that a bill holds."""
    item, size = (unicodedata.normalize("NFKC", text.translate(_SPELLINGS)).strip() for text in (item, size))
    if key := _KEY.fullmatch(item):
        good = Good(key[1].lower())
        if good in _EQUIPMENT:
            return _equipment(good, f"{key[2] or ''} {key[3] or ''} {size}")
        named = key[2].casefold() if key[2] else _material_in(material) or material.casefold() or None
        return Wanted(good, named, _sizes(good, key[3] or size))
    good_ = _good_in(item, material)
    if good_ is None or good_ in _EQUIPMENT:
        return _equipment(good_, size or item) if good_ else None
    sizes = _sizes(good_, size) or _sizes(good_, _ANGLE.sub(" ", _CATALOGUE.sub(" ", item)))
    named = _material_in(material) or _material_in(item)
    if good_ not in _OF_THE_PIPE_S_MATERIAL:
        # A steel clamp also holds copper pipe.
        return Wanted(good_, None, sizes)
    return None if not named and meaning("foreign", f"{item} {material}") else Wanted(good_, named, sizes)


def _good_in(item: str, material: str) -> Good | None:
    name = meaning("goods", item)
    if name is None:
        # "Cobre 20/22", or a list of pipes with only a material column.
        first = _material_in(item.split(" ")[0]) if item else _material_in(material)
        return Good.PIPE if first else None
    if name not in word_lists()["goods"] or name == "other":
        return None
    angle = _ANGLE.search(item)
    return Good.ELBOW_45 if name == Good.ELBOW_90 and angle and "45" in angle.groups() else Good(name)


def _material_in(text: str) -> str | None:
    if catalogue := _CATALOGUE.search(text):
        return catalogue[0].casefold()
    if grade := next((name for pattern, name in _GRADES if pattern.search(text)), None):
        return grade
    pipe = load_vocabulary().pipe_named(text) if text else None
    return pipe.family.value if pipe and pipe.family else None


def _sizes(good: Good, text: str) -> tuple[DrawnPipe, ...]:
    plain = _NOT_A_SIZE.sub(" ", STOCK_LENGTH.sub(" ", text)).casefold()
    found = list(_ONE_SIZE.finditer(plain))
    if good in _OF_SEVERAL_SIZES:
        return tuple(_size(match[0]) for match in found[:3])
    if len(found) > 1 and plain[found[0].end() : found[1].start()].strip() == "x":
        pair = _size(plain[found[0].start() : found[1].end()])
        if pair.outside_mm:
            return (pair,)  # 20x22, or 22x1
    return tuple(_size(match[0]) for match in found[:1])


def _size(text: str) -> DrawnPipe:
    # The family only tells the reader that this number is a size.
    return replace(read_size(f"ø{text}", Family.COPPER), text=text, family=None)


def _model_in(text: str) -> str | None:
    match = _MODEL.search(text)
    return match and f"{match[1].upper()}{match[2].replace(',', '.')}"


def _equipment(good: Good, text: str) -> Wanted:
    if good not in _RATED_IN:
        return Wanted(good, model=_model_in(text) if good is Good.METER else None)
    # "2.450 l" is a tank of 2450 litres.
    text = re.sub(r"(?<=\d)[.,](?=\d{3}\s*l)", "", text, flags=re.IGNORECASE)
    try:
        ratings = tuple(quantity.value for quantity in find_quantities(text, _RATED_IN[good]))
    except QuantityError:
        ratings = (math.nan,)
    model = re.search(r"\bA-?\d+\b", text) if good is Good.REGULATOR else None
    return Wanted(good, model=model and _model_in(model[0]), ratings=ratings[-1:])
