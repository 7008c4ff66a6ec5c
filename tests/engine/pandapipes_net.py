"""A design's pipes as a pandapipes network, with the same flows."""

from collections import Counter

import pandapipes

from gasbim.model.parts import Kind

KELVIN = 288.15
_NORMAL_KELVIN = 273.15


def pandapipes_net(design, viscosity_pa_s=1.1e-5, roughness_mm=0.0015):
    """The network, and its junction for each node's inlet side.

    Simultaneity makes flows that do not add up, so each junction takes in or gives out the difference.
    Each stage is fed at its own pressure. Meters lose nothing, and height is left out.
    """
    density = design.gas.density_kg_m3
    fluid = pandapipes.create_constant_fluid(
        "gas",
        "gas",
        density=density * KELVIN / _NORMAL_KELVIN,
        viscosity=viscosity_pa_s,
        heat_capacity=2000.0,
        molar_mass=28.96 * design.gas.relative_density,
        compressibility=1.0,
        der_compressibility=0.0,
    )
    net = pandapipes.create_empty_network(fluid=fluid)
    inlet = {name: number for number, name in enumerate(design.network.nodes)}
    regulators = [name for name in design.stages if design.network.nodes[name].kind is Kind.REGULATOR]
    outlet = inlet | {name: len(inlet) + number for number, name in enumerate(regulators)}
    pandapipes.create_junctions(net, len(inlet) + len(regulators), pn_bar=0.02, tfluid_k=KELVIN)
    starts = [outlet[sized.section.start] for sized in design.sections]
    ends = [inlet[sized.section.end] for sized in design.sections]
    pandapipes.create_pipes_from_parameters(
        net,
        starts,
        ends,
        length_km=[sized.equivalent_length_m / 1000 for sized in design.sections],
        inner_diameter_mm=[sized.pipe.bore_mm for sized in design.sections],
        k_mm=roughness_mm,
    )
    fed = [outlet[name] for name in design.stages]
    pressures_bar = [stage.design_mbar / 1000 for stage in design.stages.values()]
    pandapipes.create_ext_grids(net, fed, p_bar=pressures_bar, t_k=KELVIN)
    taken = Counter()
    for sized, start, end in zip(design.sections, starts, ends, strict=True):
        taken[start] -= sized.flow_m3h * density / 3600
        taken[end] += sized.flow_m3h * density / 3600
    sinks = sorted(taken.keys() - set(fed))
    pandapipes.create_sinks(net, sinks, [taken[junction] for junction in sinks])
    return net, inlet


def pipeflow(net):
    pandapipes.pipeflow(net, friction_model="colebrook", max_iter_hyd=100, max_iter_colebrook=100)
