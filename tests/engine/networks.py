"""Networks for the engine's tests and the benchmark."""

import random

from gasbim import engine, topology
from gasbim.codes import load_code
from gasbim.model.network import Node, Section
from gasbim.model.parts import ApplianceType, Drop, Kind, Part
from gasbim.model.settings import GasSettings, Settings


def supply(mbar=20.0, drop=None, **keys):
    return Part(Kind.SUPPLY, pressure_mbar=mbar, max_drop=drop and Drop(drop), **keys)


def burner(m3h, **keys):
    return Part(Kind.APPLIANCE, flow_m3h=m3h, **keys)


def appliance(kind, kw=None, **keys):
    return Part(Kind.APPLIANCE, type=kind and ApplianceType(kind), power_kw=kw, **keys)


def regulator(mbar=20.0, **keys):
    return Part(Kind.REGULATOR, outlet_mbar=mbar, **keys)


def meter(loss=0.0, **keys):
    return Part(Kind.METER, loss_mbar=loss, **keys)


def run(name, length_m, size=None, **keys):
    return Section(*name.split("-"), length_m, size=size, **keys)


def network(sections, **parts):
    return topology.root({name: Node(name, part) for name, part in parts.items()}, sections)


def settings(gas="natural", material="copper", **keys):
    return Settings(gas=GasSettings(gas) if isinstance(gas, str) else gas, material=material, **keys)


def size(net, code="es", prices=None, **keys):
    return engine.size(net, load_code(code), settings(**keys), prices)


def check(net, code="es", **keys):
    return engine.check(net, load_code(code), settings(**keys))


def by_name(design):
    return {sized.section.name: sized for sized in design.sections}


def sizes(design):
    return {name: sized.pipe and sized.pipe.size for name, sized in by_name(design).items()}


def codes(design):
    return {finding.code for finding in design.findings}


def said(design, code):
    return " ".join(str(finding.message) for finding in design.findings if finding.code == code)


def random_tree(seed, count, mbar=22.0, drop=1.0, most_m3h=3.0):
    """Sections and parts: each node hangs from an earlier one, and each leaf burns."""
    rng = random.Random(seed)
    parents = [rng.randrange(max(0, node - 4), node) for node in range(1, count + 1)]
    sections = [run(f"N{up}-N{node}", round(rng.uniform(0.5, 12), 2)) for node, up in enumerate(parents, 1)]
    leaves = sorted(set(range(1, count + 1)) - set(parents))
    parts = {f"N{node}": burner(round(rng.uniform(0.2, most_m3h), 2), regulated=True) for node in leaves}
    return sections, parts | {"N0": supply(mbar, drop)}


def building(count, *, regulators=True, seed=0, floors=10):
    """About `count` sections: a main that feeds risers, four flats to a floor, and no two flats alike.

    With `regulators`, the common pipes are at 400 mbar and each flat has its own stage. Without, the whole
    building is one stage from 50 mbar, which is the hardest case for `optimal`.
    """
    rng = random.Random(seed)
    sections, parts = [], {"S": supply(400.0) if regulators else supply(50.0, 10.0)}

    def add(start, end, least_m, most_m, part=None, rise_m=0.0):
        sections.append(Section(start, end, round(rng.uniform(least_m, most_m), 2), rise_m))
        if part:
            parts[end] = part
        return end

    def add_flat(landing, flat):
        at = add(landing, f"{flat}a", 0.5, 2, regulator(22.0) if regulators else Part(Kind.VALVE))
        at = add(add(at, f"{flat}m", 0.2, 0.5, meter(0.5)), f"{flat}t", 2, 12)
        add(at, f"{flat}b", 1, 6, appliance("boiler", round(rng.uniform(18, 32), 1)))
        at = add(at, f"{flat}k", 2, 8)
        add(at, f"{flat}h", 0.5, 3, appliance("hob", round(rng.uniform(5, 9), 1)))
        add(at, f"{flat}o", 0.5, 3, appliance("oven", round(rng.uniform(3, 6), 1)))

    main = landing = "S"
    for flat in range(count):
        if len(sections) + 7 > count + 3:
            break
        riser, floor = divmod(flat // 4, floors)
        if flat % (4 * floors) == 0:
            # Five risers hang from each main, so that no pipe outgrows the catalogue.
            main = landing = add(main if riser % 5 else "S", f"M{riser}", 5, 15)
        if flat % 4 == 0:
            landing = add(landing, f"R{riser}.{floor}", 3, 3, rise_m=3.0)
        add_flat(landing, f"F{flat}")
    return network(sections, **parts)
