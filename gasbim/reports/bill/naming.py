"""Articles in words."""

from gasbim.model.articles import RATING_UNITS, Article, Good
from gasbim.model.design import Pipe
from gasbim.model.language import Message, say

_OF_ANY_MATERIAL = (Good.SUPPORT, Good.BALL_VALVE, Good.GATE_VALVE, Good.PLUG_VALVE, Good.GLOBE_VALVE)


def material_name(pipe: Pipe) -> Message:
    """The family, and its catalogue where the family has several: "steel (en10255)"."""
    if pipe.material == pipe.family.value:
        return say("{family}", "{family}", family=pipe.family)
    catalogue = pipe.material.removeprefix(f"{pipe.family.value}-").upper()
    return say("{family} {catalogue}", "{family} {catalogue}", family=pipe.family, catalogue=catalogue)


def describe(article: Article) -> Message:
    good, pipes = article.good, article.pipes
    if good is Good.TRANSITION:
        return say(
            "{good}, {a} to {b}", "{good}, de {a} a {b}", good=good, a=pipes[0].label, b=pipes[-1].label
        )
    if good in _OF_ANY_MATERIAL:
        return say("{good} for {pipe}", "{good} para {pipe}", good=good, pipe=pipes[0].label)
    if pipes:
        return say(
            "{good}, {material}, {size}",
            "{good} de {material}, {size}",
            good=good,
            material=material_name(pipes[0]),
            size=" × ".join(pipe.size for pipe in pipes),
        )
    name = say("{good} {model}", "{good} {model}", good=good, model=article.model) if article.model else good
    if article.rating is None:
        return say("{name}", "{name}", name=name)
    values = {"name": name, "rating": article.rating, "unit": RATING_UNITS[good].replace("3", "³")}
    if good is Good.REGULATOR:
        return say("{name}, outlet {rating} {unit}", "{name}, salida {rating} {unit}", **values)
    return say("{name}, {rating} {unit}", "{name} de {rating} {unit}", **values)
