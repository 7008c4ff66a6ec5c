"""The equations of gas flow, each a pure function of numbers or of numpy arrays.

Q is in m³/h at reference conditions, D is the bore in mm, and L is the equivalent length in m.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from gasbim.model.design import PowerLaw
from gasbim.model.quantities import M3_PER_FT3, M_PER_FT, MBAR_PER_INWC, MBAR_PER_PSI, MM_PER_IN

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
X = TypeVar("X", float, Floats)

SEA_LEVEL_MBAR = 1013.0
AIR_KG_M3 = 1.225
_LAMINAR_UP_TO, _TURBULENT_FROM = 2000.0, 2300.0
_NFPA_EXPONENT = 1 / 0.541


def loss(law: PowerLaw, length_m: float, flow_m3h: float, bore_mm: float) -> float:
    """In mbar for a linear law, and in bar² for a quadratic one."""
    return float(law.coefficient * length_m * flow_m3h**law.flow_exponent / bore_mm**law.bore_exponent)


def renouard(constant: float, design_density: float) -> PowerLaw:
    """loss = constant · s · L · Q^1.82 / D^4.82. Source: Sedigas installers' manual, ch. 17.

    The constant is 23 200 for Δp in mbar (22 759 in Peru), and 48.6 for P1² − P2² in bar², absolute.
    The 232 000 that some texts print gives mm of water.

    The Peruvian report's cooker, at the end of 150 m of 14 mm bore, loses 7.4 mbar:

    >>> round(loss(renouard(22_759, 0.61), 1.2 * 150, 0.9956, 14), 1)
    7.4
    """
    return PowerLaw(constant * design_density, 1.82, 4.82)


def poole(design_density: float) -> PowerLaw:
    """Δp [Pa] = 2 · 9.81e5 · s · L · Q² / D⁵, returned in mbar. Source: NAG 200.

    Its table gives 1600 l/h for 10 m of 1/2" at 10 mm of water, which is 0.98 mbar:

    >>> round(loss(poole(0.65), 10, 1.6, 12.7), 1)
    1.0
    """
    return PowerLaw(2 * 9.81e5 * design_density / 100, 2.0, 5.0)


def nfpa_low(cr: float) -> PowerLaw:
    """Q [ft³/h] = 2313 · D[in]^2.623 · (ΔH[inwc] / (Cr · L[ft]))^0.541, as a loss in mbar. Source: NFPA 54.

    Its table gives 291 kBtu/h of propane for 10 ft of 1/2" Schedule 40 at 0.5 inwc:

    >>> round(loss(nfpa_low(1.2462), 3.048, 291 / 2.49 * M3_PER_FT3, 15.8) / MBAR_PER_INWC, 2)
    0.5
    """
    return _nfpa(2313, cr * MBAR_PER_INWC)


def nfpa_high(cr: float, y: float) -> PowerLaw:
    """Q = 2237 · D^2.623 · ((P1² − P2²)[psia²] · Y / (Cr · L))^0.541, as a loss in bar². Source: NFPA 54.

    Its table gives 2687 kBtu/h for the same pipe from 2 psi to 1 psi, where 16.7² − 15.7² is 32.4:

    >>> psia2 = loss(nfpa_high(1.2462, 0.991), 3.048, 2687 / 2.49 * M3_PER_FT3, 15.8) / 0.06894757**2
    >>> abs(psia2 / 32.4 - 1) < 0.01
    True
    """
    return _nfpa(2237, cr / y * (MBAR_PER_PSI / 1000) ** 2)


def _nfpa(constant: float, factor: float) -> PowerLaw:
    scale = (MM_PER_IN**2.623 / (constant * M3_PER_FT3)) ** _NFPA_EXPONENT
    return PowerLaw(factor * scale / M_PER_FT, _NFPA_EXPONENT, 2.623 * _NFPA_EXPONENT)


def nfpa_cr(relative_density: float, viscosity_pa_s: float) -> float:
    """Cr = 0.00354 · S · T[°R] · (Z[cP] / S)^0.152, at 60 °F. NFPA 54 prints 0.6094 for natural gas:

    >>> round(nfpa_cr(0.60, 1.2e-5), 3)
    0.609
    """
    return float(0.00354 * relative_density * 520 * (1000 * viscosity_pa_s / relative_density) ** 0.152)


def friction_factor(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """Darcy's f: 64/Re when laminar, else 1.325 / ln(ε/3.7D + 5.74/Re^0.9)² (Swamee and Jain).

    From Re 2000 to 2300 one runs into the other: with a step there, a ring may have no solution.

    >>> friction_factor(np.array([1000.0, 1e5]), np.array([0.0, 1e-4])).round(4).tolist()
    [0.064, 0.0184]
    """
    turbulent = 1.325 / np.log(relative_roughness / 3.7 + 5.74 / np.maximum(reynolds, 1e3) ** 0.9) ** 2
    share = np.clip((reynolds - _LAMINAR_UP_TO) / (_TURBULENT_FROM - _LAMINAR_UP_TO), 0, 1)
    return np.asarray(share * turbulent + (1 - share) * 64 / np.maximum(reynolds, 1e-12))


def darcy_mbar(
    length_m: Floats,
    flow_m3h: Floats,
    bore_mm: Floats,
    roughness_mm: Floats,
    density_kg_m3: float,
    viscosity_pa_s: float,
) -> Floats:
    """Δp = f · L/D · ρv²/2, for gas at its reference pressure.

    H. Escalante (ESPOL, 2004) finds 42.13 mbar for 6.96 kg/h of LPG in 30.84 m of 12.7 mm copper, of which
    four elbows of K = 0.9 take 2.25:

    >>> length, flow, bore, roughness = np.array([[30.84], [6.96 / 1.865], [12.7], [0.0015]])
    >>> darcy_mbar(length, flow, bore, roughness, 1.865, 1e-5).round(1).tolist()
    [39.9]
    """
    bore_m = bore_mm / 1000
    speed_ms = flow_m3h / 3600 / (np.pi / 4 * bore_m**2)
    factor = friction_factor(density_kg_m3 * speed_ms * bore_m / viscosity_pa_s, roughness_mm / bore_mm)
    return np.asarray(factor * length_m / bore_m * density_kg_m3 * speed_ms**2 / 2 / 100)


def velocity_ms(constant: float, flow_m3h: X, absolute_mbar: X, bore_mm: X) -> X:
    """v = k · Q / (P · D²), with P in bar, absolute. k is 354 in Spain, and up to 374 elsewhere.

    M. Tenconi (2019) prints 9.9 m/s for 40.7 m³/h at 191 mbar in 1 1/4":

    >>> round(velocity_ms(360, 40.7, 1013 + 191, 35.05), 1)
    9.9
    """
    return constant * flow_m3h * 1000 / (absolute_mbar * bore_mm**2)


def height_mbar_per_m(relative_density: float) -> float:
    """What a gas gains by climbing: 0.1293 · (1 − d), on its true relative density.

    >>> round(height_mbar_per_m(1.55), 4)
    -0.0711
    """
    return 0.1293 * (1 - relative_density)


def atmosphere_mbar(altitude_m: float) -> float:
    """P = P0 · (1 − 2.25577e-5 · h)^5.25588: the International Standard Atmosphere, 795 mbar at 2000 m.

    >>> round(atmosphere_mbar(2000))
    795
    """
    return float(SEA_LEVEL_MBAR * (1 - 2.25577e-5 * altitude_m) ** 5.25588)


def wobbe_mj_m3(gross_kwh_m3: float, relative_density: float) -> float:
    """W = gross heating value / √d.

    >>> round(wobbe_mj_m3(10, 0.64), 1)
    45.0
    """
    return float(3.6 * gross_kwh_m3 / relative_density**0.5)
