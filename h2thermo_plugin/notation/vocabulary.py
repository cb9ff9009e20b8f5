"""The words of headings and cells, as data: in lower case and without accents. A star stands for any ending.

The names of gases are in parameters/names.py, and the spellings of units in notation/units.py.
"""

import re


class Words:
    """A set of words, some of which are stems."""

    def __init__(self, words: str) -> None:
        self._whole = {word for word in words.split() if not word.endswith("*")}
        self._stems = tuple(word[:-1] for word in words.split() if word.endswith("*"))

    def __contains__(self, word: str) -> bool:
        return word in self._whole or word.startswith(self._stems)

    def among(self, words: tuple[str, ...]) -> list[str]:
        return [word for word in words if word in self]


# --- Temperature and pressure

STATE_NAMES = {
    "T": Words("t temp tmp temperature temperatures temperatur temperatura temperatuur θ theta"),
    "P": Words(
        "p pres press pressure pressures overpressure surpression druck uberdruck ueberdruck "
        "pression pressions presion pressione pressao druk"
    ),
}
# Compounds are cut at these: Betriebsdruck, Druckdifferenz, gastemp.
STATE_STEMS = re.compile(r"(temperatuu?r(?:es?|a)?|temp\b|(?:over)?pressures?|(?:ue?ber|unter)?druck)")
INSTRUMENT_TAGS = {"T": Words("tt ti te tit tic tir tr tc"), "P": Words("pt pi pit pic pir pr")}
GAUGE_WORDS = Words(
    "gauge gage overpressure surpression uberdr* ueberdr* relativ* relatif rel excess effective manometri*"
)
ABSOLUTE_WORDS = Words("abs absolut* absolu absolue")
GAUGE_LETTERS, ABSOLUTE_LETTERS = Words("g u ue e eff"), Words("a")  # only straight after the symbol, as in P_g
GAUGE_ENDINGS = (("druck", "u"), ("druck", "ue"), ("pressure", "ga"))  # as in Druck (Ü)
# These say that a column is of the gas itself...
PROCESS = Words(
    "gas gaz line ligne flowing flow f process prozess* operating op betrieb* service static stat statique fluid "
    "medium pipe pipeline leitung* stream actual ist measured meas"
)
# ...these only where it was measured...
PLACES = Words("in inlet out outlet ein aus up upstream down downstream suction suc discharge dis meter feed product")
# ...and these nothing.
NEUTRAL = Words("of the de du la d value wert valeur pv avg average mean mittel* moyenne")
# A name with any other word is asked about, unless it also says what holds the gas...
HOLDERS = Words(
    "tank* vessel* cylinder* bottle* tube* tubing casing well* bottomhole downhole bh wh reservoir cavern* storage "
    "buffer bank cascade receiver accumulator separator sep scrubber drum reactor cell chamber autoclave system "
    "header manifold main mains grid network station stn site plant skid train run loop node point stage interstage "
    "compressor comp cooler aftercooler dryer filter regulator valve orifice nozzle dispenser hose trailer vehicle "
    "electroly* anode cathode mixer mix mixed mixture blend* fuel supply delivery export import entry exit injection "
    "withdrawal send sendout sales source intake fill* sampl* flw flowline riser bulk liquid ng lng cng biogas syngas "
    "working offtake arrival terminal permeate retentate flash bed absorber adsorber stripper contactor sphere stack "
    "formation aquifer pore dewar container spool ring branch lateral gate citygate customer burner turbine pump "
    "expander exchanger reformer shift psa membrane recycle hp mp lp hd nd inner internal inside interior state unit "
    "eingang* ausgang* eintritt* austritt* einlass* auslass* vor nach hinter hinten saug* end netz* rohr* speicher* "
    "behalter* kessel* flasche* kaverne* anlage* zahler* mess* probe* arbeit* erdgas* verdichter* "
    "entree sortie amont aval aspiration refoulement reseau conduite canalisation bouteille stockage poste fluide "
    "echantillon prelevement livraison entrada salida linea ingresso uscita"
)
# ...or the word only says which reading it is.
READINGS = Words(
    "reading* val raw current live instant* inst smp hourly daily hour day mean median ave av moy mw ist istwert "
    "mittl* aktuell* mesure* recorded logged observed obs exp expt experiment* calc calculated corrected initial "
    "final start total tot equilibrium eq input data at on en im am der des ga wet sec trocken tr feucht "
    "sim simulated model float double real analog received unless otherwise stated noted"
)
# After the quantity these measure it, but "sensor temperature" may be the instrument's own.
INSTRUMENTS = Words("sensor* transmitter transducer indicator fuhler aufnehmer capteur transmetteur")
AVERAGES = Words("avg mean")  # as in Tavg
# A temperature or pressure with one of these is not the gas's.
NOT_PROCESS = Words(
    # The surroundings
    "amb ambient ambiant* ambiente umgebung* umg aussen* outdoor outside external ext exterieur* room raum* air luft "
    "weather wetter* meteo atm atmo* baro* soil ground boden* sea seawater "
    # Differences and rates
    "diff* wirk delta δ dp dt pdt pdi pdit pdic tdt tdi dpt drop loss verlust abfall rise perte ecart offset gradient "
    "rate "
    "change ramp ratio approach superheat subcool* "
    # Reference conditions
    "base basis bezug* ref referen* norm normal normale standard std contract combustion verbrennung* calib* kalib* "
    # Limits and settings
    "design auslegung* max maxim* min minim* maop mop mawp limit grenz* alarm trip set setpoint sp soll* consigne "
    "target nominal nenn* rated burst relief "
    # Other things' temperatures and pressures
    "oil ol oel huile lube bearing lager* motor winding cabinet enclosure housing case gehause* oven ofen* column "
    "detector carrier board cpu electronic* wall wand* skin surface water wasser* eau coolant cooling kuhl* jacket "
    "hydraulic seal flame bulb partial* partielle vacuum vakuum unterdruck "
    # Errors
    "uncert* unc unsicherheit incertitude sigma σ sd stdev stddev err error dev deviation tolerance status quality"
)
# Nor with one of these, unless it also says "gas" or "outlet": a heater's, but not that at the heater's outlet.
OTHER_THINGS = Words(
    "env envir* indoor innen lab labor* shelter panel erdreich sol qnh heater bath injector tcd fid analyser analyzer "
    "battery metal glycol vorlauf rucklauf actuator correction korrektur range span rating "
    "accuracy dynamic hh ll ansprech pruf tarage steam"
)
DIFFERENCE = re.compile(r"([tp])[ _]?(?:\d|in|out) ?[-−–] ?\1[ _]?(?:\d|in|out)")  # P1-P2
UNIT_TITLES = Words("unit units uom eu engunits einheit unite")  # of a column that holds another's unit
TIME_TITLES = Words("time timestamp datetime zeit zeitstempel date datum horodatage")
FLAG_TITLES = Words("quality qual status flag flags validity qualitat gute qualite statut")
FLAG_SOURCES = Words("data value row record signal opc tag code gc pgc analyser analyzer analysis")  # of a whole row
BAD_FLAGS = Words("bad* invalid* fault* fail* error ungultig schlecht gestort storung fehler* mauvais* defaut")
# Not the gas's either, unless the file is one of phase equilibria.
PHASE_BOUNDARIES = Words(
    "dew* tau* rosee frost hcdp wdp bubble boiling siede* sat saturation vapor vapour dampf crit* krit* pseudo* "
    "cricond* hydrate freezing"
)
# In a label over several columns, these mark them only beside such as "conditions": not in "Normal operation".
EVERYDAY = Words("normal normale norm standard std ref referen* base basis contract design target status quality case")
CONDITIONS = Words("condition* bedingung* zustand state etat values data daten")
NOT_PROCESS_LETTERS = Words("d b n u s 0")  # only beside the bare symbol: dP, Tb, Pn, u(T), T0
ATMOSPHERIC = Words("atm atmo* baro* amb ambient ambiant* umgebung* luft")

