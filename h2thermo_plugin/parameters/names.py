"""The names that people give to gases, as data. Letter case, accents, spaces and hyphens do not matter."""

from .schema import HYDROGEN

CO2, METHANE, NITROGEN, AMMONIA = "124-38-9", "74-82-8", "7727-37-9", "7664-41-7"
HELIUM, NEON, ARGON = "7440-59-7", "7440-01-9", "7440-37-1"
# thermo's identifiers, as the spin isomers have no CAS numbers.
NORMAL_HYDROGEN, PARAHYDROGEN, ORTHOHYDROGEN = "2099474000-00-0", "2099490000-00-0", "2099479000-00-0"
EQUILIBRIUM_HYDROGEN = "2099499000-00-0"  # ours, as thermo takes it for normal hydrogen
SPIN_FORMS = (PARAHYDROGEN, ORTHOHYDROGEN, EQUILIBRIUM_HYDROGEN)
HYDROGENS = (HYDROGEN, *SPIN_FORMS)

# A short name, the English name, then others: German, French, and a few Dutch, Spanish and Italian ones.
# These are looked up before thermo's database, to which "C1" is carbon and "Co" is cobalt.
COMMON_GASES = {
    HYDROGEN: "H2, hydrogen, normal hydrogen, Wasserstoff, hydrogène, dihydrogène, waterstof, hidrógeno, idrogeno",
    "74-82-8": "CH4, methane, C1, Methan, methaan, metano",
    "74-84-0": "C2, ethane, C2H6, Ethan, Äthan, Aethan, ethaan, etano",
    "74-98-6": "C3, propane, C3H8, nC3, n-propane, Propan, propaan, propano",
    "106-97-8": "nC4, n-butane, C4, nC4H10, C4H10, butane, butanes, normal butane, norm butane, Butan, n-Butan, "
    "n-butaan, n-butano, butano",
    "75-28-5": "iC4, isobutane, iC4H10, i-butane, isoC4, isoC4H10, 2-methylpropane, i-Butan, Isobutan, "
    "2-Methylpropan, i-butaan, isobutaan, i-butano, isobutano",
    "109-66-0": "nC5, n-pentane, C5, nC5H12, C5H12, pentane, pentanes, normal pentane, norm pentane, Pentan, "
    "n-Pentan, n-pentaan, n-pentano, pentano",
    "78-78-4": "iC5, isopentane, iC5H12, i-pentane, isoC5, isoC5H12, 2-methylbutane, i-Pentan, Isopentan, "
    "2-Methylbutan, i-pentaan, isopentaan, i-pentano, isopentano",
    "463-82-1": "neoC5, neopentane, neoC5H12, 2,2-dimethylpropane, Neopentan, 2,2-Dimethylpropan, neopentaan, "
    "neopentano",
    "110-54-3": "nC6, n-hexane, C6, nC6H14, C6H14, hexane, hexanes, Hexan, n-Hexan, n-hexaan, n-hexano, hexano",
    "142-82-5": "nC7, n-heptane, C7, nC7H16, C7H16, heptane, heptanes, Heptan, n-Heptan",
    "111-65-9": "nC8, n-octane, C8, nC8H18, C8H18, octane, octanes, Octan, n-Octan, Oktan, n-Oktan",
    "111-84-2": "nC9, n-nonane, C9, nC9H20, C9H20, nonane, nonanes, Nonan, n-Nonan",
    "124-18-5": "nC10, n-decane, C10, nC10H22, C10H22, decane, decanes, Decan, n-Decan, Dekan, n-Dekan",
    "7727-37-9": "N2, nitrogen, Stickstoff, azote, diazote, stikstof, nitrógeno, azoto",
    "630-08-0": "CO, carbon monoxide, Kohlenmonoxid, Kohlenstoffmonoxid, Kohlenmonoxyd, monoxyde de carbone, "
    "koolmonoxide, monóxido de carbono",
    "124-38-9": "CO2, carbon dioxide, Kohlendioxid, Kohlenstoffdioxid, Kohlendioxyd, dioxyde de carbone, "
    "gaz carbonique, anhydride carbonique, kooldioxide, koolstofdioxide, dióxido de carbono, anidride carbonica",
    "7732-18-5": "H2O, water, water vapour, water vapor, Wasser, Wasserdampf, eau, vapeur d'eau, agua, acqua",
    "7783-06-4": "H2S, hydrogen sulfide, hydrogen sulphide, Schwefelwasserstoff, sulfure d'hydrogène, "
    "hydrogène sulfuré",
    "7782-44-7": "O2, oxygen, Sauerstoff, oxygène, dioxygène, zuurstof, oxígeno, ossigeno",
    "7440-59-7": "He, helium, helio",
    "7440-37-1": "Ar, argon",
    "7664-41-7": "NH3, ammonia, Ammoniak, ammoniac",
    "74-85-1": "C2H4, ethylene, ethene, Ethylen, Ethen",
}
# Likewise, but the first is the English name. The database takes C2H5OH for an ether, and HD for mustard gas.
OTHER_COMPOUNDS = {
    PARAHYDROGEN: "parahydrogen, para-H2, Parawasserstoff, parahydrogène",
    ORTHOHYDROGEN: "orthohydrogen, ortho-H2, Orthowasserstoff, orthohydrogène",
    EQUILIBRIUM_HYDROGEN: "equilibrium hydrogen, equilibrium H2, e-H2, eq-H2, e-hydrogen, Gleichgewichtswasserstoff",
    "1120-21-4": "n-undecane, undecane, nC11, C11, Undecan",
    "112-40-3": "n-dodecane, dodecane, nC12, C12, Dodecan",
    "115-07-1": "propylene, propene, C3H6, Propylen, Propen",
    "74-86-2": "acetylene, ethyne, C2H2, Acetylen, Ethin",
    "106-98-9": "1-butene, but-1-ene, 1-Buten",
    "115-11-7": "isobutene, isobutylene, i-butene, Isobuten",
    "106-99-0": "1,3-butadiene, butadiene, 1,3-Butadien, Butadien",
    "287-92-3": "cyclopentane, Cyclopentan",
    "110-82-7": "cyclohexane, Cyclohexan",
    "107-83-5": "2-methylpentane, iC6, iC6H14, isohexane, i-hexane, i-Hexan, Isohexan",
    "71-43-2": "benzene, C6H6, Benzol",
    "108-88-3": "toluene, C7H8, Toluol",
    "95-47-6": "o-xylene, xylene, xylenes, Xylol",
    "67-56-1": "methanol, CH3OH, MeOH",
    "64-17-5": "ethanol, C2H5OH, EtOH",
    "107-21-1": "ethylene glycol, monoethylene glycol, MEG",
    "112-27-6": "triethylene glycol, TEG",
    "115-10-6": "dimethyl ether, DME, CH3OCH3",
    "463-58-1": "carbonyl sulfide, carbonyl sulphide, COS, Carbonylsulfid, Kohlenoxidsulfid, oxysulfure de carbone",
    "74-93-1": "methyl mercaptan, methanethiol, CH3SH",
    "75-08-1": "ethyl mercaptan, ethanethiol, C2H5SH",
    "110-01-0": "tetrahydrothiophene, THT, Tetrahydrothiophen",
    "7446-09-5": "sulfur dioxide, sulphur dioxide, SO2, Schwefeldioxid, dioxyde de soufre",
    "10024-97-2": "nitrous oxide, N2O, Lachgas, protoxyde d'azote",
    "7440-01-9": "neon, Ne",
    "7439-90-9": "krypton, Kr",
    "7440-63-3": "xenon, Xe",
    "7782-39-0": "deuterium",
}
# These leave the isomer open, and are taken for the straight chain, or the first.
ANY_ISOMER = (
    "C4H10, C5H12, C6H14, C7H16, C8H18, C9H20, C10H22, butanes, pentanes, hexanes, heptanes, octanes, nonanes, "
    "xylene, xylenes, Xylol"
)

