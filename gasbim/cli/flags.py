"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

_DESIGN, _DRAWING, _OUTPUT = "Design", "Reading the drawing", "Output"

_FILE_HELP = "A DXF, DWG, IFC or project file."
File = Annotated[Path, Argument(help=_FILE_HELP, metavar="FILE", readable=False)]
Files = Annotated[list[Path], Argument(help=_FILE_HELP, metavar="FILE", readable=False)]


def _option(name: str, metavar: str, panel: str, text: str) -> object:
    return Option(name, metavar=metavar, rich_help_panel=panel, help=text, readable=False)


Project = Annotated[
    Path | None, _option("--project", "FILE", _DESIGN, "Settings. Default: <stem>.toml beside the drawing.")
]
Code = Annotated[
    str | None,
    _option("--code", "NAME", _DESIGN, "es (default), es-network, uy, ar, pe, ec, nfpa, or your own file."),
]
Gas = Annotated[str | None, _option("--gas", "NAME", _DESIGN, "natural (default), propane, butane, lpg...")]
Material = Annotated[str | None, _option("--material", "NAME", _DESIGN, "copper (default), steel, pe...")]
Method = Annotated[
    str | None,
    _option(
        "--method", "NAME", _DESIGN, "optimal, gradient, gradient-recovery, longest-run, longest-length."
    ),
]
Pressure = Annotated[str | None, _option("--pressure", "QUANTITY", _DESIGN, 'At the supply: "22 mbar".')]
Prices = Annotated[
    Path | None, _option("--prices", "FILE", _DESIGN, "A CSV or XLSX price list, for an estimate.")
]
Layer = Annotated[
    list[str] | None, _option("--layer", "NAME", _DRAWING, "A DXF layer with gas pipes. May be repeated.")
]
System = Annotated[
    list[str] | None, _option("--system", "NAME", _DRAWING, "An IFC system with gas pipes. May be repeated.")
]
Unit = Annotated[str | None, _option("--unit", "UNIT", _DRAWING, "mm, cm, dm, m, in or ft.")]
Lang = Annotated[str | None, _option("--lang", "es|en", _OUTPUT, "The language of messages and documents.")]
Json = Annotated[
    bool,
    Option("--json", metavar="", rich_help_panel=_OUTPUT, help="Print the result as JSON, and nothing else."),
]
Folder = Annotated[
    Path | None,
    Option(
        "-o",
        "--output",
        metavar="DIR",
        rich_help_panel=_OUTPUT,
        help="Default: <stem>-gas beside the input.",
        readable=False,
    ),
]
Only = Annotated[
    list[str] | None,
    _option("--only", "LIST", _OUTPUT, "Some of: json, drawing, isometric, report, sheet, exchange."),
]
Watch = Annotated[
    bool, Option("--watch", metavar="", rich_help_panel=_OUTPUT, help="Run again each time it is saved.")
]
Target = Annotated[Path | None, Option("-o", "--output", metavar="FILE", help="The file to write.")]
Force = Annotated[bool, Option("--force", metavar="", help="Replace the file if it exists.")]


def several(name: str, what: str) -> object:
    return _option(name, "LIST", "Alternatives", f"{what} Repeat the option for each one.")
