"""usage: make_manual.py SHARE_FOLDER PROGRAM...

Writes each program's manual pages and shell completion, from its --help."""

import gzip
import sys
from pathlib import Path

import completion
from help_text import output_of, read_help
from manual_pages import manual_page, page_name


def write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def main(share: Path, *programs: Path) -> None:
    names = [program.name for program in programs]
    for program in programs:
        name, described = program.name, read_help(program)
        version = output_of(program, "--version").split()[-1]
        for each in [described, *described.commands]:
            page = gzip.compress(manual_page(each, version, names).encode(), mtime=0)
            write(share / "man/man1" / f"{page_name(each)}.1.gz", page)
        write(share / "bash-completion/completions" / name, completion.bash(described).encode())
        write(share / "zsh/vendor-completions" / f"_{name}", completion.zsh(described).encode())
        write(share / f"fish/vendor_completions.d/{name}.fish", completion.fish(described).encode())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
