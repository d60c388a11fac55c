"""Describes the public binary interface with libabigail's abidw, and compares two descriptions.

A description maps keys to values, and is stored as one `key: value` a line:

    function kiln_close: libkiln void(kiln_asset*)    the library, and the signature
    struct kiln_rect: 16                              the size
    field kiln_rect.y: 4 4 float                      the offset, the size and the type
    constant KILN_LOOP: 0
    typedef kiln_text: uint32_t

An optimised build has no debug information, so the types come from a stub that includes every
header. Only the lists of exported functions come from the libraries."""

import re
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from harness import PROGRAMS, ROOT

INCLUDE = [ROOT / "runtime/include", ROOT / "formats/include"]


def run(*command, stdin=""):
    done = subprocess.run(list(map(str, command)), input=stdin, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def renames():
    """Maps each old name in <kiln/compat.h> to today's."""
    text = (INCLUDE[1] / "kiln/compat.h").read_text()
    return dict(re.findall(r"^#define (\w+) (kiln_\w+)$", text, re.M | re.I))


def exports(folder=PROGRAMS.parent / "lib"):
    """Maps each exported function to the name of its shared library."""
    return {
        function: library.stem
        for library in folder.glob("libkiln*.so")
        for function in run("nm", "-D", "--defined-only", "-j", library).split()
    }


def include_all(folders):
    headers = [path for folder in folders for path in sorted(folder.rglob("*.h"))]
    return "".join(f'#include "{path}"\n' for path in headers)


def declared_functions(folders):
    """Returns the names of the functions in the headers under these folders, inline ones too."""
    with tempfile.NamedTemporaryFile("r") as listing:
        flags = ["-fsyntax-only", "-aux-info", listing.name, *(f"-I{path}" for path in folders)]
        run("gcc", "-xc", "-", *flags, stdin=include_all(folders))
        text = Path(listing.name).read_text()
    return set(re.findall(r"\*/ (?:extern|static) .*?\b(kiln_\w+) \(", text))


class Types:
    """The types in abidw's XML."""

    def __init__(self, root):
        self.by_id = {node.get("id"): node for node in root.iter() if node.get("id")}

    def of(self, node):
        return self.by_id[node.get("type-id")]

    def size(self, node):
        bits = node.get("size-in-bits")
        if bits:
            return int(bits) // 8
        return self.size(self.of(node[0] if node.tag == "enum-decl" else node))

    def spelling(self, node):
        if node.tag == "pointer-type-def":
            return self.spelling(self.of(node)) + "*"
        if node.tag == "qualified-type-def":
            return self.spelling(self.of(node)) + " const" * (node.get("const") == "yes")
        if node.tag == "array-type-def":
            return self.spelling(self.of(node)) + "".join(f"[{n.get('length')}]" for n in node)
        if node.tag == "function-type":
            *parameters, result = (self.spelling(self.of(child)) for child in node)
            return f"{result}({', '.join(parameters)})"
        if node.tag == "class-decl" and node.get("is-anonymous"):
            return "{" + "; ".join(f"{t} {name}" for name, _, _, t in self.fields(node)) + "}"
        return node.get("name")

    def fields(self, node, base=0):
        """Yields each field's name, offset, size and type, looking into anonymous unions."""
        for member in node.iterfind("data-member"):
            offset = base + int(member.get("layout-offset-in-bits", 0)) // 8
            name, kind = member[0].get("name"), self.of(member[0])
            if name:
                yield name, offset, self.size(kind), self.spelling(kind)
            else:
                yield from self.fields(kind, offset)


def describe(folders=INCLUDE, libraries=None):
    libraries = exports() if libraries is None else libraries
    functions = sorted({*libraries, *declared_functions(folders)})
    source = include_all(folders) + "".join(f"__typeof__({f}) *abi_{f};\n" for f in functions)
    with tempfile.TemporaryDirectory() as scratch:
        flags = ["-shared", "-g", "-fno-eliminate-unused-debug-types", "-o", f"{scratch}/stub.so"]
        run("gcc", "-xc", "-", *flags, *(f"-I{path}" for path in folders), stdin=source)
        root = ElementTree.fromstring(run("abidw", "--load-all-types", f"{scratch}/stub.so"))
    types, result = Types(root), {}
    for node in root.iterfind("abi-instr/*[@name]"):
        name = node.get("name")
        if node.tag == "var-decl" and name.startswith("abi_"):
            signature = types.spelling(types.of(types.of(node)))
            result[f"function {name[4:]}"] = f"{libraries.get(name[4:], 'inline')} {signature}"
        elif node.tag == "class-decl" and name.startswith("kiln_") and len(node):
            result[f"struct {name}"] = str(types.size(node))
            for field, *layout in types.fields(node):
                result[f"field {name}.{field}"] = " ".join(map(str, layout))
        elif node.tag == "typedef-decl" and name.startswith("kiln_"):
            if types.spelling(types.of(node)) != name:
                result[f"typedef {name}"] = types.spelling(types.of(node))
    for node in root.iter("enumerator"):
        if node.get("name").startswith("KILN_"):
            result[f"constant {node.get('name')}"] = node.get("value")
    return result


def save(description, path):
    path.write_text("".join(f"{key}: {value}\n" for key, value in sorted(description.items())))


def load(path):
    """Reads a description, with its old names replaced by today's. Exported functions keep their
    old names, since programs link by those."""
    names, text = renames(), path.read_text()
    renamed = r"(?<!function )\b\w+|\w+(?=: inline )"
    text = re.sub(renamed, lambda word: names.get(word[0], word[0]), text)
    return dict(line.split(": ") for line in text.splitlines())


def is_allowed_change(key, old, new):
    if ".reserved" in key:
        return True
    if new is None:
        return False
    # Only Kiln creates a kiln_asset, so it may grow. So may the count at the end of an enum.
    if re.fullmatch(r"struct kiln_asset|constant \w+_(END|COUNT)", key):
        return int(new) >= int(old)
    return old.startswith("inline ") and old.split(" ", 1)[1] == new.split(" ", 1)[1]


def is_allowed_field(key, layout, baseline):
    """A new field must be a second name of an old one, lie in reserved words, or extend kiln_asset.
    Old programs may leave padding uninitialised, so it cannot lie there."""
    struct = key.removeprefix("field ").split(".")[0]
    if f"struct {struct}" not in baseline:
        return True
    offset, size = map(int, layout.split()[:2])
    for old_key, old in baseline.items():
        if old_key.startswith(f"field {struct}."):
            start, length = map(int, old.split()[:2])
            is_inside = start <= offset and offset + size <= start + length
            if old == layout or (".reserved" in old_key and is_inside):
                return True
    return struct == "kiln_asset" and offset >= int(baseline["struct kiln_asset"])


def breaks(baseline, current):
    """Returns a line for each difference that could break a program built against the baseline."""
    changed = [
        f"{key} was {old}, and is {current.get(key, 'gone')}"
        for key, old in baseline.items()
        if current.get(key) != old and not is_allowed_change(key, old, current.get(key))
    ]
    return changed + [
        f"{key} is new, and outside the reserved words"
        for key, layout in current.items()
        if key.startswith("field ")
        and key not in baseline
        and not is_allowed_field(key, layout, baseline)
    ]
