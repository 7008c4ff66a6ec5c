"""The commands. Each imports what it needs only when it runs, so that `--help` is quick."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gasbim.cli import INTERRUPTED
from gasbim.cli import flags as f
from gasbim.model.findings import Finding, UnusableError, error
from gasbim.model.language import Language, say
from gasbim.version import VERSION

if TYPE_CHECKING:
    from gasbim.pipeline import Options


app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode="rich")
plugin_app = typer.Typer(help="Install or remove the FreeCAD or Blender plugin.")


@app.callback(invoke_without_command=True)
def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", metavar="", help="Print it.")] = False,
) -> None:
    """Size the gas pipes of a DXF or IFC drawing, and get it back with isometrics and a report.

    Exit status: 0 the design complies; 1 it does not; 2 the input cannot be used.
    """
    if version or context.invoked_subcommand is None:
        print(f"gasbim {VERSION}" if version else context.get_help())
        raise typer.Exit


def _options(context: typer.Context) -> "Options":
    from dataclasses import fields

    from gasbim.pipeline.options import Options

    given: dict[str, Any] = {
        name: value
        for name in (field.name for field in fields(Options))
        if (value := context.params.get(name))
    }
    paths = {name: Path(given[name]) for name in ("project", "prices") if isinstance(given.get(name), str)}
    given.update(paths)
    return Options(**given)


def _design_command(check: bool) -> Callable[..., int]:
    def command(
        context: typer.Context,
        files: f.Files,
        project: f.Project = None,
        code: f.Code = None,
        gas: f.Gas = None,
        material: f.Material = None,
        method: f.Method = None,
        pressure: f.Pressure = None,
        prices: f.Prices = None,
        layer: f.Layer = None,
        system: f.System = None,
        unit: f.Unit = None,
        output: f.Folder = None,
        only: f.Only = None,
        lang: f.Lang = None,
        as_json: f.Json = False,
        watch: f.Watch = False,
    ) -> int:
        from gasbim.cli import designing

        requests = designing.requests_for(files, _options(context), check, output, only)
        if watch:
            return designing.run_on_each_save(requests, as_json)
        if len(files) == 1:
            return designing.run_one(requests[0], as_json)
        from gasbim.cli.batch import run_all

        return run_all(requests, as_json)

    return command


app.command("size", help="Choose the sizes, and write the drawing, isometrics and report.")(
    _design_command(False)
)
app.command("check", help="The same, but keep the sizes already drawn or listed, and verify them.")(
    _design_command(True)
)


@app.command()
def inspect(
    context: typer.Context,
    file: f.File,
    project: f.Project = None,
    layer: f.Layer = None,
    system: f.System = None,
    unit: f.Unit = None,
    lang: f.Lang = None,
    as_json: f.Json = False,
) -> None:
    """Say what a drawing shows and what it lacks. Writes nothing."""
    from gasbim.cli.show import show_look
    from gasbim.cli.terminal import print_json
    from gasbim.pipeline.inspecting import look

    seen = look(file, _options(context))
    if as_json:
        print_json(seen.inspection().to_json())
    else:
        show_look(seen)


@app.command()
def init(
    context: typer.Context,
    file: f.File,
    code: f.Code = None,
    gas: f.Gas = None,
    material: f.Material = None,
    method: f.Method = None,
    pressure: f.Pressure = None,
    layer: f.Layer = None,
    system: f.System = None,
    unit: f.Unit = None,
    lang: f.Lang = None,
    output: f.Target = None,
    force: f.Force = False,
) -> None:
    """Write a commented project file for a drawing, listing the symbols still to be rated."""
    from gasbim.cli.starting import write_project

    write_project(file, _options(context), output, force)


@app.command()
def compare(
    context: typer.Context,
    files: f.Files,
    materials: Annotated[list[str] | None, f.several("--material", "Default: copper and steel.")] = None,
    methods: Annotated[list[str] | None, f.several("--method", "Sizing methods.")] = None,
    gases: Annotated[list[str] | None, f.several("--gas", "Gases.")] = None,
    pressures: Annotated[list[str] | None, f.several("--pressure", "Supply pressures.")] = None,
    projects: Annotated[list[Path] | None, f.several("--project", "Project files.")] = None,
    code: f.Code = None,
    prices: f.Prices = None,
    layer: f.Layer = None,
    system: f.System = None,
    unit: f.Unit = None,
    lang: f.Lang = None,
    as_json: f.Json = False,
) -> int:
    """Size and price alternatives side by side. Writes nothing."""
    from gasbim.cli.comparing import show_comparison
    from gasbim.pipeline.comparing import Choices, compare

    choices = Choices(files, projects or (), gases or (), pressures or (), materials or (), methods or ())
    return show_comparison(compare(choices, _options(context)), as_json)


@app.command()
def table(
    context: typer.Context,
    code: f.Code = None,
    gas: f.Gas = None,
    material: f.Material = None,
    pressure: f.Pressure = None,
    drop: Annotated[str | None, typer.Option(metavar="QUANTITY", help='The loss allowed: "1 mbar".')] = None,
    size: Annotated[str | None, typer.Option(metavar="NAME", help="Only this size.")] = None,
    load: Annotated[
        str | None,
        typer.Option(metavar="QUANTITY", help='Give the longest run for a load: "11,6 kW", or cooker.'),
    ] = None,
    length: Annotated[
        list[str] | None,
        typer.Option(metavar="QUANTITY", help='A row of the table: "10 m". May be repeated.'),
    ] = None,
    meter_loss: Annotated[
        str | None, typer.Option(metavar="QUANTITY", help="With --load: a meter's share of the loss.")
    ] = None,
    project: f.Project = None,
    lang: f.Lang = None,
    as_json: f.Json = False,
) -> int:
    """Print a capacity table, or the longest run that a size and load allow."""
    from gasbim.cli.tabling import show_table
    from gasbim.pipeline.tabling import Question, answer

    return show_table(
        answer(Question(drop, size, load, length or (), meter_loss), _options(context)), as_json
    )


@app.command()
def template(
    context: typer.Context, output: f.Target = None, lang: f.Lang = None, force: f.Force = False
) -> None:
    """Write a DXF template with gas layers and symbol blocks, for any CAD program."""
    from gasbim.cli.starting import write_template

    write_template(_options(context), output, force)


app.add_typer(plugin_app, name="plugin")
_Host = Annotated[str, typer.Argument(metavar="HOST", help="freecad or blender.")]
_HostFolder = Annotated[
    Path | None,
    typer.Option("--dir", metavar="DIR", help="The host's Mod or addons folder, if it is unusual."),
]


@plugin_app.command()
def install(context: typer.Context, host: _Host, folder: _HostFolder = None, lang: f.Lang = None) -> None:
    """Put the plugin in the host's user folder, and tell it where gasbim is."""
    from gasbim.cli.hosts import install_plugin

    install_plugin(host, folder, _options(context))


