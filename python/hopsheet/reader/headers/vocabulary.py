"""Synonyms for the core columns, written without an end or a unit.

They add to each column's own name and aliases, in any schema that has the column. `words.py`
has already made one word of "mast" and "tower", or of "Freq" and "频率".
A phrase may begin with `FLAG_PREFIXES`.
"""

from enum import Flag, auto

from ..values.words import words_of


class HeaderFlag(Flag):
    """Properties of a phrase, or of the header that contains it."""

    NONE = 0
    #: It gives way to any other column of the same meaning.
    WEAK = auto()
    #: It counts only beside a unit.
    NEEDS_UNIT = auto()
    #: It is one part of a sum; of clutter, the tallest part counts.
    ADDS = auto()
    #: It may be an antenna's height above sea level.
    ABOVE_SEA = auto()
    #: Each cell holds both coordinates.
    POSITION = auto()
    #: It is a column's exact name.
    EXACT = auto()
    #: It names a hemisphere.
    HEMISPHERE = auto()
    #: The user's `meanings` gave it.
    MEANT = auto()
    #: It names one end and means the other, as what A receives is what B sends.
    OTHER_END = auto()
    #: Only "Rx" named its end.
    BY_RX = auto()
    #: Its objection refuses the table, unless another column gives the input.
    REFUSED = auto()


FLAG_PREFIXES = {
    "?": HeaderFlag.WEAK,
    "!": HeaderFlag.NEEDS_UNIT,
    "+": HeaderFlag.ADDS,
    "^": HeaderFlag.ABOVE_SEA,
}

_GROUND = "ground,ground height,ground elevation,ground level,ground altitude,elevation,altitude"
_HEIGHT = (
    "height,antenna height,mounting height,antenna mounting height,acl,antenna cl,rad center,"
    "centerline,antenna centerline,centerline height,antenna centerline height,"
    "centreline,antenna centreline,centreline height,antenna centreline height"
)


def _or_with(word: str, phrases: str) -> str:
    return ",".join(f"{phrase},{phrase} {word}" for phrase in phrases.split(","))


