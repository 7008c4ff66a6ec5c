"""`init` and `template`: the two files that a job starts from."""

from dataclasses import replace
from pathlib import Path

from gasbim.cli.terminal import Terminal, plain_locale
from gasbim.formats.saving import save
from gasbim.model.findings import UnusableError, error
from gasbim.model.language import say
from gasbim.pipeline.options import Options, option_settings


def refuse_to_replace(target: Path, force: bool) -> None:
    if target.is_dir() or (target.exists() and not force):
        message = say(
            "{path} already exists. Name another file with -o, or replace it with --force.",
            "{path} ya existe. Indique otro archivo con -o, o sustitúyalo con --force.",
            path=str(target),
        )
        raise UnusableError(error("unwritable", message))


def write_project(path: Path, options: Options, target: Path | None, force: bool) -> None:
    from gasbim.codes import code_names, load_code
    from gasbim.formats.project.starter import starter_toml
    from gasbim.pipeline.inspecting import look

    target = target or path.with_name(f"{path.stem}.toml")
    if path.suffix.lower() == ".toml" or target.suffix.lower() != ".toml":
        message = say(
            "init reads a DXF, DWG or IFC drawing and writes a .toml file. It was given {a} and {b}.",
            "init lee un plano DXF, DWG o IFC y escribe un archivo .toml. Se le ha dado {a} y {b}.",
            a=path.name,
            b=target.name,
        )
        raise UnusableError(error("usage", message))
    refuse_to_replace(target, force)
    asked = option_settings(options)
    load_code(asked.code, asked.where("project.code"))
    if asked.code and asked.code.lower().endswith(".toml"):
        asked = replace(asked, code=str(Path(asked.code).resolve()))
    seen = look(path, replace(options, alone=True))
    terminal = Terminal(plain_locale(asked.language))
    text = starter_toml(path.name, seen.sketch, seen.survey, asked, code_names(), terminal.locale)
    save(target.parent, {target.name: text.encode(errors="replace")})
    terminal.findings(seen.survey.findings)
    done = say(
        "Wrote {target}. Fill it in, then run gasbim size on {name}.",
        "Se ha escrito {target}. Complételo y ejecute gasbim size sobre {name}.",
        target=str(target),
        name=path.name,
    )
    terminal.line(done, "bold")


def write_template(options: Options, target: Path | None, force: bool) -> None:
    from gasbim.formats.dxf.write import template_dxf

    terminal = Terminal(plain_locale(option_settings(options).language))
    target = target or Path("gas-template.dxf")
    refuse_to_replace(target, force)
    save(target.parent, {target.name: template_dxf(terminal.locale)})
    terminal.line(say("Wrote {target}.", "Se ha escrito {target}.", target=str(target)))
