"""IFC written as nested text: `@CIRCLE(...)` stands for a reference to a new IfcCircle."""

import re
from itertools import count

_START = """ISO-10303-21;
HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('{schema}'));ENDSEC;
DATA;
#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCDIRECTION((0.,0.,1.));
#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);
#5=IFCPROJECT('{project}',$,'Project',$,$,$,$,(#4),@UNITASSIGNMENT(({units})));
"""
METRES = "@SIUNIT(*,.LENGTHUNIT.,$,.METRE.),@SIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)"
ORIGIN, UP, CONTEXT, PROJECT = "#2", "#3", "#4", "#5"


def model(*statements, schema="IFC4", units=METRES):
    """Each statement is nested text, or `#N=IFC...` with a number from 10 to 999."""
    lines, numbers, stack = [], count(1000), [[]]
    start = _START.format(schema=schema, units=units, project=guid("project"))
    body = "".join(each + (";\n" if each.startswith("#") else "~") for each in statements)
    for token in re.findall(r"'[^']*'|@\w+\(|[()]|[^'@()]+", start + body):
        if token.endswith("("):
            stack.append([token])
        elif token != ")":
            stack[-1].append(token)
        elif (text := "".join(stack.pop()) + ")").startswith("@"):
            lines.append(f"#{(number := next(numbers))}=IFC{text[1:]};\n")
            stack[-1].append(f"#{number}")
        else:
            stack[-1].append(text)
    top = re.sub(r"#\d+~", "", "".join(stack[0]))
    return f"{top}{''.join(lines)}ENDSEC;\nEND-ISO-10303-21;\n"


def guid(name):
    return re.sub(r"\W", "_", name, flags=re.A)[:21].rjust(22, "0")


def listed(values):
    return f"({','.join(map(str, values))})"


def reals(values):
    return listed(f"{value:.12f}" for value in values)


def point(*coordinates):
    return f"@CARTESIANPOINT({reals(coordinates)})"


def direction(*ratios):
    return f"@DIRECTION({reals(ratios)})"


def axes(x=0, y=0, z=0, up=(0, 0, 1), ahead=(1, 0, 0)):
    return f"@AXIS2PLACEMENT3D({point(x, y, z)},{direction(*up)},{direction(*ahead)})"


def at(*origin, **turned):
    return f"@LOCALPLACEMENT($,{axes(*origin, **turned)})"


def polyline(*corners):
    return f"@POLYLINE({listed(point(*corner) for corner in corners)})"


def ring(*corners):
    return polyline(*corners, corners[0])


def extruded(profile, depth=1.0, position=ORIGIN, along=UP):
    return f"@EXTRUDEDAREASOLID({profile},{position},{along},{depth:f})"


def box(low=(0, 0, 0), high=(1, 1, 1)):
    (x0, y0, z0), (x1, y1, z1) = low, high
    outline = ring((x0, y0), (x1, y0), (x1, y1), (x0, y1))
    return extruded(f"@ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outline})", z1 - z0, axes(z=z0))


def triangles(vertices, faces):
    corners = listed(listed(index + 1 for index in face) for face in faces)
    points = f"@CARTESIANPOINTLIST3D({listed(map(reals, vertices))})"
    return f"@TRIANGULATEDFACESET({points},$,$,{corners},$)"


def body(*items, name="Body"):
    return f"@SHAPEREPRESENTATION({CONTEXT},'{name}','SolidModel',{listed(items)})"


def product(number, kind, name, *items, placement=None, rest="$,$"):
    """Its GlobalId is `guid(name)`. `rest` is the attributes after its shape."""
    shape = f"@PRODUCTDEFINITIONSHAPE($,$,({body(*items)}))" if items else "$"
    return f"#{number}=IFC{kind}('{guid(name)}',$,'{name}',$,$,{placement or at()},{shape},{rest})"


def relation(kind, *related):
    return f"@REL{kind}('{guid(kind + str(related))}',$,$,$,{','.join(related)})"


def styled(item, red, green, blue, transparency=0.0):
    colour = f"@COLOURRGB($,{red:f},{green:f},{blue:f})"
    style = f"@SURFACESTYLE($,.BOTH.,(@SURFACESTYLESHADING({colour},{transparency:f})))"
    return f"@STYLEDITEM({item},({style}),$)"


def named(number, text):
    """Give nested text a number, so that several entities can refer to it."""
    return f"#{number}=IFC{text[1:]}"