#: By the column's name less its end and its unit.
PHRASES = {
    "name": "hop name,?hop,?id,?hop id,?cml id,?hop ref,?hop no,?hop number,?label,?circuit,"
    "?site name,?site",
    "site": "site name,name,?site id,?id,?site code,?code,?call sign,?callsign,?town,"
    "?site number,?location name,?node,?node name,?node id",
    "distance": "length,hop length,hop distance,total length,?span,?range,!d",
    "height": f"{_or_with('agl', _HEIGHT)},agl,antenna agl,?tower height,?tower,?tower height agl,"
    "!h,!cl,hagl,antenna h,antenna h agl,h agl",
    "ground": f"{_or_with('amsl', _GROUND)},amsl,"
    "?^h amsl,ground h,?^height amsl,altitude height,site height amsl",
    "antenna_amsl": "antenna height amsl,antenna h amsl,antenna altitude,antenna altitude amsl,"
    "antenna elevation amsl,centerline amsl,centreline amsl,antenna centerline amsl,acl amsl,"
    "mounting height amsl,antenna mounting height amsl",
    "easting": "utm easting,utm east,utm e,east coordinates,?east,?e,utm x,"
    "utm east coordinates,utm x coordinates,os easting",
    "northing": "utm northing,utm north,utm n,north coordinates,?north,?n,utm y,"
    "utm north coordinates,utm y coordinates,os northing",
    "x": "x coordinates,x pos,x position,point x",
    "y": "y coordinates,y pos,y position,point y",
    "utm_zone": "?zone,zone number,grid zone,?utm,?utm coordinates",
    "crs": "epsg,epsg code,srid,srs,?coordinates system,?projection,?datum,?grid",
    "frequency": "center frequency,centre frequency,carrier frequency,channel frequency,"
    "operating frequency,!f,?band,?frequency band",
    "polarization": "antenna polarization,polarization direction,xpic polarization,"
    "xpic polarization direction,polarization type",
    "tx_power": "power,output power,tx output power,tx output,tx level,ptx,!pt,!tx",
    "eirp": "power eirp,e i r p",
    "threshold": _or_with("rx", "threshold,threshold level,threshold power")
    + ",rsl threshold,?threshold 10-3,?threshold ber 10-3,?threshold 1e-3,?threshold ber 1e-3,"
    "threshold 6,rx threshold 6,threshold ber 6,?threshold 3,?rx threshold 3,?threshold ber 3,"
    "?rx threshold 10-3,?rx threshold ber 10-3,?rx threshold 1e-3,?rx threshold ber 1e-3,"
    "?rsl threshold 10-3,rsl threshold 6,?rsl threshold 3",
    "gain": "antenna gain,!g,!antenna",
    "diameter": "antenna diameter,antenna size,?dish",
    "efficiency": "antenna efficiency,aperture efficiency",
    "loss": "fixed loss,feeder and branching loss,+feeder loss,+line loss,+transmission line loss,"
    "+branching loss,+circ branching loss,+circulator loss,+connector loss,+filter loss,"
    "+coupler loss,+switch loss,+jumper loss,+attenuator,+attenuator loss,"
    "+combiner loss,+hybrid loss,+splitter loss,+duplexer loss,+diplexer loss,+insertion loss,"
    "+pad loss,+!pad,+!splitter,+!coupler,+!feeder,+!branching,"
    "+radome loss,+other loss,total feeder loss",
    "modulation": "modulation type,modulation scheme,modulation format,modulation mode",
    "atpc": "?atpc loss,?atpc attenuation",
    "bandwidth": "?channel spacing,?channel size",
    "other_loss": "+field margin,+radome loss,+foliage loss,+vegetation loss",
    "feeder_length": "line length,transmission line length",
    "feeder_loss": "line unit loss,feeder unit loss,!line loss",
    "clutter": "+clutter height,clutter allowance,+tree height,+tree,+vegetation height,"
    "?+vegetation,+canopy height,+forest height,+ground cover height,+ground cover",
    "obstacle_km": "obstacle distance,obstacle position,obstacle at,distance to obstacle,"
    "obstacle distance from a,obstacle from a",
    "obstacle_m": _or_with(
        "amsl", "obstacle top,obstacle elevation,obstacle altitude,obstacle height"
    )
    + ",obstacle amsl",
    "k": "k factor,earth radius factor,effective earth radius factor,k median",
    "k_min": "k factor min,kmin,k low",
    "required_ratio": "required clearance ratio,clearance criterion",
    "target": "availability target,required availability,min availability",
    "rain_rate": "!rain,rain intensity,rain rate 0.01 %,r0.01,r001",
    "temperature": "air temperature",
    "pressure": "air pressure,atmospheric pressure",
    "vapour": "water vapour,vapour density,water vapour density",
    "radio_model": "radio,?radio type,radio name,radio equipment,equipment,?equipment type,"
    "equipment model,equipment name,radio family,radio series,radio product,?model,?model name,"
    "?product,?product name,?product family,?platform,?odu,?odu type,?odu model,?ne type,?device,"
    "?device type,?device model,?transceiver,?hardware",
    "max_height": "max antenna height,max tower height,max mast,max tower,height limit",
    "min_height": "min antenna height,min tower height",
    # Results: to be asked for, and never to be mistaken for inputs.
    "azimuth": "true azimuth,antenna azimuth",
    "tilt": "vertical angle,elevation angle,antenna tilt,!elevation,!antenna elevation",
    "free_space_loss": "fsl,fspl,free space path loss",
    "path_loss": "total path loss",
    "gas_loss": "atmospheric absorption loss,atmospheric loss,absorption loss",
    "rx_level": "rsl,rx power,rx signal,rx signal level,prx",
    "fade_margin": "thermal fade margin,flat fade margin,margin",
    "availability": "annual availability",
}

#: Columns that hold a latitude and a longitude in each cell.
POSITIONS = "lat lon,coordinates,position,location,coordinates lat lon"

