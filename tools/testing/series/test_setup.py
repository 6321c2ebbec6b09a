# SPDX-License-Identifier: GPL-2.0
"""A new user's first hour: every refusal names the cause and the next step.

These run inside the toolchain with an empty cache of their own, in which
nothing may be fetched, built or booted.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

REPO = Path(__file__).resolve().parents[3]
VERSIONS = (REPO / "patches/versions").read_text().split()
MAKEFILE = (REPO / "Makefile").read_text()
VARIABLES = re.search(r"^export (.*)", MAKEFILE, re.MULTILINE)[1].split()
BOARDS = [path.stem for path in (REPO / "tools/testing/boards").glob("*.toml")]


def write(path, text, mode=0o644):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(mode)
    return path


def script(path, body):
    return write(path, f"#!/bin/sh\n{body}\n", 0o755)


class SetupTest(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.cache = self.home / "cache"
        self.env = {name: value for name, value in os.environ.items() if name not in VARIABLES}
        self.env |= {"RAS_CACHE": str(self.cache), "PYTHONPATH": str(REPO / "tools/testing")}

    def call(self, *command, **env):
        done = subprocess.run(command, env=self.env | env, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    def succeeds(self, *command, **env):
        status, text = self.call(*command, **env)
        self.assertEqual(status, 0, text)
        return text

    def python(self, code):
        return self.succeeds(sys.executable, "-B", "-c", code)

    def mentions(self, text, *phrases):
        for phrase in phrases:
            self.assertIn(phrase, text)

    def tree(self, version, name="my linux"):
        major, minor = version.split(".")
        makefile = f"VERSION = {major}\nPATCHLEVEL = {minor}\nSUBLEVEL = 1\n"
        write(self.home / name / "Makefile", f"{makefile}mrproper:\n\trm -f product\n")
        return write(self.home / name / "Kbuild", "").parent


class Arguments(SetupTest):
    def setUp(self):
        super().setUp()
        (self.cache / f"linux-{VERSIONS[-1]}/stock").mkdir(parents=True)

    def refused(self, arguments, *phrases):
        before = sorted(self.cache.rglob("*"))
        status, text = self.call("make", "-s", "-C", REPO, *arguments)
        self.assertNotEqual(status, 0, text)
        self.mentions(text, "error: ", *phrases)
        self.assertNotRegex(text, "usage:|Traceback")
        self.assertEqual(sorted(self.cache.rglob("*")), before)

    def compiled(self, compiler, *flags):
        source = write(self.home / "main.c", "int main(void) { return 0; }\n")
        self.succeeds(compiler, source, "-o", self.home / "program", *flags)
        return f"PROG={self.home / 'program'}"

    def test_board_and_variant(self):
        self.refused(["run", "BOARD=vax"], "BOARD=vax", *BOARDS)
        self.refused(["shell", "VARIANT=big"], "VARIANT=big", "stock", "lean")

    def test_install_lib_asks_for_the_target(self):
        self.refused(["install-lib", f"DESTDIR={self.home}/root"], "BOARD=", *BOARDS)
        self.assertFalse((self.home / "root").exists())

    def test_linux(self):
        for target in "run", "shell", "test", "lint", "bench", "series", "patches":
            self.refused([target, "LINUX=5.4"], "LINUX=5.4", *VERSIONS)

    def test_timeout(self):
        for value in "soon", "0", "-1", "inf":
            self.refused(["run", f"TIMEOUT={value}"], f"TIMEOUT={value}", "seconds")

    def test_patch(self):
        self.refused(["refresh"], "PATCH=", "ras-core")
        self.refused(["refresh", "PATCH=mine"], "PATCH=mine", "ras-core")

    def test_only(self):
        self.refused(["run", "ONLY=nothing"], "ONLY=nothing", "fuzz_test")
        self.refused(["test", "ONLY=nothing"], "ONLY=nothing", "series")
        self.refused(["lint", "ONLY=("], "ONLY=(", "python")

    def test_kernel(self):
        self.refused(["apply"], "KERNEL=")
        self.refused(["run", f"KERNEL={self.home}/none"], "KERNEL=", "not the top of a Linux")
        self.refused(["run", f"KERNEL={self.tree('5.4')}"], "KERNEL=", "5.4", *VERSIONS)
        tree = self.tree(VERSIONS[0])
        self.refused(["run", f"KERNEL={tree}", f"LINUX={VERSIONS[1]}"], "leave LINUX out")
        self.refused(["test", f"KERNEL={tree}"], "KERNEL=", "make run")

    def test_files(self):
        self.refused(["run", "FILES=README.md"], "FILES=README.md", "not a directory")
        with write(self.home / "root/large", "").open("w") as file:
            file.truncate(40 << 20)
        self.refused(["shell", "BOARD=sh4", f"FILES={self.home}/root"], "/large", "64 MiB")

    def test_not_a_program(self):
        self.refused(["run", "PROG=absent"], "PROG=absent")
        self.refused(["run", "PROG=README.md"], "PROG=README.md", "#!")
        dos = write(self.home / "dos", "#!/bin/sh\r\n")
        self.refused(["run", f"PROG={dos}"], "DOS line endings")
        self.refused(["run", self.compiled("mipsel-linux-gnu-gcc", "-c")], "not a linked program")

    def test_args(self):
        self.refused(["run", "ARGS=-v"], "ARGS=", "PROG=")
        self.refused(["run", f"PROG={script(self.home / 's', '')}", "ARGS='$a"], "ARGS='$a ")

    def test_program_for_another_cpu(self):
        self.refused(["run", "PROG=/usr/bin/true"], "64-bit", "mipsel-linux-gnu-gcc")
        self.refused(["run", self.compiled("sh4-linux-gnu-gcc")], "PROG=", "BOARD=sh4")
        self.refused(["run", self.compiled("mips-linux-gnu-gcc")], "big-endian", "BOARD=mips32-be")

    def test_program_for_a_later_instruction_set(self):
        program = self.compiled("mipsel-linux-gnu-gcc", "-static")
        self.refused(["run", "BOARD=r3000", program], "mips32r2", "mips1-stock-gcc", "BOARD=mips32")
        program = self.compiled("arm-linux-gnueabi-gcc", "-march=armv7-a")
        self.refused(["run", "BOARD=armv5", program], "armv7", "BOARD=armv7-smp")

    def test_missing_library(self):
        compiler, library = "mipsel-linux-gnu-gcc", self.home / "libown.so"
        self.succeeds(compiler, "-shared", "-xc", os.devnull, "-o", library)
        program = self.compiled(compiler, f"-L{self.home}", "-Wl,--no-as-needed", "-lown")
        self.refused(["run", program], "needs libown.so", "FILES=")

    def test_help_names_everything_and_nothing_else(self):
        text = self.succeeds("make", "-s", "-C", REPO, "help")
        targets = set(re.search(r"^\.PHONY: (.*)", MAKEFILE, re.MULTILINE)[1].split())
        self.assertEqual(set(re.findall(r"^make (\S+)", text, re.MULTILINE)), targets - {"help"})
        self.assertEqual(set(re.findall(r"([A-Z]+)=", text)), {*VARIABLES, "ARCH"})
        self.mentions(text, *BOARDS, *VERSIONS)


class Logs(SetupTest):
    def check(self):
        logs = self.cache / "logs"
        self.assertEqual((logs / "same.log").read_text(), "12\n")
        kept = {path.name: path.read_text() for path in logs.glob("same.*.log")}
        self.assertEqual(kept, {f"same.{n}.log": f"{n}\n" for n in range(3, 13)})

    def test_the_runner_keeps_the_last_ten(self):
        self.python(
            "from runner.steps import step\n"
            "for n in range(1, 13): step('title', 'same', ['echo', str(n)])"
        )
        self.check()

    def test_the_scripts_keep_the_last_ten(self):
        loop = '. "$0"; for n in {1..12}; do step title same echo $n; done'
        self.succeeds("bash", "-c", loop, REPO / "scripts/common.sh")
        self.check()


class ChoiceOfLinux(SetupTest):
    def setUp(self):
        super().setUp()
        self.scripts = shutil.copytree(REPO / "scripts", self.home / "repo/scripts")
        write(self.home / "repo/patches/versions", "6.1\n6.12\n7.2\n7.3\n")
        self.asked = write(self.home / "asked", "")

    def choose(self, answer):
        script(self.scripts / "fetch-debian", f"echo >>{self.asked}; {answer}")
        return self.call(self.scripts / "choose-linux")[1]

    def test_the_newest_on_offer_is_taken_and_remembered(self):
        for _ in range(2):
            text = self.choose(r"printf '6.12.9-1\n7.2.1-1~bpo13+1\n7.30.1-1\n7.4-1\n'")
            self.mentions(text, "Linux 7.2", "LINUX=")
        self.assertEqual(self.asked.read_text(), "\n")

    def test_a_cached_newest_needs_no_network(self):
        (self.cache / "linux-7.3/stock").mkdir(parents=True)
        self.mentions(self.choose("exit 1"), "Linux 7.3")
        self.assertEqual(self.asked.read_text(), "")

    def test_offline(self):
        self.mentions(self.choose("exit 1"), "cannot reach")
        (self.cache / "linux-6.12/stock").mkdir(parents=True)
        self.mentions(self.choose("exit 1"), "Linux 6.12")

    def test_none_on_offer(self):
        self.mentions(self.choose("echo 8.0.1-1"), "KERNEL=")

    def test_a_package_is_fetched_or_else_the_newest_tarball(self):
        package = self.home / "package"
        control = "Package: linux\nVersion: 1\nArchitecture: all\n"
        write(package / "DEBIAN/control", control)
        (package / "usr/src").mkdir(parents=True)
        tarball = package / "usr/src/linux-source-7.3.tar.xz"
        self.succeeds("tar", "-cJf", tarball, "-C", self.home, self.tree("7.3").name)
        script(
            self.scripts / "fetch-debian",
            f"""case $1:$2 in
            binary:*-7.3) mkdir -p $3; dpkg-deb -b {package} $3/$2_1.deb ;;
            versions:linux) printf '6.1.9-1\\n6.1.10-1\\n6.12.1-1\\n' ;;
            orig:linux=6.1.10-1) mkdir -p $3; cp {tarball} $3/linux_6.1.10.orig.tar.xz ;;
            *) exit 100 ;;
            esac""",
        )
        for version in "7.3", "6.1":
            self.succeeds(self.scripts / "fetch-kernel", version)
            self.assertTrue((self.cache / f"linux-{version}/stock/Kbuild").exists())
        self.mentions(self.call(self.scripts / "fetch-kernel", "7.2")[1], "no longer offers")


class Host(SetupTest):
    """A host whose PATH has only what each test puts there."""

    def setUp(self):
        super().setUp()
        self.bin = self.home / "bin"
        self.bin.mkdir()
        for name in "dirname", "realpath", "env":
            (self.bin / name).symlink_to(shutil.which(name))
        script(self.bin / "id", "echo 1000")

    def install(self):
        return self.call(REPO / "scripts/install-host-packages", PATH=str(self.bin))

    def test_packages_are_named_and_then_installed(self):
        script(self.bin / "apt-get", 'echo "APT $*"')
        script(self.bin / "sudo", 'echo SUDO; exec "$@"')
        script(self.bin / "mmdebstrap", "")
        status, text = self.install()
        self.assertEqual(status, 0, text)
        self.assertRegex(text, r"(?s)installing bubblewrap uidmap .*SUDO.*install .* bubblewrap")
        script(self.bin / "id", "echo 0")
        self.assertRegex(self.install()[1], r"^[^S]*APT .*install .* bubblewrap\n$")
        script(self.bin / "bwrap", "")
        self.assertEqual(self.install(), (0, ""))

    def test_without_apt_or_sudo(self):
        for tool, advice in ("apt-get", "package manager"), ("sudo", "as root"):
            status, text = self.install()
            self.assertEqual(status, 1)
            self.mentions(text, f"no {tool}", advice, "mmdebstrap bubblewrap")
            script(self.bin / tool, "")

    def test_own_compiler_stays_on_the_path(self):
        (self.cache / "toolchain").mkdir(parents=True)
        shutil.copy(REPO / "scripts/toolchain-packages", self.cache / "toolchain/.packages")
        # The sandbox cannot be entered from inside it. This one sets the PATH alone.
        script(
            self.bin / "bwrap",
            'while [ "$1" != -- ]; do [ "$1" != PATH ] || PATH=$2; shift; done; shift; exec "$@"',
        )
        script(self.home / "my tools/lexra-gcc", "echo mine")
        script(self.home / "my tools/rustc", "echo mine")
        env = {"PATH": f"{self.home}/my tools:{self.bin}:/usr/bin", "RAS_IN_TOOLCHAIN": ""}
        enter = REPO / "scripts/in-toolchain"
        self.assertEqual(self.succeeds(enter, "lexra-gcc", **env), "mine\n")
        self.assertRegex(self.succeeds(enter, "rustc", "--version", **env), "^rustc")


class OwnKernel(SetupTest):
    def source(self, tree):
        code = "from runner.build.own_tree import *\n"
        code += f"print('=', OwnTree(Path({str(tree)!r}), 'mips').source(True))"
        return Path(re.search(r"^= (.*)", self.python(code), re.MULTILINE)[1])

    def test_the_copy_is_clean_and_follows_edits(self):
        tree = self.tree(VERSIONS[0])
        sources = {"include/linux/ras_fixup.h", "kernel/fork.c", "kernel/old.c"}
        products = {".config", "product", "kernel/fork.o", "include/config/auto.conf", "out/x.h"}
        for name in sources | products:
            write(tree / name, name)
        (tree / "out/source").symlink_to(tree)
        copy = self.source(tree)
        self.assertEqual({name for name in sources | products if (copy / name).exists()}, sources)
        write(tree / "kernel/fork.c", "edited")
        (tree / "kernel/old.c").unlink()
        self.source(tree)
        self.assertEqual((copy / "kernel/fork.c").read_text(), "edited")
        self.assertFalse((copy / "kernel/old.c").exists())
        self.assertEqual(
            {name: (tree / name).read_text() for name in products}, {n: n for n in products}
        )
