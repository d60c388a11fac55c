#!/usr/bin/env python3
"""usage: api_reference.py OUTPUT_FOLDER

Writes the API reference as Markdown: one page for each public header, and index.md.

The headers are formatted by clang-format, so this reads them line by line. The comment above a
declaration describes it, and also any functions that follow without a blank line or a comment of
their own. A comment that starts with "----" is a section heading."""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
INCLUDE_FOLDERS = [ROOT / "runtime/include", ROOT / "formats/include"]
# Macros that only the headers themselves use.
INTERNAL_MACROS = {"KILN_BEGIN_DECLS", "KILN_END_DECLS", "KILN_INLINE"}


@dataclass
class Entry:
    """A declaration, or a heading or paragraph between declarations."""

    kind: str  # "function", "type", "constants", "heading" or "text"
    comment: list[str]
    name: str = ""
    code: str = ""


@dataclass
class Header:
    name: str  # as it is included, such as "kiln/format/clip.h"
    comment: list[str]
    entries: list[Entry] = field(default_factory=list)

    @property
    def page(self) -> str:
        return self.name.removeprefix("kiln/").removesuffix(".h").replace("/", "_") + ".md"


def remove_old_names(text: str) -> str:
    """Turns each KILN_RENAMED(type, name, old_name) into a plain field."""
    return re.sub(r"KILN_RENAMED\(([^,]+),\s*([^,]+),\s*\w+\)", r"\1 \2", text)


def read_declaration(first: str, lines: Iterator[str]) -> str:
    """Returns the declaration or macro that starts at `first`, reading more lines as needed."""
    text = first
    while True:
        code = re.sub(r"//.*", "", text).rstrip()
        if first.startswith("#"):
            if not code.endswith("\\"):
                return text
        elif code.count("{") == code.count("}") and code.endswith((";", "}")):
            return text
        text += "\n" + next(lines)


def parse_declaration(text: str, comment: list[str]) -> Entry | None:
    """Returns None for what is not part of the API, such as an include guard."""
    code = re.sub(r"\s*//.*", "", text)
    if code.startswith("#"):
        macro = re.match(r"#define (KILN_\w+)[ (]", code)
        if not macro or macro[1] in INTERNAL_MACROS:
            return None
        return Entry("constants", comment, macro[1], text)
    if code.startswith("enum"):
        return Entry("constants", comment, re.findall(r"\bKILN_\w+", code)[0], text)
    if code.startswith("typedef"):
        name = re.search(r"(kiln_\w+)(?:;|\)?\([^{}]*\);)$", code)
        if not name:
            raise ValueError(f"cannot find the name in: {text}")
        return Entry("type", comment, name[1], text)
    if re.match(r"static_assert|(struct|union) \w+;", code):
        return None
    function = re.match(r"[^(]*\b(kiln_\w+)\([^;{]*\)", code)
    if not function:
        raise ValueError(f"cannot parse: {text}")
    is_inline = code.startswith("KILN_INLINE")
    signature = function[0].replace("KILN_INLINE ", "").replace("\n" + " " * 12 * is_inline, "\n")
    trailing = [] if is_inline else re.findall(r"//(.*)", text)
    notes = [f"({note.strip()})" for note in trailing]
    return Entry("function", comment + notes, function[1], signature + ";")


def parse_header(name: str, text: str) -> Header:
    lines = iter(remove_old_names(text).splitlines())
    header = Header(name, [])
    comment: list[str] = []
    shared: list[str] = []  # the comment of the current group of functions
    for line in lines:
        if line.startswith("// ----"):
            header.entries.append(Entry("heading", [line[7:].strip()]))
        elif line.startswith("//"):
            comment.append(line[3:])
        elif re.fullmatch(r"#ifndef \w+_H", line):
            header.comment, comment = comment, []
        elif not line or line in INTERNAL_MACROS:
            if comment:
                header.entries.append(Entry("text", comment))
            comment, shared = [], []
        else:
            entry = parse_declaration(read_declaration(line, lines), comment or shared)
            if entry:
                header.entries.append(entry)
            shared = (comment or shared) if entry and entry.kind == "function" else []
            comment = []
    return header


def read_headers() -> list[Header]:
    """Leaves out compat.h, and the headers that only forward an old header name to a new one."""
    texts = {
        path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8")
        for folder in INCLUDE_FOLDERS
        for path in folder.rglob("*.h")
    }
    names = [name for name in texts if name != "kiln/compat.h" and "#ifndef" in texts[name]]
    names.sort(key=lambda name: (name.count("/"), name))
    return [parse_header(name, texts[name]) for name in names]


def format_comment(comment: list[str], links: dict[str, str]) -> str:
    """Links the names in a comment, and escapes what Markdown would otherwise interpret."""

    def replace(match: re.Match[str]) -> str:
        word = match[0]
        if word in links:
            return f"[`{word}`]({links[word]})"
        if len(word) == 1:
            return "\\" + word
        return word if word.startswith("`") else f"`{word}`"

    special = r"`[^`]*`|<kiln/[\w/]+\.h>|\b(?:kiln|KILN)_\w+|[*<\[\\]"
    return "\n".join(
        line if line.startswith("    ") else re.sub(special, replace, line) for line in comment
    )


def format_page(header: Header, links: dict[str, str]) -> str:
    parts = [f"# `<{header.name}>`", "[API reference](index.md)"]
    parts.append(format_comment(header.comment, links))
    for entry in header.entries:
        if entry.kind == "heading":
            title, _, note = entry.comment[0].partition(". ")
            parts += [f"## {title}", format_comment([note], links)]
            continue
        if entry.code:
            parts += [f"### {entry.name}", f"```c\n{entry.code}\n```"]
        parts.append(format_comment(entry.comment, links))
    return "\n\n".join(filter(None, parts)) + "\n"


def format_index(headers: list[Header], links: dict[str, str]) -> str:
    parts = ["# API reference", "These pages are generated from Kiln's public headers."]
    for header in headers:
        summary = re.split(r"(?<=\.) ", " ".join(header.comment))[0]
        functions = [entry.name for entry in header.entries if entry.kind == "function"]
        parts += [f"## [`<{header.name}>`]({header.page})", format_comment([summary], links)]
        parts.append(format_comment([", ".join(functions)], links))
    return "\n\n".join(filter(None, parts)) + "\n"


def main(output: Path) -> None:
    headers = read_headers()
    links = {f"<{header.name}>": header.page for header in headers}
    for header in headers:
        links |= {e.name: f"{header.page}#{e.name.lower()}" for e in header.entries if e.name}
    pages = {header.page: format_page(header, links) for header in headers}
    pages["index.md"] = format_index(headers, links)
    output.mkdir(parents=True, exist_ok=True)
    for name, text in pages.items():
        (output / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