# --- Other measured quantities, for fits: the kinds of unit that each can have, and its names

MEASURED = {
    "rho": (("mass density", "molar density"), Words("rho rhomass ρ density dichte massevolumique")),
    "mu": (("viscosity",), Words("mu μ eta η viscosity dynamicviscosity viskositat viscosite")),
    "k": (("conductivity",), Words("k lambda λ conductivity thermalconductivity warmeleitfahigkeit")),
    "x": (("fraction",), Words("xh2 x x1")),
    "y": (("fraction",), Words("yh2 y y1")),
    "system": ((), Words("system")),
    "source": ((), Words("source sourcekey")),
}

# --- The composition

ALKANES = {"ethan": 2, "propan": 3, "butan": 4, "pentan": 5, "hexan": 6, "heptan": 7, "octan": 8, "oktan": 8,
           "nonan": 9, "decan": 10, "dekan": 10, "undecan": 11, "dodecan": 12}  # fmt: skip
AND_HEAVIER = r"\+(?!\s*[a-z]+\d)|plus|p\b|(?:and|&|und|et|u\.)\s*(?:heavier|higher|above|hoher\w*|plus|superieurs)"
AMOUNT_STEMS = re.compile("(?<=[a-z0-9]{2})(?=(?:anteil|gehalt|konzentration)$)")  # as in Methangehalt
# Beside a gas's name, these change nothing.
AMOUNT_WORDS = Words(
    "x y z n content contents conc concentration concentrations konzentration gehalt anteil teneur titre amount "
    "fraction frac composition comp zusammensetzung purity reinheit purete gas gaz gc pgc analyser analyzer "
    "analysis analyse of the en de du d value wert valeur pv avg average mean measured dry normalised normalized norm "
    "normiert blend basis wet db wb trocken feucht sec humide"
)
DRY_WORDS, WET_WORDS = Words("dry db trocken tr sec seche"), Words("wet wb feucht humide")
VACUUM_WORDS = Words("vacuum vac vakuum unterdruck depression vide")
FLOW_WORDS = Words("flow flows flowrate* rate rates durchfluss* massenstrom volumenstrom stoffstrom menge debit")
# Beside those and the words for amounts, all that a simulator's title of a list of components has.
SECTION_WORDS = Words("master component components comp compound compounds fluid total overall mixture percents")
PLAIN_TITLES = Words(
    "name item parameter property object description phase vapor vapour substream from to report log export table"
)
PHASE_WORDS = Words("vapor vapour liquid aqueous solid")
# A historian's columns, where each row is one reading. A title is the first of these that it fits.
READING_COLUMNS = {
    "unit": UNIT_TITLES,
    "flag": FLAG_TITLES,
    "description": Words("description descriptor desc beschreibung"),
    "time": TIME_TITLES,
    "value": Words("value val wert messwert valeur reading pv"),
    "tag": Words("tag tags tagname point name item variable signal attribute messstelle parameter"),
}
INERTS = ("N2", "CO2", "O2", "Ar", "He")  # what a column of inerts may be the sum of
OTHER_MEANINGS = ("Co", "co", "he", "HE", "ar", "AR", "ne", "NE", "cos", "eau", "Air", "air", "AIR")  # as bare headings
MOLE_WORDS = Words("mol mole moles molar molaire* stoffmengen* molanteil* molenbruch vol volume volumen* volumique*")
MASS_WORDS = Words("w wt weight mass masse massen* massique* gew gewicht* poids ponderal* massa masa peso ω ξ")
SCALES = re.compile(r"%|pct|p[er]{2}cent(?:age)?|pro[cz]ent|pourcent(?:age)?|pp[mb]|frac(?:tions?)?")
MASS_RATIO = re.compile(r"(?<![\w/])(?:[kmuμn]?g|lbs?|oz|t)/\d* ?(?:[km]?g|lbs?|oz|t)\b")
# By mass in Europe, and by mole in America.
UNCLEAR_PERCENT = re.compile(r"(?<![\w/])m[ ._(\[-]*%|%[ ._-]*m(?![\w/])", re.IGNORECASE)
LIQUID_WORDS = Words("liq liquid lv")  # by liquid volume, which is not by mole
TOTALS = Words("sum total totals totale summe gesamt* somme unnormal* subtotal σ")
CHEMICAL_ENDINGS = "ane|ene|yne|anol|enol|glycol|thiol|ox[iy]de?|sulfide?|sulphide|ylen|dien|ether|amine"
# Several substances in one column.
GROUPS = Words(
    "inert* other others rest remainder balance bal unknown* unidentified heavies heavy heavier impurit* hydrocarbon* "
    "hc kw kohlenwasserstoff* sonstig* andere ubrige unbekannt* autre* inconnu* hydrocarbure* olefin* aromat* "
    "mercaptan* sulfur sulphur schwefel* soufre odorant moisture"
)
# A column with one of these is no part of the composition, whatever else it names.
NOT_AMOUNTS = Words(
    "time zeit* date datum heure hour hours day year month timestamp id no nr number numero index idx row run sample "
    "probe echantillon stream station site tag count flow* durchfluss* debit rate speed drehzahl level niveau valve "
    "ventil* vanne opening open position output load efficiency wirkungsgrad rendement yield recovery conversion "
    "humidity rh feuchte humidite lel uel ueg power energy leistung heating calorific hhv lhv gcv ncv cv btu "
    "brennwert heizwert pcs pci wobbe density dichte densite gravity sg mw compressibility viscosity gpm dew* tau* "
    "rosee area flache height retention rt response rf factor uncert* unc unsicherheit incertitude sigma sd stdev "
    "rsd error dev deviation tolerance limit lod loq mdl spec min max alarm setpoint sp soll* target consigne status "
    "quality intensity availability price cost emission* production consumption xs ys phis "
    "h hr kg kw kwh mwh mj slpm sccm"
)
SYMBOLS = Words(
    "z zb zf vf fpv k mu rho cp t p q rd wi mn hs hi ho hu cf sos vos"
)  # of other quantities, when they are the whole name
ISOMERS = Words("i iso n normal neo")
OWNERS = Words("sample probe echantillon stream station site run")  # of those, the ones that may own an analysis
SAMPLE_TITLES = Words(
    "sample probe echantillon stream station site run no nr number id day month year h"
)  # or name one
# Beside a sample's column, these are never another, even if they sum to 100.
NO_SAMPLES = Words(
    "uncert* unsicherheit incertitude lod loq area flache aire height hohe response energy btu min max spec limit"
)
# Beside a column of what was found, one of what was ordered is no sample; nor is the same analysis scaled to 100 %.
RESULTS = Words(
    "certified certifie* zertifiziert* measured gemessen* mesure* actual ist istwert found analysed analyzed result "
    "ergebnis messwert resultat reported"
)
WISHES = Words("request* order* nominal* target* soll* required specified typical bestellt* demande* consigne")
SCALED = Words("norm normalised normalized normalise* normiert*")
# Gravimetric values are by mass in a unit, but on a certificate they may be mole fractions found by weighing.
UNCLEAR_BASES = Words("gravimetri* grav")
BASIS_TITLES = Words("basis")
# A note with one of these is about the whole composition.
ABOUT_COMPOSITION = Words(
    "composition* zusammensetzung gaszusammensetzung analys* gasanalyse component* komponente* composant* "
    "concentration* konzentration* values werte valeurs results ergebnisse resultats basis base unit units einheit* "
    "unite* angaben all"
)
ABOUT_PRESSURES = Words("note notes hinweis alle sind als toutes les sont readings reported expressed recorded")
BASIS_MARKS = Words(
    "by basis base par nach composition* share* zusammensetzung"
)  # beside one of these, "mass" is a basis...
BY_ITSELF = Words("massique* ponderal* massenanteil* gewichtsanteil* molaires stoffmengenanteil*")  # ...as these are
LINKS = Words(
    "share shares in by as on are is given en par nach percent pct prozent fraction fractions frac anteil anteile"
)

# --- Cells

BELOW_DETECTION = re.compile(
    r"[-–—−]+|n\.?\s?[dn]\.?|n/d|b\.?d\.?l?\.?|bql|bloq|nil|tr\.?|traces?|spuren|lo[dq]|not? detect\w*|undetected"
    r"|below (?:detection(?: limit)?|lo[dq]|m?dl)|nicht nach(?:weisbar|gewiesen)|non detecte"
    r"|[<≤]\s*(?:lo[dqr]|m?dl|rl|l\.?[dq]\.?|nw?g|bg)|n\.?d\.? ?\([<≤]? ?[\d.,]+\)"
)
# The first cell of a row that holds no state. "Total" may name a stream, and a mean is a state.
STATISTICS = re.compile(
    r"sum|summe|count|anzahl|variance|varianz|%? ?rsd|st(?:d|andard)?\.? ?dev\w*|standardabweichung|ecart.type"
    r"|(?:(?:low|lower|high|upper|alarm) )?limits?|grenzwerte?"
)
BALANCE = Words("balance bal bal. rest remainder reste")
