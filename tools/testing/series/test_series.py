# SPDX-License-Identifier: GPL-2.0
"""make apply, unapply and series, on copies of the files that they touch."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

REPO = Path(__file__).resolve().parents[3]
sys.path.insert(0, str(REPO / "scripts"))

from ras_series import patches  # noqa: E402

EDITED = patches.edited(patches.series())
LAST_EDITED = "tools/testing/selftests/Makefile"


def run(*command, cwd=None, env=None):
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def stock(version):
    return Path(
        subprocess.check_output([REPO / "scripts/fetch-kernel", version], text=True).strip()
    )


def snapshot(tree):
    paths = [path for path in tree.rglob("*") if ".git" not in path.parts]
    return {
        str(path.relative_to(tree)): (path.stat().st_mode, path.is_file() and path.read_bytes())
        for path in paths
    }


class SeriesTest(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.tree = self.copy("7.3", "my linux")
        self.pristine = snapshot(self.tree)

    def copy(self, version, name):
        source = stock(version)
        for file in ["Makefile", *EDITED]:
            (self.home / name / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source / file, self.home / name / file)
        return self.home / name

    def make(self, target, kernel=None, status=0):
        kernel = self.tree if kernel is None else kernel
        environment = {**os.environ, "HOME": str(self.home)}
        result, text = run("make", "-s", "-C", REPO, target, f"KERNEL={kernel}", env=environment)
        self.assertEqual(bool(result), bool(status), text)
        return text

    def git(self, *arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        result, text = run("git", *identity, *arguments, cwd=self.tree)
        self.assertEqual(result, 0, text)
        return text

    def commit_pristine(self):
        self.git("init")
        self.git("add", "--all")
        self.git("commit", "--message=base")

    def test_unapply_restores_the_tree(self):
        self.make("apply")
        self.assertTrue((self.tree / "kernel/ras_fixup/Kconfig").is_file())
        applied = snapshot(self.tree)
        self.assertIn("already applied", self.make("apply"))
        self.assertEqual(snapshot(self.tree), applied)
        self.make("unapply")
        self.assertEqual(snapshot(self.tree), self.pristine)
        self.assertIn("not applied", self.make("unapply"))

    def test_spellings_of_the_path(self):
        (self.home / "link").symlink_to(self.tree)
        for spelling in ("~/my linux", f"{self.tree}/", self.home / "link"):
            self.assertIn("applied", self.make("apply", spelling))
            self.assertNotEqual(snapshot(self.tree), self.pristine)
            self.make("unapply", spelling)
            self.assertEqual(snapshot(self.tree), self.pristine)

    def test_no_kernel_tree(self):
        self.assertIn("KERNEL=", self.make("apply", "", status=1))
        self.assertIn("not the top of a Linux", self.make("apply", self.home, status=1))

    def test_a_late_conflict_changes_nothing(self):
        (self.tree / LAST_EDITED).write_text("mine\n")
        before = snapshot(self.tree)
        self.assertRegex(self.make("apply", status=1), rf"{LAST_EDITED} in Linux 7\.3")
        self.assertEqual(snapshot(self.tree), before)

    def test_a_file_in_the_way_is_kept(self):
        (self.tree / "include/linux/ras_fixup.h").write_text("mine\n")
        before = snapshot(self.tree)
        self.assertIn("ras_fixup.h already exists", self.make("apply", status=1))
        self.assertEqual(snapshot(self.tree), before)

    def test_a_failed_write_is_rolled_back(self):
        (self.tree / "tools/lib").write_text("not a directory\n")
        before = snapshot(self.tree)
        self.make("apply", status=1)
        self.assertEqual(snapshot(self.tree), before)

    def test_later_edits_survive_or_stop_unapply(self):
        self.make("apply")
        edited, added = self.tree / "kernel/fork.c", self.tree / "kernel/ras_fixup/gate.c"
        ours = added.read_text()
        edited.write_text(edited.read_text() + "/* mine */\n")
        added.write_text(ours + "/* mine */\n")
        before = snapshot(self.tree)
        self.assertIn("gate.c", self.make("unapply", status=1))
        self.assertEqual(snapshot(self.tree), before)
        added.write_text(ours)
        self.make("unapply")
        self.assertEqual(edited.read_bytes(), self.pristine["kernel/fork.c"][1] + b"/* mine */\n")

    def test_an_interrupted_apply_can_be_undone(self):
        self.make("apply")
        (self.tree / "kernel/ras_fixup/gate.c").unlink()
        (self.tree / "kernel/fork.c").write_bytes(self.pristine["kernel/fork.c"][1])
        self.assertIn("make unapply", self.make("apply", status=1))
        self.make("unapply")
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_a_git_tree_ends_clean(self):
        self.commit_pristine()
        self.make("apply")
        self.make("unapply")
        self.assertEqual(self.git("status", "--porcelain"), "")

    def test_git_am_gives_what_apply_gives(self):
        output = self.home / "series"
        status, text = run(REPO / "scripts/ras-series", "export", stock("7.3"), output)
        self.assertEqual(status, 0, text)
        self.assertNotIn("***", (output / "0000-cover-letter.txt").read_text())
        self.commit_pristine()
        self.git("am", "--whitespace=error", *sorted(output.glob("*.patch")))

        other = self.copy("7.3", "other")
        self.make("apply", other)
        (other / ".ras_fixup-applied").unlink()
        self.assertEqual(snapshot(self.tree), snapshot(other))
        self.assertIn("already applied", self.make("apply"))

    def test_every_kernel_file_is_in_the_series(self):
        folders = (
            "arch",
            "include",
            "kernel",
            "rust",
            "Documentation",
            "tools/lib",
            "tools/testing/selftests",
        )
        ours = {
            str(p.relative_to(REPO)) for f in folders for p in (REPO / f).rglob("*") if p.is_file()
        }
        self.assertEqual(ours - set(patches.added(patches.series())), set())

    def test_it_applies_to_the_previous_release(self):
        self.assertIn("Linux 7.2", self.make("apply", self.copy("7.2", "older")))

    def test_refresh_saves_an_edit_in_its_patch(self):
        checkout, work = self.home / "checkout", self.home / "work"
        shutil.copytree(REPO, checkout, ignore=shutil.ignore_patterns(".git", "target", "build"))
        tool = checkout / "scripts/ras-series"
        self.assertEqual(run(tool, "sync", self.tree, work), (0, ""))
        (work / "kernel/fork.c").write_text((work / "kernel/fork.c").read_text() + "/* mine */\n")
        status, text = run(tool, "refresh", self.tree, work, "ras-generic-hooks")
        self.assertEqual(status, 0, text)
        changed = [
            path.name
            for path in (checkout / "patches").iterdir()
            if path.read_text() != (REPO / "patches" / path.name).read_text()
        ]
        self.assertEqual(changed, ["ras-generic-hooks.patch"])
        self.assertIn("+/* mine */", (checkout / "patches" / changed[0]).read_text())
