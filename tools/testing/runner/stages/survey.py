# SPDX-License-Identifier: GPL-2.0
"""The two tools that say whether ras_fixup is worth it, and the ways to install ras-check."""

import json
import re
import shutil
import tempfile
from collections import Counter
from pathlib import Path

from .. import guest
from ..build import checker, elf, kernel, programs
from ..build.kernel import Kernel
from ..guest import Job
from ..paths import CACHE, REPO
from ..results import Report, Row
from ..steps import Command, lock, output_of, step
from .guest_checks import SECONDS, script, write

READS = 1_000_000
# The shells and the C library's start-up read the thread pointer too.
OTHER_READS = 2_000
READER = f"""
int main(void)
{{
	for (int i = 0; i < {READS}; i++)
		__asm__ volatile("rdhwr $3, $29" : : : "$3");
	return 7;
}}
"""
COUNTERS = "/sys/kernel/ras_fixup/emulated"
# The guest has no perf. This writes what perf 6.1 does, with the count in $EVENTS.
PERF = [
    'while [ "$1" != -- ]; do [ "$1" != -o ] || log=$2; shift; done; shift',
    'printf "# started\\n\\n%s,,emulation-faults,9,100.00,,\\n" "$EVENTS" >"$log"',
    '"$@"',
]

# What objdump shows of each thing that a survey counts.
TRAPS = {name: rf"\t{name}\b" for name in ["ll", "sc", "sync"]} | {"rdhwr": r"\trdhwr\t.*\$29"}
KUSER = {"kuser": r"\tffff0f[6ac]0 |\tsub\tpc, \w+, #(?:63|95|159)\b"}
GUSA = {"gusa": r"\tmov\tr15,r1\n(?:.*\n){0,3}?.*\tmov\t#-\d+,r15"}
LIBRARIES = {"mipsel-linux-gnu": TRAPS, "arm-linux-gnueabi": KUSER, "sh4-linux-gnu": GUSA}
# Without section headers, some constants pass for a sync.
SYNC_ERROR = 0.02


def number(job: Job, pattern: str) -> float:
    found = re.search(pattern, "\n".join(job.output))
    return float(found[1]) if found else float("nan")


def expect_text(row: Row, job: Job, status: int, *patterns: str) -> None:
    text = "\n".join(job.output)
    fits = job.status == status and all(re.search(pattern, text) for pattern in patterns)
    row.expect(fits, f"{job.name} {job.arguments} {job.ending()}, and printed {text!r}")


def pretended_systems(top: Path) -> list[tuple[Job, int, list[str]]]:
    """Each hides the guest's own facts, and so comes after the jobs that need them."""

    def system(name: str, options: str, *lines: str) -> Job:
        cpu = f"BogoMIPS : 10.00\\nOptions implemented : tlb {options}\\n"
        hide = [f'printf "{cpu}" >/tmp/{name}', f"mount -o bind /tmp/{name} /proc/cpuinfo"]
        return Job(script(top / name, *hide, "mount -t tmpfs none /sys/kernel", *lines))

    wraps = [
        f"mkdir -p {COUNTERS} && cd {COUNTERS} && echo 4294967000 | tee ll sc sync >/dev/null",
        "ras-traps sh -c 'echo 19704 | tee ll sc >/dev/null'",
    ]
    perf = "PATH=$PATH:/perf EVENTS=40000 ras-traps false"
    no_short_path = "echo rdhwr_noopt >/tmp/cmdline && mount -o bind /tmp/cmdline /proc/cmdline"
    return [
        (system("modern", "llsc userlocal", "ras-traps"), 0, ["nothing to measure"]),
        (
            system("mips1", "", *wraps),
            0,
            [r"ll +20000 traps", r"sync +0 traps", r"took 1\.08 s", "COUNT_RDHWR"],
        ),
        (system("stock", "", "ras-traps"), 2, ["needs either"]),
        (system("perf", "", perf), 1, [r"emulated +40000 traps", r"took 1\.08 s", "left out"]),
        (system("refused", "", perf.replace("40000", "none")), 2, ["perf counted nothing"]),
        (system("blind", "llsc", perf), 2, ["booted with rdhwr_noopt"]),
        (system("noopt", "llsc", no_short_path, perf), 1, [r"took 0\.10 s\. Compare"]),
    ]


