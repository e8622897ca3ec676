"""Packs the Python package and the archive of ci/package into a wheel, and prints its path.

Usage: python3 build_wheel.py ARCHIVE FOLDER
"""

import base64
import csv
import hashlib
import io
import re
import stat
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import tomllib

HERE = Path(__file__).parent

Member = tuple[str, bytes, bool]
"""A file's name in the wheel, its content, and whether it is a program."""


def files(folder: Path, prefix: str) -> Iterator[Member]:
    for file in sorted(folder.rglob("*")):
        # The JVM's cache holds only while the jars keep their times, which no installer sees to.
        if file.is_file() and file.suffix not in (".jsa", ".pyc"):
            yield f"{prefix}/{file.relative_to(folder)}", file.read_bytes(), bool(file.stat().st_mode & stat.S_IXUSR)


def metadata(version: str, tag: str) -> dict[str, list[str]]:
    project = tomllib.loads((HERE / "pyproject.toml").read_text())["project"]
    return {
        "METADATA": [
            "Metadata-Version: 2.1",
            f"Name: {project['name']}",
            f"Version: {version}",
            f"Summary: {project['description']}",
            "License: MIT, with bundled parts under the GPL and others; see unghost/engine/NOTICE.txt",
            f"Requires-Python: {project['requires-python']}",
            *(f"Requires-Dist: {dependency}" for dependency in project["dependencies"]),
        ],
        "WHEEL": ["Wheel-Version: 1.0", "Generator: unghost", "Root-Is-Purelib: false", f"Tag: {tag}"],
        "entry_points.txt": ["[console_scripts]", *(f"{name} = {call}" for name, call in project["scripts"].items())],
    }


def write(wheel: Path, members: Iterator[Member], record_name: str) -> None:
    record = io.StringIO()
    rows = csv.writer(record, lineterminator="\n")
    with zipfile.ZipFile(wheel, "w") as packed:

        def add(name: str, content: bytes, program: bool) -> None:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if program else 0o644)) << 16
            packed.writestr(entry, content, zipfile.ZIP_STORED if name.endswith(".jar") else zipfile.ZIP_DEFLATED, 3)

        for name, content, program in members:
            add(name, content, program)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
            rows.writerow([name, f"sha256={digest}", len(content)])
        rows.writerow([record_name, "", ""])
        add(record_name, record.getvalue().encode(), False)


def build(archive: Path, folder: Path) -> Path:
    named = re.fullmatch(r"unghost-(.+)-linux-(\w+)\.tar\.gz", archive.name)
    if not named:
        sys.exit(f"{archive} is no archive of ci/package")
    version, tag = named[1].replace("-SNAPSHOT", ".dev0"), f"py3-none-linux_{named[2]}"
    info = f"unghost-{version}.dist-info"
    wheel = folder / f"unghost-{version}-{tag}.whl"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as work:
        subprocess.run(["tar", "-C", work, "-xzf", archive], check=True)

        def members() -> Iterator[Member]:
            yield from files(HERE / "src/unghost", "unghost")
            yield from files(Path(work, f"unghost-{named[1]}"), "unghost/engine")
            for name, lines in metadata(version, tag).items():
                yield f"{info}/{name}", "".join(f"{line}\n" for line in lines).encode(), False

        write(Path(work, "wheel"), members(), f"{info}/RECORD")
        Path(work, "wheel").replace(wheel)
    return wheel


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print(build(Path(sys.argv[1]), Path(sys.argv[2])))
