"""What tests measure, in which units, and under which names."""

import re
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Quantity:
    """`spellings` are those of table headings, and `ags` the AGS headings, the one to write first.

    A value outside `usual` is probably in another unit than it says.
    """

    label: str
    unit: str
    usual: tuple[float, float]
    spellings: str
    ags: str = ""


SPT = "spt_n"
# fmt: off
QUANTITIES = {
    SPT: Quantity(
        "SPT N", "", (0, 1000), "spt n nvalue sptvalue sptnvalue nspt blows blowcount",
        "ISPT_NVAL"),
    "cpt_qc": Quantity(
        "Cone resistance", "MPa", (-1, 150), "qc cpt cptvalue", "SCPT_RES STCN_RES"),
    "cpt_fs": Quantity(
        "Sleeve friction", "MPa", (-1, 10), "fs localfriction", "SCPT_FRES STCN_FRES"),
    "cpt_u2": Quantity("Pore pressure u2", "MPa", (-1, 20), "u2", "SCPT_PWP2 STCN_PWP2"),
    "tcr": Quantity("Total core recovery", "%", (0, 110), "recovery corerecovery", "CORE_PREC"),
    "scr": Quantity("Solid core recovery", "%", (0, 110), "", "CORE_SREC"),
    "rqd": Quantity("Rock quality designation", "%", (0, 100), "", "CORE_RQD"),
    "liquid_limit": Quantity("Liquid limit", "%", (0, 1500), "ll wl", "LLPL_LL CLSS_LL"),
    "plastic_limit": Quantity("Plastic limit", "%", (0, 1000), "pl wp", "LLPL_PL CLSS_PL"),
    "plasticity_index": Quantity("Plasticity index", "%", (0, 1000), "pi ip", "LLPL_PI CLSS_PI"),
    "moisture_content": Quantity(
        "Moisture content", "%", (0, 3000),
        "moisture watercontent mc nmc w wn naturalmoisturecontent",
        "LNMC_MC CLSS_NMC LDEN_MC ROCK_MC RWCO_MC"),
    "unit_weight": Quantity("Unit weight", "kN/m³", (5, 40), "bulkunitweight gamma γ"),
    "density": Quantity(
        "Bulk density", "Mg/m³", (0.5, 6), "bden wetdensity",
        "LDEN_BDEN CLSS_BDEN ROCK_BDEN TRIT_BDEN TRIX_BDEN TRET_BDEN CONG_BDEN SHBT_BDEN"),
    "dry_density": Quantity("Dry density", "Mg/m³", (0.03, 6), "", "LDEN_DDEN CLSS_DDEN ROCK_DDEN"),
    "specific_gravity": Quantity(
        "Specific gravity", "", (1, 6), "gs sg particledensity", "LPDN_PDEN CLSS_PD ROCK_PDEN"),
    "void_ratio": Quantity("Void ratio", "", (0, 40), "e0 voidsratio", "CONG_IVR PTST_VOID"),
    "saturation": Quantity(
        "Saturation", "%", (0, 130), "sr degreeofsaturation saturability", "CONG_SATR"),
    "permeability": Quantity(
        "Permeability", "m/s", (0, 2), "k hydraulicconductivity", "PTST_K IPRG_IPRM IPRM_IPRM"),
    "elastic_modulus": Quantity(
        "Elastic modulus", "MPa", (0, 300_000),
        "youngsmodulus modulusofelasticity elasticitymodulus emodulus", "RUCS_E ROCK_E"),
    "shear_modulus": Quantity("Shear modulus", "MPa", (0, 100_000), "gmax g0"),
    "poissons_ratio": Quantity(
        "Poisson's ratio", "", (0, 0.6), "poissonratio poisson nu", "RUCS_MU ROCK_MU"),
    "cohesion": Quantity(
        "Cohesion", "kPa", (0, 100_000), "c effectivecohesion", "TREG_COH SHBG_PCOH TRIG_COH"),
    "friction_angle": Quantity(
        "Friction angle", "°", (0, 75),
        "phi φ angleofinternalfriction internalfrictionangle angleoffriction",
        "TREG_PHI SHBG_PHI TRIG_PHI"),
    "bearing_capacity": Quantity("Bearing capacity", "kPa", (0, 100_000), "allowablebearing"),
    "shear_strength": Quantity(
        "Shear strength", "kPa", (0, 100_000), "cu su undrainedshearstrength",
        "TRIT_CU TRIG_CU TRIX_CU IVAN_IVAN LVAN_VNPK CLSS_VNPK CLSS_HVP"),
    "compressive_strength": Quantity(
        "Compressive strength", "MPa", (0, 600),
        "ucs qu unconfinedcompressivestrength uniaxialcompressivestrength", "RUCS_UCS ROCK_UCS"),
    "tensile_strength": Quantity("Tensile strength", "MPa", (0, 60), "", "RTEN_TENS ROCK_BRAZ"),
    "point_load_index": Quantity("Point load index", "MPa", (0, 40), "is50", "RPLT_PLSI ROCK_PLSI"),
}
# fmt: on

_KPA = {
    "pa": 1e-3, "n/m2": 1e-3, "kpa": 1, "kn/m2": 1, "mpa": 1e3, "mn/m2": 1e3, "n/mm2": 1e3,
    "gpa": 1e6, "gn/m2": 1e6, "bar": 100, "psi": 6.894757, "ksi": 6894.757, "psf": 0.04788026,
    "ksf": 47.88026, "tsf": 95.76052, "kg/cm2": 98.0665, "kgf/cm2": 98.0665, "t/m2": 9.80665,
}  # fmt: skip
_SIZES: dict[str, dict[str, float]] = {
    "kPa": _KPA,
    "MPa": {name: size / 1000 for name, size in _KPA.items()},
    "Mg/m³": {"mg/m3": 1, "g/cm3": 1, "g/cc": 1, "t/m3": 1, "kg/m3": 1e-3, "pcf": 0.01601846},
    "kN/m³": {"kn/m3": 1, "n/m3": 1e-3, "pcf": 0.1570875, "lb/ft3": 0.1570875},
    "m/s": {
        "m/s": 1, "m/sec": 1, "cm/s": 0.01, "cm/sec": 0.01, "mm/s": 1e-3, "m/d": 1 / 86400,
        "m/day": 1 / 86400, "ft/day": 0.3048 / 86400, "ft/s": 0.3048,
    },
}  # fmt: skip
_OTHER_UNITS = {*(name for sizes in _SIZES.values() for name in sizes), "m", "cm", "ppm", "mg/kg"}
_POWERS = str.maketrans("²³", "23")


def unit_size(quantity: Quantity, stated: str) -> float | None:
    """Return how many of a quantity's own unit a stated one is, or None if that is not known."""
    spelling = re.sub(r"[\s^]", "", stated.lower().translate(_POWERS))
    if quantity.unit not in _SIZES:
        if quantity.unit and spelling in _OTHER_UNITS:
            return None
        if quantity.unit == "%" and spelling in ("fraction", "ratio", "decimal"):
            return 100.0
        # What is in the brackets of such a heading is as often a remark as a unit.
        return 57.29577951308232 if spelling == "rad" else 1.0
    return _SIZES[quantity.unit].get(spelling) if spelling else 1.0


def has_several_units(quantity: Quantity) -> bool:
    return quantity.unit in _SIZES


def converted(value: float, size: float) -> float:
    return value if size == 1 else float(f"{value * size:.9g}")


def label_of(name: str) -> str:
    return QUANTITIES[name].label if name in QUANTITIES else name
