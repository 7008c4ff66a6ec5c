"""The plugin speaks its host's language, where that is Spanish."""

_host = {"language": "en"}


def speak(host_language: str) -> None:
    _host["language"] = (
        "es" if host_language.lower().startswith(("es_", "spanish")) or host_language == "es" else "en"
    )


def language() -> str:
    return _host["language"]


def tr(en: str, es: str) -> str:
    return es if language() == "es" else en


def number(value: float, places: int = 2) -> str:
    return f"{value:.{places}f}".replace(".", tr(".", ","))


def kind_name(kind: str) -> str:
    names = {
        "supply": tr("Supply", "Acometida"),
        "meter": tr("Meter", "Contador"),
        "regulator": tr("Regulator", "Regulador"),
        "valve": tr("Valve", "Llave"),
        "appliance": tr("Appliance", "Aparato"),
    }
    return names.get(kind, kind.capitalize())
