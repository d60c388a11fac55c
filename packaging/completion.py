"""Completion for bash, zsh and fish."""

import shlex

from help_text import Flag, Help


def bash_cases(described: Help) -> list[str]:
    """Matches COMMAND:PREVIOUS_WORD:FIRST_LETTER, and sets `words` to what may follow."""
    command = described.words[1] if len(described.words) > 1 else "*"
    cases = [
        "|".join(f"{command}:{name}:*" for name in flag.names)
        + f") words={shlex.quote(' '.join(flag.choices))} ;;"
        for flag in described.flags
        if flag.argument
    ]
    names = " ".join(flag.names[-1] for flag in described.flags)
    return [*cases, f"{command}:*:-) words='{names} --help' ;;"]


def bash(program: Help) -> str:
    """Returns the bash completion script for a program and its commands."""
    name = program.words[0]
    cases = [case for each in program.commands or [program] for case in bash_cases(each)]
    first = " ".join([*(command.words[1] for command in program.commands), "--help", "--version"])
    return "\n".join(
        [
            f"_{name}() {{",
            "    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words=",
            "    # bash splits --flag=value into three words.",
            "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}",
            "    [[ $word == = ]] && word=",
            '    case "${COMP_WORDS[1]}:$previous:${word:0:1}" in',
            *(f"    {case}" for case in cases),
            "    esac",
            *([f"    ((COMP_CWORD == 1)) && words='{first}'"] if program.commands else []),
            '    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")',
            "}",
            f"complete -o default -F _{name} {name}",
            "",
        ]
    )


def zsh_flag(flag: Flag, name: str) -> str:
    """Returns the `_arguments` specification of one spelling of a flag."""
    meaning = "".join("\\" + letter if letter in "[]:\\" else letter for letter in flag.meaning)
    if not flag.argument:
        return shlex.quote(f"*{name}[{meaning}]")
    action = f"({' '.join(flag.choices)})" if flag.choices else "_files"
    return shlex.quote(f"*{name}{'=' if name[1] == '-' else '+'}[{meaning}]: :{action}")


def zsh_arguments(described: Help) -> str:
    flags = [zsh_flag(flag, name) for flag in described.flags for name in flag.names]
    return " \\\n    ".join(["_arguments", *flags, "--help", "'*:file:_files'"])


def zsh(program: Help) -> str:
    lines = [f"#compdef {program.words[0]}"]
    if not program.commands:
        return "\n".join([*lines, zsh_arguments(program), ""])
    listed = " ".join(shlex.quote(f"{c.words[1]}:{c.summary}") for c in program.commands)
    lines += [
        f"local -a choices=({listed})",
        "if ((CURRENT == 2)); then _describe command choices; return; fi",
        "shift words",
        "((CURRENT--))",
        "case $words[1] in",
        *(f"{command.words[1]}) {zsh_arguments(command)} ;;" for command in program.commands),
    ]
    return "\n".join([*lines, "esac", ""])


def fish_flags(described: Help) -> list[list[str]]:
    """Returns the arguments of one `complete` command for each flag."""
    rules = []
    for flag in described.flags:
        rule = [f"-l{name[2:]}" if name[1] == "-" else f"-s{name[1]}" for name in flag.names]
        if len(described.words) > 1:
            rule += ["-n", f"__fish_seen_subcommand_from {described.words[1]}"]
        if flag.argument:
            rule += ["-x", "-a", " ".join(flag.choices)] if flag.choices else ["-r"]
        rules.append([*rule, "-d", flag.meaning])
    return rules


def fish(program: Help) -> str:
    rules = fish_flags(program)
    for command in program.commands:
        rules += [["-n", "__fish_use_subcommand", "-fa", command.words[1], "-d", command.summary]]
        rules += fish_flags(command)
    return "".join(shlex.join(["complete", "-c", program.words[0], *r]) + "\n" for r in rules)
