"""A drawing to start from: the pipes' layer, and a block with attributes for each kind of part."""

from dataclasses import dataclass

from ezdxf import units
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import BlockLayout

from gasbim.drafting.symbols import CLOSED_VALVE, artworks
from gasbim.formats.dxf.write.documents import new_painter, saved
from gasbim.formats.dxf.write.painter import Painter
from gasbim.model.language import Locale, Message, say
from gasbim.model.parts import ApplianceType, Kind
from gasbim.model.sheets import Insert, Pen, Text

_METRES_PER_MM = 0.05  # for a plan at 1:50
_TEXT_M = 2 * _METRES_PER_MM
_ROW_M, _COLUMN_M, _ROWS = 0.7, 5.0, 10
_PIPES = Pen("GAS", (255, 127, 0), 0.5)
_LEGEND_BLOCK = say("LEGEND", "LEYENDA")


@dataclass(frozen=True, slots=True)
class _Attribute:
    tag: Message
    prompt: Message


# None has a default: a rating that the user never gave would be taken for theirs.
_POWER = _Attribute(
    say("POWER", "POTENCIA"),
    say("Rating with its unit (24 kW, 20000 kcal/h)", "Potencia con su unidad (24 kW, 20000 kcal/h)"),
)
_PRESSURE = _Attribute(
    say("PRESSURE", "PRESION"), say("Pressure with its unit (20 mbar)", "Presión con su unidad (20 mbar)")
)
_OUTLET = _Attribute(
    say("OUTLET", "SALIDA"),
    say("Outlet pressure with its unit (22 mbar)", "Presión de salida con su unidad (22 mbar)"),
)
# The Spanish names mean the same under every code: an "estufa" would cook in Mexico and heat in Spain.
_BLOCKS: dict[str, tuple[Message, _Attribute | None]] = {
    Kind.SUPPLY: (say("SUPPLY", "ACOMETIDA"), _PRESSURE),
    Kind.CYLINDERS: (say("CYLINDERS", "BATERIA_DE_BOTELLAS"), _PRESSURE),
    Kind.TANK: (say("TANK", "TANQUE_ESTACIONARIO"), _PRESSURE),
    Kind.REGULATOR: (say("REGULATOR", "REGULADOR"), _OUTLET),
    Kind.METER: (say("METER", "CONTADOR"), None),
    Kind.VALVE: (say("VALVE", "LLAVE"), None),
    CLOSED_VALVE: (say("VALVE_CLOSED", "LLAVE_CERRADA"), None),
    Kind.CAP: (say("CAP", "TAPON"), None),
    Kind.DWELLING: (say("DWELLING", "VIVIENDA"), _POWER),
    Kind.PREMISES: (say("PREMISES", "LOCAL_COMERCIAL"), _POWER),
    ApplianceType.COOKER: (say("COOKER", "COCINA_CON_HORNO"), _POWER),
    ApplianceType.HOB: (say("HOB", "ENCIMERA"), _POWER),
    ApplianceType.OVEN: (say("OVEN", "HORNO"), _POWER),
    ApplianceType.GRILL: (say("GRILL", "ASADOR"), _POWER),
    ApplianceType.GRIDDLE: (say("GRIDDLE", "PLANCHA"), _POWER),
    ApplianceType.WATER_HEATER: (say("WATER_HEATER", "CALENTADOR"), _POWER),
    ApplianceType.STORAGE_HEATER: (say("STORAGE_HEATER", "ACUMULADOR"), _POWER),
    ApplianceType.BOILER: (say("BOILER", "CALDERA"), _POWER),
    ApplianceType.SPACE_HEATER: (say("SPACE_HEATER", "CALEFACTOR"), _POWER),
    ApplianceType.FIREPLACE: (say("FIREPLACE", "HOGAR_A_GAS"), _POWER),
    ApplianceType.DRYER: (say("DRYER", "SECADORA"), _POWER),
    ApplianceType.SPA_HEATER: (say("SPA_HEATER", "CALENTADOR_DE_SPA"), _POWER),
    ApplianceType.OTHER: (say("APPLIANCE", "APARATO"), _POWER),
}
_STEPS = (
    say(
        "Draw in metres. Pipes are lines on the layer GAS.",
        "Dibuje en metros. Las tuberías son líneas en la capa GAS.",
    ),
    say(
        "Insert a block at the end of its pipe, or on it, and give its rating or pressure with the unit.",
        "Inserte cada bloque al final de su tubería, o sobre ella, y dé su potencia o presión con unidad.",
    ),
    say(
        "Then run: gasbim size drawing.dxf. This legend is ignored, and can be erased.",
        "Después ejecute: gasbim size plano.dxf. Esta leyenda se ignora y puede borrarse.",
    ),
)


def template_dxf(locale: Locale) -> bytes:
    painter = new_painter(units.M)
    document = painter.document
    symbols = Pen(locale.say("GAS-SYMBOLS", "GAS-SIMBOLOS"))
    legend = Pen(locale.text(_LEGEND_BLOCK), width_mm=0.18)
    painter.add_layers([_PIPES, symbols, legend])
    document.header["$CLAYER"], document.header["$TEXTSIZE"] = _PIPES.layer, _TEXT_M
    for symbol, (name, attribute) in _BLOCKS.items():
        _add_symbol(painter, symbol, locale.text(name), attribute, locale)
    _draw_legend(painter, document.blocks.new(legend.layer), legend, locale)
    width_m = _COLUMN_M * -(-len(_BLOCKS) // _ROWS)
    document.modelspace().add_blockref(legend.layer, (-width_m - 1, 0), painter.attributes(legend))
    return saved(document, [(-width_m - 1, -2), (width_m, _ROWS * _ROW_M + 1)])


def _add_symbol(
    painter: Painter, symbol: str, name: str, attribute: _Attribute | None, locale: Locale
) -> None:
    artwork = artworks()[symbol]
    painter.add_block(name, map(Insert(symbol, (0, 0), _PIPES, scale=_METRES_PER_MM).drawn, artwork.shapes))
    if attribute:
        look = {"height": _TEXT_M, "style": painter.style(), "prompt": locale.text(attribute.prompt)}
        below_m = min(y for _, y in artwork.points) * _METRES_PER_MM - 1.5 * _TEXT_M
        definition = painter.document.blocks[name].add_attdef(locale.text(attribute.tag), dxfattribs=look)
        definition.set_placement((0, below_m), align=TextEntityAlignment.CENTER)


def _draw_legend(painter: Painter, block: BlockLayout, pen: Pen, locale: Locale) -> None:
    """The reader knows a legend by its name, and takes nothing in it for an unconnected appliance."""
    for number, (name, _) in enumerate(_BLOCKS.values()):
        x_m, y_m = _COLUMN_M * (number // _ROWS), _ROW_M * (_ROWS - number % _ROWS)
        block.add_blockref(locale.text(name), (x_m, y_m), painter.attributes(pen))
        painter.draw(block, Text(locale.text(name), (x_m + 0.6, y_m - _TEXT_M / 2), 1.5 * _TEXT_M, pen))
    for number, step in enumerate(_STEPS):
        painter.draw(block, Text(locale.text(step), (-0.3, -0.4 * (number + 1)), 1.5 * _TEXT_M, pen))
