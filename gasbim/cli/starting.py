"""`init` and `template`: the two files that a job starts from."""

import subprocess
from dataclasses import replace
from pathlib import Path

from gasbim.cli.terminal import Terminal, plain_locale
from gasbim.codes import Code, code_names, load_code
from gasbim.formats.project.starter import Offer, starter_toml
from gasbim.formats.saving import save
from gasbim.model.findings import UnusableError, error
from gasbim.model.language import say
from gasbim.pipeline.inspecting import look
from gasbim.pipeline.options import Options, option_settings


def refuse_to_replace(target: Path, force: bool) -> None:
    if target.is_dir() or (target.exists() and not force):
        message = say(
            "{path} already exists. Name another file with -o, or replace it with --force.",
            "{path} ya existe. Indique otro archivo con -o, o sustitúyalo con --force.",
            path=str(target),
        )
        raise UnusableError(error("unwritable", message))


def _offer(code: Code, gas: str | None) -> Offer:
    data = code.data
    usual = data.gases.get(gas or data.gas, data.gases[data.gas])
    return Offer(
        codes=list(dict.fromkeys([code.name, *code_names()])),
        gases=list(dict.fromkeys([data.gas, *data.gases])),
        materials=list(dict.fromkeys([data.material, "copper", "steel", "pe", "pealpe"])),
        heating_value=usual.heating_value.text,
        supply_mbar=usual.pressure_mbar,
    )


def write_project(path: Path, options: Options, target: Path | None, force: bool) -> None:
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
    code = load_code(asked.code, asked.where("project.code"))
    if asked.code and asked.code.lower().endswith(".toml"):
        asked = replace(asked, code=str(Path(asked.code).resolve()))
    seen = look(path, replace(options, alone=True))
    terminal = Terminal(plain_locale(asked.language))
    text = starter_toml(
        path.name, seen.sketch, seen.survey, asked, _offer(code, asked.gas.name), terminal.locale
    )
    save(target.parent, {target.name: text.encode(errors="replace")})
    terminal.findings(seen.survey.findings)
    is_beside = target.resolve() == path.with_suffix(".toml").resolve()
    done = say(
        "Wrote {target}. Fill it in, then run: {command}",
        "Se ha escrito {target}. Complételo y ejecute: {command}",
        target=str(target),
        command=subprocess.list2cmdline(
            ["gasbim", "size", str(path), *([] if is_beside else ["--project", str(target)])]
        ),
    )
    terminal.line(done, "bold")


def write_template(options: Options, target: Path | None, force: bool) -> None:
    from gasbim.formats.dxf.write import template_dxf

    terminal = Terminal(plain_locale(option_settings(options).language))
    target = target or Path("gas-template.dxf")
    refuse_to_replace(target, force)
    save(target.parent, {target.name: template_dxf(terminal.locale)})
    terminal.line(say("Wrote {target}.", "Se ha escrito {target}.", target=str(target)))
