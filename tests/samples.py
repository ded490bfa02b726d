"""Small input files whose right answers are known. The IFC is written as plain text."""

import io
from pathlib import Path

EASTING, NORTHING = 400_000, 300_000
BEAM_ID, SLAB_ID = "1beam00000000000000001", "1slab00000000000000001"

# Level ground at 50 m over a square of 100 m: 2 m of clay, 3 m of sand, then rock.
FLAT_SITE = "id,x,y,z,top,base,unit,description\n" + "".join(
    f"BH{number},{EASTING + dx},{NORTHING + dy},50,{top},{base},{unit},{unit.title()}\n"
    for number, (dx, dy) in enumerate([(0, 0), (100, 0), (100, 100), (0, 100), (50, 50)], start=1)
    for top, base, unit in [(0, 2, "CLAY"), (2, 5, "SAND"), (5, 9, "ROCK")]
)

READINGS = """time,Strain [um/m],Temp [°C]
2026-03-14 08:00:00,10.5,4
2026-03-14 08:00:01,11.5,
2026-03-14 08:00:02,-3,4.25
"""


def write(folder: Path, name: str, content: str | bytes) -> Path:
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def geotiff(folder, levels, corner=(EASTING - 50, NORTHING + 150), cell=100, **more):
    """`corner` is the north-western one. The default covers the flat site with 2 by 2 cells."""
    import rasterio

    transform = rasterio.Affine(cell, 0, corner[0], 0, -cell, corner[1])
    shape = {"height": levels.shape[0], "width": levels.shape[1], "count": 1, "dtype": levels.dtype}
    options = {"crs": "EPSG:27700", "transform": transform, **shape, **more}
    with rasterio.open(folder / "dem.tif", "w", "GTiff", **options) as raster:
        raster.write(levels, 1)
    return folder / "dem.tif"


def map_conversion(
    east=EASTING, north=NORTHING, level=50, axis="1.,0.", crs="EPSG:27700", scale="$"
):
    return (
        f"#90=IFCPROJECTEDCRS('{crs}',$,$,$,$,$,#91);#91=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);"
        f"#92=IFCMAPCONVERSION(#5,#90,{east:f},{north:f},{level:f},{axis},{scale});"
    )


def ifc(schema="IFC4", extra="", site="$,$,$", millimetres=False, true_north="$", name="Beam 1"):
    """A red beam of 10 by 1 by 2 m from the origin, and a slab of 4 by 4 by 0.5 m at x = 20."""
    k = 1000.0 if millimetres else 1.0
    last = "" if schema == "IFC2X3" else ",$"
    return f"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCSIUNIT(*,.LENGTHUNIT.,{".MILLI." if millimetres else "$"},.METRE.);
#4=IFCUNITASSIGNMENT((#3));
#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,{true_north});
#6=IFCPROJECT('0project00000000000001',$,'Project',$,$,$,$,(#5),#4);
#7=IFCLOCALPLACEMENT($,#2);
#8=IFCSITE('0site00000000000000001',$,'Site',$,$,#7,$,$,.ELEMENT.,{site},$,$);
#9=IFCRELAGGREGATES('0rel000000000000000001',$,$,$,#6,(#8));
#10=IFCDIRECTION((0.,0.,1.));
#20=IFCCARTESIANPOINT(({5 * k},{0.5 * k}));
#21=IFCAXIS2PLACEMENT2D(#20,$);
#22=IFCRECTANGLEPROFILEDEF(.AREA.,$,#21,{10 * k},{k});
#23=IFCEXTRUDEDAREASOLID(#22,#2,#10,{2 * k});
#24=IFCSHAPEREPRESENTATION(#5,'Body','SweptSolid',(#23));
#25=IFCPRODUCTDEFINITIONSHAPE($,$,(#24));
#26=IFCBEAM('{BEAM_ID}',$,'{name}',$,$,#7,#25,${last});
#27=IFCCOLOURRGB($,1.,0.,0.);
#28=IFCSURFACESTYLERENDERING(#27,0.,$,$,$,$,$,$,.FLAT.);
#29=IFCSURFACESTYLE($,.BOTH.,(#28));
{"#19=IFCPRESENTATIONSTYLEASSIGNMENT((#29));" if schema == "IFC2X3" else ""}
#18=IFCSTYLEDITEM(#23,({"#19" if schema == "IFC2X3" else "#29"}),$);
#30=IFCCARTESIANPOINT(({22 * k},{2 * k}));
#31=IFCAXIS2PLACEMENT2D(#30,$);
#32=IFCRECTANGLEPROFILEDEF(.AREA.,$,#31,{4 * k},{4 * k});
#33=IFCEXTRUDEDAREASOLID(#32,#2,#10,{0.5 * k});
#34=IFCSHAPEREPRESENTATION(#5,'Body','SweptSolid',(#33));
#35=IFCPRODUCTDEFINITIONSHAPE($,$,(#34));
#36=IFCSLAB('{SLAB_ID}',$,'Slab 1',$,$,#7,#35,$,$);
#40=IFCRELCONTAINEDINSPATIALSTRUCTURE('0rel000000000000000002',$,$,$,(#26,#36),#8);
#41=IFCPROPERTYSINGLEVALUE('Span',$,IFCLENGTHMEASURE({10 * k}),$);
#42=IFCPROPERTYSINGLEVALUE('LoadBearing',$,IFCBOOLEAN(.T.),$);
#43=IFCPROPERTYSET('0pset00000000000000001',$,'Pset_BeamCommon',$,(#41,#42));
#44=IFCRELDEFINESBYPROPERTIES('0rel000000000000000003',$,$,$,(#26),#43);
{extra}
ENDSEC;
END-ISO-10303-21;
"""


PLACED_IFC = ifc(extra=map_conversion())


def workbook(**sheets) -> bytes:
    """Each sheet is a list of rows. Text is stored as text, and numbers as numbers."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
    return buffer.getvalue()
