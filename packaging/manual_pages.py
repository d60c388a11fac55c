"""Manual pages, in roff."""

import re

from help_text import Help

EXIT_STATUS = "0 for success, 1 if an asset failed, and 2 for wrong usage."


def escape(text: str) -> str:
    """Escapes text for roff, and sets `quoted` words in bold."""
    plain = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return r"\&" + re.sub("`(.*?)`", r"\\fB\1\\fR", plain)


def page_name(described: Help) -> str:
    return "-".join(described.words)


def describe(described: Help) -> list[str]:
    """Returns the DESCRIPTION and COMMANDS sections."""
    paragraphs = "\n".join(described.prose).strip().split("\n\n")
    lines = [".SH DESCRIPTION", "\n.PP\n".join(escape(" ".join(p.split())) for p in paragraphs)]
    if described.commands:
        lines.append(".SH COMMANDS")
    for command in described.commands:
        lines += [".TP", f".BR {escape(page_name(command))} (1)", escape(command.summary + ".")]
    return lines


def list_flags(described: Help) -> list[str]:
    lines = [".SH OPTIONS"] if described.flags else []
    heading = "Options"
    for flag in described.flags:
        if flag.heading != heading:
            heading = flag.heading
            lines.append(f".SS {heading}")
        names = ", ".join(rf"\fB{escape(name)}\fR" for name in flag.names)
        lines += [".TP", rf"{names} \fI{escape(flag.argument)}\fR", escape(flag.meaning)]
    return lines


def manual_page(described: Help, version: str, programs: list[str]) -> str:
    name = page_name(described)
    others = [rf"\fB{escape(other)}\fR(1)" for other in programs if other != name]
    lines = [
        f'.TH {escape(name.upper())} 1 "" "Kiln {version}" "Kiln Manual"',
        ".SH NAME",
        escape(name).removeprefix(r"\&") + r" \- " + escape(described.summary),
        ".SH SYNOPSIS",
        rf"\fB{escape(' '.join(described.words))}\fR {escape(described.operands)}",
        *describe(described),
        *list_flags(described),
    ]
    if described.examples:
        lines += [".SH EXAMPLES", ".nf", *map(escape, described.examples), ".fi"]
    lines += [".SH EXIT STATUS", EXIT_STATUS, ".SH SEE ALSO", ", ".join(others), ".PP"]
    return "\n".join([*lines, r"The whole manual is in \fIshare/doc/kiln\fR.", ""])
