"""Reads what a program prints for --help."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

FLAG = re.compile(r"  (?:(-\w), )?(--[\w-]+)(?: (\S+))?(?: +(.*))?")
COMMAND = re.compile(r"  (\w+)  +(.*)")


@dataclass
class Flag:
    names: list[str]  # the long one last
    argument: str
    meaning: str
    heading: str

    @property
    def choices(self) -> list[str]:
        """The words that it takes, if they are all fixed."""
        is_fixed = re.fullmatch(r"[-+a-z0-9]+(\|[-+a-z0-9]+)+", self.argument)
        return self.argument.split("|") if is_fixed else []


@dataclass
class Help:
    words: list[str]  # such as ["kiln", "cook"]
    operands: str
    prose: list[str] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)
    commands: list["Help"] = field(default_factory=list)

    @property
    def summary(self) -> str:
        """The first sentence, without its full stop."""
        return re.split(r"\.(?: |$)", " ".join(self.prose).strip())[0]


def output_of(program: Path, *words: str) -> str:
    return subprocess.check_output([program, *words], encoding="utf-8")


def read_help(program: Path, *command: str) -> Help:
    """Runs a program or one of its commands with --help, and parses that and each subcommand."""
    usage, *lines = output_of(program, *command, "--help").splitlines()
    words = [program.name, *command]
    result = Help(words, usage.removeprefix("usage: " + " ".join(words)).strip())
    heading = "Options"
    for line in lines:
        if re.fullmatch(r"\w[^.]*:", line):
            heading = line[:-1]
        elif heading == "Examples" and line.startswith(" "):
            result.examples.append(line.strip())
        elif flag := FLAG.fullmatch(line):
            letter, name, argument, meaning = flag.groups("")
            result.flags.append(Flag([*filter(None, [letter, name])], argument, meaning, heading))
        elif heading == "Commands" and (listed := COMMAND.fullmatch(line)):
            result.commands.append(read_help(program, listed[1]))
        elif line.startswith(" " * 8) and result.flags:
            result.flags[-1].meaning = f"{result.flags[-1].meaning} {line.strip()}".strip()
        else:
            result.prose.append(line)
    return result
