"""Reads the examples out of the README and docs/."""

import re

from harness import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)


def blocks(page, *languages):
    return [text for language, text in FENCED.findall(page.read_text()) if language in languages]


def files(page):
    """Returns, by file name, the blocks whose first line is a comment that names a file."""
    named = (
        (re.match(r"(?:#|//) ([\w./]+)\n", text), text)
        for text in blocks(page, "c", "cmake", "glsl", "make", "obj", "yaml")
    )
    return {name[1]: text for name, text in named if name}


def commands(page):
    """Returns the indented lines that run one of Kiln's programs."""
    prose = FENCED.sub("", page.read_text()).replace("\\\n", "")
    program = r"kiln(?:-play|-view|-space|-crypt|-carpet)?"
    return re.findall(rf"^    ((?:echo .*\| )?{program} .*?)(?: +#.*)?$", prose, re.M)