_ABOVE_SEA = "it is above sea level, where a height is above ground"
#: Headers that must not be read as the input that they resemble: that input, and why not.
MISLEADING = {
    "tower height amsl": ("height", _ABOVE_SEA),
    "antenna elevation": ("height", "it may be above sea level, where a height is above ground"),
    "site height": ("height", "it may be the ground's or the antenna's"),
    "obstacle height agl": ("obstacle_m", "an obstacle's top is given above sea level"),
    "availability": ("target", "it names a result; the objective is target_pct"),
    "sla": ("target", "the objective is target_pct"),
    "outage target": ("target", "the objective is target_pct, an availability"),
    "unavailability target": ("target", "the objective is target_pct, an availability"),
    "required clearance": ("required_ratio", "the criterion is required_ratio"),
    "fresnel clearance": ("required_ratio", "the criterion is required_ratio"),
    "erp": ("eirp", "ERP is 2.15 dB less than EIRP"),
}

_NO_MARGIN = "a hop is judged by target_pct, and not by its margin"
#: Headers with all these words could fail a hop, but no input holds them: the advice to give.
UNSUPPORTED = {
    "required margin": _NO_MARGIN,
    "min margin": _NO_MARGIN,
    "target margin": _NO_MARGIN,
    "safety margin": "add it to other_loss_db",
    "interference margin": "add it to other_loss_db",
    "tree growth": "add it to clutter_m",
}

#: The note for a header that is read but could mean something else.
CAVEATS = {
    "obstacle height": "is taken as the obstacle's top above sea level",
}

#: Inputs of no end that may still be headed as A's: "EIRP S1".
TRANSMITTER_INPUTS = frozenset({"eirp", "polarization", "feeder_loss", "radio_model"})
#: Inputs that only name things.
LABELS = frozenset({"name", "site"})
#: Inputs that no two ends share.
PER_SITE = frozenset(
    {"site", "lat", "lon", "ground", "easting", "northing", "x", "y", "antenna_amsl"}
)
#: Words that do not change the meaning of a header.
FILLER_WORDS = frozenset(words_of("site hop end at tr design main nominal value radio sid")) | {
    "dish"
}
#: Words of a column that only records what somebody else found.
RECORD_WORDS = frozenset(
    words_of("filed peer derived measured calculated computed old previous net")
)
#: Words that put a column of bare numbers in dB.
LOSS_WORDS = frozenset(
    words_of(
        "loss attenuation attenuator radome combiner coupler hybrid splitter duplexer diplexer "
        "circulator branching pad padding degradation penalty backoff"
    )
)
#: A column in dB with all the words of one of these cannot make a hop worse than it is planned:
#: it is a result, or a property that no budget uses.
HARMLESS_DB = [
    "price",
    "cost",
    "count",
    "qty",
    "quantity",
    "type",
    "model",
    "id",
    "name",
    "code",
    "serial",
    "height",
    "front back",
    "f b",
    "fb",
    "fbr",
    "ftb",
    "return loss",
    "vswr",
    "isolation",
    "ipi",
    "sidelobe",
    "side lobe",
    "discrimination",
    "xpd",
    "xpi",
    "atpc",
    "range",
    "tolerance",
    "step",
    "system gain",
    "system value",
    "improvement",
    "mse",
    "snr",
    "sinr",
    "cnr",
    "cinr",
    "s n",
    "c n",
    "c i",
    "t i",
    "eb",
    "rsl",
    "rssi",
    "rx level",
    "rx signal",
    "result",
    "predicted",
    "expected",
    "fade margin",
    "fading margin",
    "flat margin",
    "thermal margin",
    "hop margin",
    "rain margin",
    "ffm",
    "efm",
    "cfm",
    "fade depth",
    "fsl",
    "fspl",
    "free space",
    "hop loss",
    "propagation loss",
    "basic loss",
    "rain attenuation",
    "rain loss",
    "rain fade",
    "absorption",
    "atmospheric",
    "gas",
    "gases",
    "gaseous",
    "oxygen",
    "vapour",
]
#: Heads an empty column between a planner's own columns and the results.
MARKER = "results"