# Never looked up: the database has NG as nitroglycerin, LPG as alanine, RNG as benzene and biogas as methane.
MIXTURES = (
    "NG, LNG, CNG, SNG, RNG, PNG, BOG, LPG, NGL, NGLs, HCNG, HENG, COG, BFG, GN, GNL, GNV, GNC, GPL, GLP, gas, "
    "natural gas, nat gas, liquefied natural gas, compressed natural gas, renewable natural gas, "
    "synthetic natural gas, liquefied petroleum gas, petroleum gas, biogas, biomethane, bio-LNG, syngas, "
    "synthesis gas, town gas, coal gas, coke oven gas, water gas, producer gas, landfill gas, sewage gas, fuel gas, "
    "flue gas, sales gas, shale gas, sour gas, off-gas, tail gas, forming gas, autogas, hythane, H-gas, L-gas, "
    "condensate, gasoline, petrol, naphtha, kerosene, diesel, petroleum, crude oil, petroleum ether, benzine, "
    "Erdgas, Erdgas H, Erdgas L, Biomethan, Flüssiggas, Synthesegas, Stadtgas, Klärgas, Deponiegas, Benzin, "
    "gaz naturel, biogaz, gaz de synthèse, gaz de ville, aardgas, gas natural, NOx, SOx, BTEX, BTX, VOC, THC, NMHC, "
    "exhaust gas, sewer gas, bottled gas, firedamp, nitrox, aqueous ammonia, ammonia water, formalin, formol"
)
# Slips of the pen and names with several meanings, each with what to write instead.
MISLEADING = {
    "H": "H2", "N": "N2", "O": "O2", "C": "C1 or CH4", "C02": "CO2, with the letter O", "02": "O2, with the letter O",
    "pH2": "parahydrogen or H2", "oH2": "orthohydrogen", "protium": "H2",
    "HD": "a full name or a CAS number",
}  # fmt: skip

AIR_NAMES = "air, dry air, Luft, trockene Luft, air sec, lucht, aire"
# Mole fractions of dry air in CIPM-2007 (Picard, Davis, Gläser and Fujii), less its 30 ppm of other gases.
AIR = {"N2": 0.780848, "O2": 0.209390, "Ar": 0.009332, "CO2": 0.000400}

# The fluids of multifluid.toml, which is too slow to read only to recommend it.
MULTIFLUID_CASS = {
    "74-82-8", "7727-37-9", "124-38-9", "74-84-0", "74-98-6", "106-97-8", "75-28-5", "109-66-0", "78-78-4",
    "110-54-3", "142-82-5", "111-65-9", "111-84-2", "124-18-5", "1333-74-0", "7782-44-7", "630-08-0", "7732-18-5",
    "7783-06-4", "7440-59-7", "7440-37-1", "7664-41-7", "463-82-1", NEON, *SPIN_FORMS,
}  # fmt: skip


def without_spin(cas: str | None) -> str:
    """Hydrogen's forms take normal hydrogen's data; a lump has no number."""
    return HYDROGEN if cas in HYDROGENS else cas or ""