def traps_script(row: Row, built: Kernel, top: Path) -> None:
    files = top / "root"
    tool = write(files / "bin/ras-traps", (REPO / "tools/ras-traps").read_text(), 0o755)
    script(files / "perf/perf", *PERF)
    reader = programs.build(built.board, "reader", [write(top / "reader.c", READER)], ["-s"])
    shutil.copy(reader, files / "bin")
    command, idle = Job(tool, ["reader"]), Job(tool, ["-t", "2"])
    beside = Job(script(top / "beside", "(sleep 1; reader) &", "ras-traps -t 3"))
    cases = [
        (command, 7, ["Estimate", "not measured"]),
        (idle, 0, [r"In 2\.\d+ s", "not busy for long enough"]),
        (beside, 0, []),
        (Job(tool, ["-t", "soon"]), 2, ["whole number"]),
        (Job(tool, ["missing"]), 2, ["no such command"]),
        *pretended_systems(top),
    ]
    jobs = [job for job, _, _ in cases]
    guest.run(built, jobs, "ras-traps", seconds=SECONDS, files=files).require_clean()
    for job, status, patterns in cases:
        expect_text(row, job, status, *patterns)
    for job, reads in (command, READS), (idle, 0), (beside, READS):
        counted = number(job, r"rdhwr +(\d+) traps")
        row.expect(0 <= counted - reads < OTHER_READS, f"{counted} traps for {reads} reads")
    # The reader does little but trap, and the counter itself adds a sixth to each trap.
    share = number(command, r"(\d+)% of the busy time")
    row.expect(60 <= share <= 90, f"the reader's traps are said to take {share}% of its time")


def totals(directory: Path) -> Counter[str]:
    return Counter(
        json.loads(output_of(checker.program(), "--json", directory))["survey"]["totals"]
    )


def real_libraries(row: Row, triple: str, patterns: dict[str, str], bare: Path) -> None:
    directory = Path("/usr", triple, "lib")
    files = [p for p in directory.glob("*.so*") if not p.is_symlink() and elf.read(p)]
    # With -d, objdump would take the code after a data symbol for data.
    listing = output_of(f"{triple}-objdump", "-D", "-j", ".text", *files)
    bare.mkdir()
    output_of("sstrip", *(shutil.copy(file, bare) for file in files))
    whole, sstripped = totals(directory), totals(bare)
    for name, pattern in patterns.items():
        wanted = len(re.findall(pattern, listing))
        error = SYNC_ERROR * wanted if name == "sync" else 0
        row.expect(0 < wanted == whole[name], f"{whole[name]} {name}, and objdump shows {wanted}")
        row.expect(abs(sstripped[name] - wanted) <= error, f"{sstripped[name]} {name} after sstrip")


def run(report: Report) -> None:
    with tempfile.TemporaryDirectory(prefix="ras-survey-") as directory:
        for triple, patterns in LIBRARIES.items():
            with report.row("host", f"survey of {triple}") as row:
                real_libraries(row, triple, patterns, Path(directory, triple))
        built = kernel.built("mips32")
        with report.row(built, "ras-traps") as row:
            traps_script(row, built, Path(directory))


def repository(spare: Path) -> Path:
    """Cargo cannot fetch from a tarball or a shallow clone, so those get one in `spare`."""
    is_shallow: Command = ["git", "-C", REPO, "rev-parse", "--is-shallow-repository"]
    if (REPO / ".git").exists() and output_of(*is_shallow) == "false":
        return REPO
    git: Command = ["git", f"--git-dir={spare}", f"--work-tree={REPO}"]
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    step(
        "making a repository",
        "install-repository",
        ["git", "init", "--bare", spare],
        [*git, "add", "--all"],
        [*git, *author, "-c", "commit.gpgsign=false", "commit", "--message=A copy"],
        cwd=REPO,
    )
    return spare


def install(row: Row, root: Path, tree: Path, *source: str) -> None:
    # Not the directory of checker.program(), which other stages are running.
    target = CACHE / "cargo-target/ras-check-install"
    cargo: Command = ["env", "CARGO_INCREMENTAL=0", "cargo", "install", "--locked", "--debug"]
    command: Command = [*cargo, "--target-dir", target, "--root", root, *source]
    # Cargo would take the build of one tree for that of the next.
    clean: Command = ["cargo", "clean", "--locked", "--target-dir", target, "-p", "ras-check"]
    step(f"installing ras-check from {root.name}", f"install-{root.name}", clean, command, cwd=tree)
    program, version = root / "bin/ras-check", (tree / "VERSION").read_text().strip()
    said = output_of(program, "--version")
    row.expect(said == f"ras-check {version}", f"it says {said!r}, and VERSION {version}")
    said = output_of(program, "/usr/sh4-linux-gnu/lib/libatomic.so.1")
    row.expect(re.fullmatch(r"[1-9]\d* sequences, 0 findings", said), f"it says {said!r}")


def installs(report: Report) -> None:
    # Always the same paths, or Cargo would keep a build and a clone for each run.
    top = CACHE / "ras-check-installs"
    with lock(top.name):
        shutil.rmtree(top, ignore_errors=True)
        (unpacked := top / "unpacked").mkdir(parents=True)
        origin, archive = repository(top / "repository"), top / "archive.tar"
        output_of("git", "-C", origin, "archive", f"--output={archive}", "HEAD")
        output_of("tar", "--touch", "-xf", archive, "-C", unpacked)
        for name, tree, source in [
            ("path", REPO, ["--path", "tools/ras-check"]),
            ("archive", unpacked, ["--path", "tools/ras-check"]),
            ("git", unpacked, ["--git", origin.as_uri(), "ras-check"]),
        ]:
            with report.row("host", f"cargo install: {name}") as row:
                install(row, top / name, tree, *source)
        shutil.rmtree(top)
