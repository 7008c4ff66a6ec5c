"""What must hold on any network, under any code and method."""

import random
from dataclasses import replace

import pytest

from gasbim.codes import code_names, load_code
from gasbim.model.parts import ApplianceType, Fitting, Kind, Part
from gasbim.model.settings import FittingRule, FormulaName, Method
from tests.engine import networks as n


def messy(seed, *, rings=0, fixed=0.0):
    """Meters, regulators, joints, risers, fittings, loads in mid-run and two materials, all at random."""
    rng = random.Random(seed)
    medium = rng.random() < 0.5
    parts, high = {"N0": n.supply(400.0 if medium else 24.0)}, {"N0": medium}
    sections, zones = [], {"N0": "N0"}
    count = rng.randrange(4, 25)
    parents = [f"N{rng.randrange(max(0, node - 4), node)}" for node in range(1, count + 1)]
    for node, parent in enumerate(parents, 1):
        name, draw = f"N{node}", rng.random()
        high[name], zones[name] = high[parent], zones[parent]
        if name not in parents or draw < 0.1:
            kind = rng.choice(list(ApplianceType))
            parts[name] = n.appliance(kind, rng.uniform(4, 25), regulated=high[name])
        elif draw < 0.25:
            parts[name], zones[name] = n.meter(0.1), name
        elif draw < 0.5 and high[name]:
            parts[name], high[name], zones[name] = n.regulator(24.0), False, name
        length_m = 0.0 if rng.random() < 0.1 else round(rng.uniform(0.5, 9), 2)
        material = "steel" if rng.random() < 0.2 else None
        sections.append(
            n.run(
                f"{parent}-{name}",
                length_m,
                ('3/4"' if material else "20/22") if rng.random() < fixed else None,
                rise_m=0.0 if rings else round(rng.uniform(-0.1, 0.1) * length_m, 2),
                material=material,
                fittings={Fitting.ELBOW_90: rng.randrange(3)},
                fittings_counted=True,
            )
        )
    joined = {frozenset((s.start, s.end)) for s in sections}
    for _ in range(10 * rings):
        a, b = rng.sample(sorted(zones), 2)
        if zones[a] == zones[b] and {a, b} not in joined and len(sections) < count + rings:
            joined.add(frozenset((a, b)))
            sections.append(n.run(f"{a}-{b}", round(rng.uniform(1, 9), 2)))
    return sections, parts


def options(seed):
    rng = random.Random(seed)
    code = code_names()[seed % len(code_names())]
    return {
        "code": code,
        "method": list(Method)[seed % len(Method)],
        "fittings": rng.choice([None, *FittingRule]),
        "formula": rng.choice([None, None, *FormulaName]),
    }


def with_sizes(sections, design):
    chosen = {frozenset((s.section.start, s.section.end)): s.pipe for s in design.sections}
    return [
        replace(section, size=pipe.size)
        if (pipe := chosen[frozenset((section.start, section.end))])
        else section
        for section in sections
    ]


def pressures(design):
    return {load.node.name: load.pressure_mbar for load in design.loads}


@pytest.mark.parametrize("seed", range(105))
def test_check_passes_what_size_passes(seed):
    sections, parts = messy(seed, rings=2 * (seed % 3 == 0), fixed=0.1 * (seed % 4 == 0))
    design = n.size(n.network(sections, **parts), **options(seed))
    checked = n.check(n.network(with_sizes(sections, design), **parts), **options(seed))
    assert design.ok or seed % 4 == 0, [str(f.message) for f in design.findings]
    assert checked.ok == design.ok
    assert pressures(checked) == pytest.approx(pressures(design), abs=1e-6)


@pytest.mark.parametrize("seed", range(35))
def test_the_order_of_the_input_changes_nothing(seed):
    sections, parts = messy(seed, rings=2 * (seed % 3 == 0))
    rng = random.Random(seed)
    shuffled = [s.turned() if rng.random() < 0.5 else s for s in rng.sample(sections, len(sections))]
    first, second = (n.size(n.network(given, **parts), **options(seed)) for given in (sections, shuffled))
    assert n.sizes(first) == n.sizes(second)
    assert pressures(first) == pytest.approx(pressures(second), abs=1e-9)


@pytest.mark.parametrize("seed", range(35))
def test_more_load_or_length_never_raises_a_pressure(seed):
    sections, parts = messy(seed)
    sections = with_sizes(sections, n.size(n.network(sections, **parts), **options(seed)))
    before = pressures(n.check(n.network(sections, **parts), **options(seed)))
    rng = random.Random(seed)
    name = rng.choice(sorted(before))
    heavier = parts | {name: replace(parts[name], power_kw=parts[name].power_kw * 1.5)}
    longer = [replace(section, length_m=section.length_m * rng.choice([1, 2])) for section in sections]
    for changed in (n.network(sections, **heavier), n.network(longer, **parts)):
        after = pressures(n.check(changed, **options(seed)))
        assert all(after[load] <= before[load] + 1e-9 for load in before)


@pytest.mark.parametrize("seed", range(35))
def test_no_section_is_larger_or_carries_more_than_its_feeder(seed):
    sections, parts = messy(seed)
    design = n.size(n.network(sections, **parts), **options(seed))
    feeding = {sized.section.end: sized for sized in design.sections}
    for sized in design.sections:
        assert sized.p_out_mbar == pytest.approx(sized.p_in_mbar - sized.friction_mbar + sized.height_mbar)
        if feeder := feeding.get(sized.section.start):
            assert sized.flow_m3h <= feeder.flow_m3h
            if (
                sized.pipe
                and feeder.pipe
                and (sized.stage, sized.pipe.material) == (feeder.stage, feeder.pipe.material)
            ):
                assert sized.pipe.bore_mm <= feeder.pipe.bore_mm


@pytest.mark.parametrize("seed", range(20))
def test_no_method_is_cheaper_than_optimal(seed):
    sections, parts = messy(seed)
    costs = {method: n.size(n.network(sections, **parts), method=method).cost for method in Method}
    assert costs[Method.OPTIMAL] <= min(costs.values()) + 1e-9


@pytest.mark.parametrize("code", code_names())
def test_every_gas_of_every_code_sizes_a_kitchen_with_nothing_else_given(code):
    net = n.network([n.run("A-B", 8)], A=Part(Kind.SUPPLY), B=n.appliance("cooker"))
    for gas in load_code(code).data.gases:
        design = n.size(net, code, gas=gas, material=None)
        assert design.ok
        assert {"assumed-power", "assumed-supply", "assumed-material"} <= n.codes(design)
