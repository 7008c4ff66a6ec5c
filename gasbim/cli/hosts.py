"""`plugin install`, `uninstall` and `package`."""

import os
import sys
from pathlib import Path

from gasbim.cli.starting import refuse_to_replace
from gasbim.cli.terminal import Terminal, plain_locale
from gasbim.formats.project.values import read_choice
from gasbim.formats.saving import save
from gasbim.installer.bundle import bundle, is_installed, replace_plugin, zipped
from gasbim.installer.folders import Host, user_folders
from gasbim.model.findings import UnusableError, error
from gasbim.model.language import say
from gasbim.model.quantities import QuantityError
from gasbim.pipeline.options import Options, option_settings

_NEXT_STEP = {
    Host.FREECAD: say(
        "Restart FreeCAD and choose the gasbim workbench.", "Reinicie FreeCAD y elija el entorno gasbim."
    ),
    Host.BLENDER: say(
        "In Blender, tick gasbim under Edit > Preferences > Add-ons. Its panel is in the sidebar (N).",
        "En Blender, marque gasbim en Editar > Preferencias > Complementos. "
        "Su panel está en la barra lateral (N).",
    ),
}


def _host(name: str) -> Host:
    try:
        return Host(read_choice(name, Host))
    except QuantityError as fault:
        raise UnusableError(error("usage", fault.message)) from None


def _folders(host: Host, folder: Path | None) -> list[Path]:
    return [folder] if folder else user_folders(host, sys.platform, os.environ, Path.home())


def _terminal(options: Options) -> Terminal:
    return Terminal(plain_locale(option_settings(options).language))


def install_plugin(name: str, folder: Path | None, options: Options) -> None:
    host, terminal = _host(name), _terminal(options)
    if not (parents := _folders(host, folder)):
        message = say(
            "Blender's user folder was not found. "
            "Save its preferences once, or name its addons folder with --dir.",
            "No se encuentra la carpeta de usuario de Blender. Guarde una vez sus preferencias, o indique su "
            "carpeta addons con --dir.",
        )
        raise UnusableError(error("no-host", message))
    files = bundle(host)
    for parent in parents:
        terminal.line(say("Installed in {at}", "Instalado en {at}", at=str(replace_plugin(parent, files))))
    terminal.line(_NEXT_STEP[host], "bold")


def uninstall_plugin(name: str, folder: Path | None, options: Options) -> None:
    terminal = _terminal(options)
    parents = [parent for parent in _folders(_host(name), folder) if is_installed(parent)]
    for parent in parents:
        terminal.line(say("Removed {at}", "Eliminado {at}", at=str(replace_plugin(parent, {}))))
    if not parents:
        terminal.line(say("The plugin is not installed.", "El complemento no está instalado."))


def package_plugin(name: str, target: Path | None, force: bool, options: Options) -> None:
    host, terminal = _host(name), _terminal(options)
    target = target or Path(f"gasbim-{host}.zip")
    refuse_to_replace(target, force)
    save(target.parent, {target.name: zipped(host)})
    terminal.line(say("Wrote {target}.", "Se ha escrito {target}.", target=str(target)))
