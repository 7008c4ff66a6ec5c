"""Settings, as the text of a project file."""

from pathlib import Path

import tomli_w

from gasbim.formats.project.parts import with_unit
from gasbim.formats.project.schema import FORMAT
from gasbim.model.settings import GasSettings, Settings


def _gas(gas: GasSettings) -> dict[str, object]:
    return {
        "name": gas.name,
        "heating_value": with_unit(gas.heating_value_kwh_m3, "kWh/m3")
        or with_unit(gas.heating_value_kwh_kg, "kWh/kg"),
        "net_heating_value": with_unit(gas.net_heating_value_kwh_m3, "kWh/m3")
        or with_unit(gas.net_heating_value_kwh_kg, "kWh/kg"),
        "design_density": gas.design_density,
        "relative_density": gas.relative_density,
        "density": with_unit(gas.density_kg_m3, "kg/m3"),
        "viscosity": with_unit(gas.viscosity_pa_s, "Pa.s"),
        "pressure": with_unit(gas.pressure_mbar, "mbar"),
        "min_pressure": with_unit(gas.min_pressure_mbar, "mbar"),
    }


def settings_toml(settings: Settings) -> str:
    """The settings that hold for the installation wherever it is drawn. A user's code goes by file name."""
    title = settings.title
    tables: dict[str, dict[str, object]] = {
        "project": {
            "code": settings.code and Path(settings.code).name,
            "material": settings.material,
            "method": settings.method,
            "formula": settings.formula,
            "fittings": settings.fittings,
            "use": settings.use,
            "atmosphere": with_unit(settings.atmosphere_mbar, "mbar"),
            "altitude": with_unit(settings.altitude_m, "m"),
            "height_gain": settings.height_gain,
            "language": settings.language,
            **{
                key: getattr(title, key) or None
                for key in ("name", "address", "owner", "installer", "licence")
            },
        },
        "gas": _gas(settings.gas),
        "future_gas": _gas(settings.future_gas or GasSettings()),
        "limits": {
            "min_size": settings.min_size,
            "max_velocity": with_unit(settings.max_velocity_ms, "m/s"),
        },
    }
    given = {
        name: {k: value for k, value in table.items() if value is not None} for name, table in tables.items()
    }
    return tomli_w.dumps({"format": FORMAT} | {name: table for name, table in given.items() if table})
