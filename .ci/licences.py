"""Prints the licences of the other people's work that a release carries.

licences.py crates TARGET   for the program, as it is built for that target
licences.py extension       for the VS Code extension
"""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)


@dataclass(frozen=True)
class Work:
    """A package or a font, and the terms that it comes under."""

    title: str
    texts: tuple[str, ...]


def output(*command: str) -> str:
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def licence_texts(folder: Path) -> tuple[str, ...]:
    """Also those further down, which is where a crate keeps the licences of C code and data."""
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    named = (path for path in files if LICENCE_FILE.match(path.name))
    return tuple(read(path) for path in named if path.suffix not in (".rs", ".js", ".py"))


def standard_texts(licence: str, holders: str) -> tuple[str, ...]:
    """For a package that names its licence and ships no text of it."""
    choices = re.split(r" OR |/", licence)
    if "Apache-2.0" in choices:
        return (read(ROOT / "LICENSE-APACHE"),)
    if "MIT" in choices:
        terms = read(ROOT / "LICENSE-MIT")
        return (f"Copyright (c) {holders}\n\n{terms[terms.index('Permission') :]}",)
    return ()


def crates(target: str) -> list[Work]:
    # The tree knows which optional dependencies are in use, and the metadata where they lie.
    tree = ("cargo", "tree", "--locked", "--package", "gcad-tui", "--target", target)
    lines = output(*tree, "--edges", "normal,no-proc-macro", "--prefix", "none").splitlines()
    linked = {" ".join(line.split()[:2]) for line in lines}
    metadata = ("cargo", "metadata", "--locked", "--format-version", "1")
    works = []
    for package in json.loads(output(*metadata, "--filter-platform", target))["packages"]:
        name = f"{package['name']} v{package['version']}"
        if name not in linked or package["source"] is None:
            continue
        licence = package["license"] or "see below"
        holders = ", ".join(package["authors"]) or f"the authors of {package['name']}"
        texts = licence_texts(Path(package["manifest_path"]).parent)
        source = f"https://crates.io/crates/{package['name']}/{package['version']}"
        title = f"{name} ({licence}), source at {source}"
        works.append(Work(title, texts or standard_texts(licence, holders)))

    works.append(Work("The font DejaVu Sans", (read(ROOT / "gcad-core/fonts/LICENSE"),)))
    library = "The Rust standard library (MIT OR Apache-2.0)"
    works.append(Work(library, standard_texts("MIT", "The Rust Project Contributors")))
    if target.endswith("-musl"):
        works.append(Work("musl libc (MIT)", standard_texts("MIT", "Rich Felker, et al.")))
    return works


def extension() -> list[Work]:
    folder = ROOT / "editors/vscode"
    works = []
    for path, package in json.loads(read(folder / "package-lock.json"))["packages"].items():
        if path and not package.get("dev"):
            name = path.rpartition("node_modules/")[2]
            title = f"{name} v{package['version']} ({package['license']})"
            works.append(Work(title, licence_texts(folder / path)))
    return works


def notice(works: list[Work]) -> str:
    """Each text stands once, under all the works that share it."""
    titles_of: dict[str, list[str]] = {}
    for work in works:
        if not work.texts:
            sys.exit(f"no licence text was found for {work.title}")
        for text in dict.fromkeys(work.texts):
            titles_of.setdefault(text, []).append(work.title)
    sections = ("\n".join([*titles, "", text]) for text, titles in titles_of.items())
    opening = "G-CAD includes the following works by others, unchanged, under these licences."
    return f"\n\n{'=' * 80}\n".join([opening, *sections]) + "\n"


def main() -> None:
    match sys.argv[1:]:
        case ["crates", target]:
            works = crates(target)
        case ["extension"]:
            works = extension()
        case _:
            sys.exit(__doc__)
    sys.stdout.buffer.write(notice(works).encode())


if __name__ == "__main__":
    main()
