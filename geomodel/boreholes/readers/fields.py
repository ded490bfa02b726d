"""What a column of a table can mean, and the headings that say so."""

import re
from dataclasses import dataclass
from typing import Literal

from geomodel.boreholes.quantities import QUANTITIES


@dataclass(frozen=True, slots=True)
class Field:
    """`spellings` are as `Heading.key` has them, the best first."""

    label: str
    kind: Literal["length", "degrees", "text", "date", "result"]
    spellings: str = ""


EXTRA, HOLE_EXTRA, INTERVAL_EXTRA, IGNORED = "extra", "hole_extra", "interval_extra", "ignore"

# fmt: off
FIELDS = {
    "id": Field(
        "Hole id", "text",
        "holeid boreholeid bhid locaid locationid boringid dhid borehole hole bh boreholeno holeno "
        "bhno boreholenumber holenumber boreholename holename boreholeref bhref boring boringno "
        "bhname bhnumber boreholecode holecode holeref boringnumber boringname drillholeid "
        "drillhole exploratoryhole pointid wellid wellname well id location name bohrung sondage"),
    "x": Field(
        "Easting", "length",
        "x easting eastings east e xcollar collarx xcoord xcoordinate coordx utme utmx utmeasting "
        "boreholelocationx locanate holenate rechtswert ostwert"),
    "y": Field(
        "Northing", "length",
        "y northing northings north n ycollar collary ycoord ycoordinate coordy utmn utmy "
        "utmnorthing boreholelocationy locanatn holenatn hochwert nordwert"),
    "longitude": Field("Longitude", "degrees", "longitude lon long lng localon"),
    "latitude": Field("Latitude", "degrees", "latitude lat localat"),
    "z": Field(
        "Ground level", "length",
        "z groundlevel gl groundelevation groundsurfaceelevation surfaceelevation elevation elev "
        "level rl reducedlevel zcollar collarz collarlevel collarrl collarelevation surfacelevel "
        "altitude locagl holegl maaiveld gok"),
    "crs": Field("Coordinate system", "text", "crs epsg coordinatesystem"),
    "depth": Field(
        "Final depth", "length",
        "finaldepth totaldepth holedepth boreholedepth maxdepth enddepth eoh td locafdep holefdep "
        "depth depthrange depthinterval length"),
    "inclination": Field("Inclination from level", "degrees", "inclination dip incl plunge"),
    "zenith": Field(
        "Inclination from vertical", "degrees",
        "zenith inclinationfromvertical anglefromvertical dipfromvertical inclfromvertical"),
    "azimuth": Field("Azimuth", "degrees", "azimuth az azi azm bearing orientation"),
    "project": Field("Project", "text", "project projectname projectid"),
    "client": Field("Client", "text", "client"),
    "contractor": Field("Contractor", "text", "contractor company companyname driller"),
    "logged_by": Field("Logged by", "text", "loggedby logger"),
    "start_date": Field("Start date", "date", "startdate datestarted drilldate boreholedate date"),
    "end_date": Field("End date", "date", "enddate datecompleted completiondate datefinished"),
    "seismic_zone": Field("Seismic zone", "text", "seismiczone"),
    "method": Field("Method", "text", "method drillingmethod holetype locatype"),
    "diameter": Field("Diameter", "length", "diameter holediameter boreholediameter dia"),
    "remarks": Field("Remarks on the hole", "text", "holeremarks"),
    "top": Field(
        "Top", "length",
        "top from depthfrom fromdepth topdepth depthtop depthtotop topoflayer layertop geoltop "
        "startdepth upperdepth von van"),
    "base": Field(
        "Base", "length",
        "base to depthto todepth basedepth depthbase depthtobase bottom bottomdepth depthbottom "
        "depthtobottom layerbottom layerbase geolbase lowerdepth bis tot"),
    "thickness": Field("Thickness", "length", "thickness layerthickness"),
    "top_level": Field(
        "Level of the top", "length",
        "toplevel topelevation toprl elevationtop elevationfrom leveltop levelfrom"),
    "base_level": Field(
        "Level of the base", "length",
        "baselevel baseelevation bottomlevel bottomelevation baserl elevationbottom "
        "elevationbase elevationto levelbase levelbottom levelto"),
    "at": Field(
        "Depth of a test or a station", "length",
        "at md measureddepth distance testdepth sampledepth surveydepth sptdepth"),
    "unit": Field(
        "Unit", "text",
        "unit unitcode geolgeol geologycode geologicalunit geology stratum stratumcode strata "
        "formation soiltype rocktype material soil layer code"),
    "description": Field(
        "Description", "text",
        "description desc geoldesc soildescription stratumdescription materialdescription "
        "geologicaldescription featuredescription"),
    "legend": Field("Legend code", "text", "legend legendcode geolleg"),
    "uscs": Field("USCS class", "text", "uscs uscsclass uscssymbol ucsc"),
    "age": Field("Age", "text", "age geologicalage"),
    "lithology": Field("Lithology", "text", "lithology litho lith"),
    "state": Field("State", "text", "state consistency"),
    "water_strike": Field("Depth of a water strike", "length", "waterstrike waterstrikedepth"),
    "water_depth": Field(
        "Depth to water", "length",
        "waterdepth depthtowater groundwaterdepth waterlevel groundwaterlevel watertable "
        "groundwater gwl gwt swl"),
    "water_level": Field("Level of water", "length", "waterelevation groundwaterelevation waterrl"),
    "water_date": Field("Date of water", "date", "waterdate"),
    "water_note": Field("Note on water", "text", "waternote"),
    "sample": Field("Sample", "text", "sample sampleref samplereference sampleid sampleno"),
    "sample_type": Field("Type of sample", "text", "sampletype"),
    "sample_description": Field("Description of a sample", "text", "sampledescription"),
    "property": Field("Name of a property", "text", "property parameter"),
    "value": Field("Value of that property", "result", "value result"),
    "value_unit": Field("Unit of that property", "text", "valueunit units"),
    "value_text": Field("That value as reported", "text", "reported"),
    "refusal": Field("Whether it is a refusal", "text", "refusal"),
    **{
        name: Field(
            quantity.label, "result",
            " ".join([*(re.sub(r"[\W_]", "", n.lower()) for n in (name, quantity.label)),
                      quantity.spellings]))
        for name, quantity in QUANTITIES.items()
    },
    EXTRA: Field("Extra property", "text"),
    HOLE_EXTRA: Field("Extra text of the hole", "text"),
    INTERVAL_EXTRA: Field("Extra text of the interval", "text"),
    IGNORED: Field("Leave out", "text"),
}
# fmt: on

REPEATABLE = {EXTRA, HOLE_EXTRA, INTERVAL_EXTRA, IGNORED}
SPANS = {"top", "base", "top_level", "base_level", "thickness"}
OF_INTERVALS = {"unit", "description", "legend", "uscs", "age", "lithology", "state"}
OF_SAMPLES = {"sample", "sample_type", "sample_description"}
RESULTS = {*QUANTITIES, "value"}
