"""From a Design to what must be bought."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from gasbim.model.articles import Article, Good, Unit
from gasbim.model.design import Design, Pipe
from gasbim.model.language import Message, say
from gasbim.model.parts import Kind
from gasbim.reports.bill.joints import count_joints
from gasbim.reports.bill.naming import describe
from gasbim.reports.bill.trade import Stock, count_supports, has_spacing_table, stock_for

_ORDER = {good: place for place, good in enumerate(Good)}


@dataclass(frozen=True, slots=True)
class Item:
    article: Article
    quantity: float
    unit: Unit
    stock: Stock | None = None  # for pipe

    @property
    def key(self) -> str:
        return self.article.key

    @property
    def description(self) -> Message:
        return describe(self.article)


@dataclass(frozen=True, slots=True)
class Bill:
    items: tuple[Item, ...]
    notes: tuple[Message, ...]  # what could not be counted, and what was taken for granted

    @property
    def pipe_length_m(self) -> float:
        return round(sum(item.quantity for item in self.items if item.article.good is Good.PIPE), 2)


def bill_of_materials(design: Design) -> Bill:
    lengths_m: dict[Pipe, float] = defaultdict(float)
    for sized in design.sections:
        if sized.pipe and sized.section.length_m > 0:
            lengths_m[sized.pipe] += sized.section.length_m
    supports = count_supports(design.sections)
    pieces = count_joints(design) + _equipment(design)
    pieces += Counter({Article(Good.SUPPORT, (pipe,)): count for pipe, count in supports.items()})
    items = [Item(article, count, Unit.EACH) for article, count in pieces.items()]
    for pipe, length_m in lengths_m.items():
        metres = max(0.01, round(length_m, 2))
        items.append(Item(Article(Good.PIPE, (pipe,)), metres, Unit.METRE, stock_for(pipe, metres)))
    return Bill(tuple(sorted(items, key=_place)), tuple(_notes(design, pieces)))


def _place(item: Item) -> tuple[object, ...]:
    article = item.article
    sizes = [-pipe.outside_mm for pipe in article.pipes]
    return _ORDER[article.good], article.materials, sizes, -(article.rating or 0), article.key


def _equipment(design: Design) -> Counter[Article]:
    counted: Counter[Article] = Counter()
    for device in design.devices:
        if device.node.kind is Kind.METER:
            counted[Article(Good.METER, model=device.model)] += 1
        elif device.node.kind is Kind.REGULATOR:
            stage = design.stages.get(device.node.name)
            outlet_mbar = round(stage.set_mbar if stage else device.p_out_mbar, 1)
            counted[Article(Good.REGULATOR, model=device.model, rating=outlet_mbar)] += 1
    for store in design.storage:
        if store.kind is Kind.TANK:
            counted[Article(Good.TANK, rating=store.volume_m3)] += store.tanks or 1
        else:
            # One bank is in service and another waits in reserve.
            counted[Article(Good.CYLINDER, rating=store.content_kg)] += 2 * (store.cylinders_in_service or 0)
        counted[Article(Good.VAPORISER)] += store.vaporiser
    return counted


def _notes(design: Design, pieces: Counter[Article]) -> Iterator[Message]:
    laid = [sized.section for sized in design.sections if sized.section.length_m > 0]
    if blind := sum(not section.fittings_counted and not section.fittings for section in laid):
        which = say("{n} of the {all} sections", "{n} de los {all} tramos", n=blind, all=len(laid))
        yield say(
            "Elbows could not be counted on {which}, which have neither a drawn route nor a list of "
            "fittings. Their tees and reducers follow from how the sections join.",
            "No se han podido contar los codos de {which}, que no tienen trazado ni lista de accesorios. Sus "
            "tes y reducciones se deducen de cómo se unen los tramos.",
            which=which if blind < len(laid) else say("the sections", "los tramos"),
        )
    goods = {article.good for article in pieces}
    if not any(good.value.endswith("_valve") for good in goods):
        yield say(
            "The input shows no shut-off valve, so none is counted.",
            "Los datos de partida no indican ninguna válvula de corte, por lo que no se cuentan.",
        )
    if any(store.kind is Kind.CYLINDERS and not store.cylinders_in_service for store in design.storage):
        yield say(
            "The cylinders could not be counted: their vaporisation is not known.",
            "No se han podido contar las botellas: no se conoce su vaporización.",
        )
    if Good.TEE in goods:
        yield say(
            "A tee's sizes are: end × branch × end.",
            "Las medidas de una te son: extremo × derivación × extremo.",
        )
    if Good.SUPPORT in goods:
        yield _support_note([article.pipes[0] for article in pieces if article.good is Good.SUPPORT])
    yield say(
        "Lengths are between centres, with nothing for offcuts. Couplings, unions, sleeves, flexible hoses, "
        "cabinets and consumables are not counted.",
        "Las longitudes son entre ejes, sin recortes. No se cuentan manguitos, racores, pasamuros, "
        "conexiones flexibles, armarios ni consumibles.",
    )


def _support_note(hung: list[Pipe]) -> Message:
    note = say(
        "Supports are at the greatest spacing of NTE INEN 2260 for each size; buried pipe has none.",
        "Los soportes van a la separación máxima de la NTE INEN 2260 para cada diámetro; el tubo enterrado "
        "no los lleva.",
    )
    if others := sorted({pipe.family for pipe in hung if not has_spacing_table(pipe.family)}):
        return say(
            "{note} That table has no row for {others}: copper's was taken; check the maker's.",
            "{note} Esa tabla no recoge el tubo de {others}: se toma la del cobre; consulte la del "
            "fabricante.",
            note=note,
            others=others,
        )
    return note