@plugin_app.command()
def uninstall(context: typer.Context, host: _Host, folder: _HostFolder = None, lang: f.Lang = None) -> None:
    """Remove the plugin."""
    from gasbim.cli.hosts import uninstall_plugin

    uninstall_plugin(host, folder, _options(context))


@plugin_app.command()
def package(
    context: typer.Context, host: _Host, output: f.Target = None, lang: f.Lang = None, force: f.Force = False
) -> None:
    """Write the plugin as a zip: for Blender 4.2 and later, an extension to install from disk."""
    from gasbim.cli.hosts import package_plugin

    package_plugin(host, output, force, _options(context))


def invoke(arguments: Sequence[str]) -> int:
    from gasbim.guard import guarded

    try:
        with guarded(" ".join(arguments[:2])):
            try:
                return app(list(arguments), prog_name="gasbim", standalone_mode=False) or 0
            except typer.TyperException as fault:
                text = fault.format_message()
                usage = say("{text} See gasbim --help.", "{text} Consulte gasbim --help.", text=text)
                raise UnusableError(error("usage", usage)) from None
    except UnusableError as fault:
        return _refuse(fault.findings, arguments)
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED


def _language_in(arguments: Sequence[str]) -> Language | None:
    words = [word for argument in arguments for word in argument.lower().split("=", 1)]
    asked = words[words.index("--lang") + 1 :][:1] if "--lang" in words else []
    return next((language for language in Language if language in asked), None)


def _refuse(findings: Sequence[Finding], arguments: Sequence[str]) -> int:
    from gasbim.cli.terminal import Terminal, plain_locale, print_json
    from gasbim.results.findings import failure, json_locale

    language = _language_in(arguments)
    if "--json" in arguments:
        name = next((Path(word).name for word in arguments[1:2] if not word.startswith("-")), "")
        print_json(failure(name, findings, json_locale(language)).to_json())
    else:
        Terminal(plain_locale(language), stderr=True).findings(findings)
    return 2
