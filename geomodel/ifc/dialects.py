"""Rewrites what exporters write into what the parser reads: its three schemas, in plain ASCII."""

import re

_SCHEMAS = (
    (r"IFC2X4.*", "IFC4"),
    (r"IFC2X.*", "IFC2X3"),
    (r"IFC4X[1-4].*", "IFC4X3_ADD2"),
    (r"IFC4(?![X\d]).*", "IFC4"),
)
_CASES = {
    "STANDARDCASE": ("BEAM", "COLUMN", "DOOR", "MEMBER", "PLATE", "SLAB", "WINDOW"),
    "ELEMENTEDCASE": ("SLAB", "WALL"),
}
# Entities of IFC4X1, IFC4X2 and the drafts of IFC4X3: the successor of each, how many attributes
# carry over, and what follows them.
_SUCCESSORS: dict[str, tuple[str, int, str]] = {
    "IFCSOLIDSTRATUM": ("IFCGEOTECHNICALSTRATUM", 8, ",.SOLID."),
    "IFCVOIDSTRATUM": ("IFCGEOTECHNICALSTRATUM", 8, ",.VOID."),
    "IFCWATERSTRATUM": ("IFCGEOTECHNICALSTRATUM", 8, ",.WATER."),
    "IFCPLANT": ("IFCGEOGRAPHICELEMENT", 8, ",.VEGETATION."),
    "IFCBUILDINGELEMENT": ("IFCBUILTELEMENT", 8, ""),
    "IFCPROXY": ("IFCBUILDINGELEMENTPROXY", 7, ",$,$"),
    "IFCOPENINGSTANDARDCASE": ("IFCOPENINGELEMENT", 9, ""),
    "IFCDOORSTYLE": ("IFCDOORTYPE", 8, ",$,.NOTDEFINED.,.NOTDEFINED.,$,$"),
    "IFCWINDOWSTYLE": ("IFCWINDOWTYPE", 8, ",$,.NOTDEFINED.,.NOTDEFINED.,$,$"),
    **{f"IFC{kind}{case}": (f"IFC{kind}", 13, "") for case in _CASES for kind in _CASES[case]},
}
_PART_KINDS = {
    "IFCBRIDGEPARTTYPEENUM": "IFCBRIDGEPART",
    "IFCROADPARTTYPEENUM": "IFCROADPART",
    "IFCRAILWAYPARTTYPEENUM": "IFCRAILWAYPART",
    "IFCMARINEPARTTYPEENUM": "IFCMARINEPART",
}
_ASSIGNMENT = "IFCPRESENTATIONSTYLEASSIGNMENT"
_REWRITTEN = (*_SUCCESSORS, "IFCFACILITYPART", "IFCLINEARPLACEMENT")
_ARGUMENTS = r"\s*\(([^';]*(?:'[^']*'[^';]*)*)\)\s*;"
_TOKEN = re.compile(r"'[^']*'|[(),]|[^'(),]+")
_SOUND = (
    r"X2\\(?:[0-9A-CEF][0-9A-F]{3})*\\X0\\|X4\\(?:[0-9A-F]{8})*\\X0\\|X\\[0-9A-Fa-f]{2}"
    r"|S\\[ -~]|P[A-I]\\|\\"
)
_SOUND_ESCAPE = re.compile(rf"\\(?:{_SOUND})")
_ESCAPE = re.compile(rf"\\(?:{_SOUND}|X2\\((?:[0-9A-Fa-f]{{4}})+)\\X0\\|)")


def parser_schema(label: str) -> str | None:
    """Return the schema that the parser should read a file as, if its label is one of IFC."""
    return next((name for pattern, name in _SCHEMAS if re.fullmatch(pattern, label)), None)


def plain_strings(text: str) -> str:
    """Escape what the parser would drop or stop at: accented letters, emoji, lone backslashes."""
    # Looking is much quicker than mending, and some files have escapes in most of their lines.
    if "\\" in _SOUND_ESCAPE.sub("", text):
        text = _ESCAPE.sub(_mended_escape, text)
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]+", lambda run: _escaped(run[0]), text)


def modernised(text: str) -> str:
    """Replace the entities that IFC4X3_ADD2 no longer has by their successors."""
    text = re.sub(rf"=\s*({'|'.join(_REWRITTEN)}){_ARGUMENTS}", _successor, text)
    if _ASSIGNMENT not in text:
        return text
    assignment = re.compile(rf"(#\d+)\s*=\s*{_ASSIGNMENT}{_ARGUMENTS}")
    styles = {key: ",".join(re.findall(r"#\d+", inner)) for key, inner in assignment.findall(text)}

    def direct(match: re.Match[str]) -> str:
        named = (styles.get(key, key) for key in re.findall(r"#\d+", match[2]))
        return f"{match[1]}({','.join(filter(None, named))})"

    return re.sub(r"(IFCSTYLEDITEM\s*\([^,]*,\s*)\(([^)]*)\)", direct, assignment.sub("", text))


def _successor(match: re.Match[str]) -> str:
    name, values = match[1], _split(match[2])
    if name == "IFCLINEARPLACEMENT":
        if len(values) <= 3:
            return match[0]
        # The drafts' alignments cannot be evaluated, but most placements state their result too.
        if values[-1] == "$":
            return "=IFCLINEARPLACEMENT($,$,$);"
        return f"=IFCLOCALPLACEMENT({values[0] if len(values) > 4 else '$'},{values[-1]});"
    if name == "IFCFACILITYPART":
        stated, usage = [*values[9:], "$", "$"][:2]
        enumeration, _, kind = stated.rstrip(") ").partition("(")
        successor = _PART_KINDS.get(enumeration.strip(), "IFCFACILITYPARTCOMMON")
        return f"={successor}({','.join(values[:9])},{usage},{kind or '$'});"
    successor, kept, rest = _SUCCESSORS[name]
    return f"={successor}({','.join(values[:kept])}{rest});"


def _split(arguments: str) -> list[str]:
    values, depth = [""], 0
    for token in _TOKEN.findall(arguments):
        depth += (token == "(") - (token == ")")
        if token == "," and depth == 0:
            values.append("")
        else:
            values[-1] += token
    return [value.strip() for value in values]


def _mended_escape(match: re.Match[str]) -> str:
    if match[0] == "\\":
        return "\\\\"
    if match[1]:
        return _escaped(bytes.fromhex(match[1]).decode("utf-16-be", "replace"))
    return match[0]


def _escaped(letters: str) -> str:
    return "".join(
        f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"
        for code in map(ord, letters)
    )
