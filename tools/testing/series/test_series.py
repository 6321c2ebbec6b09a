# SPDX-License-Identifier: GPL-2.0
"""make apply, unapply and series, on copies of the files that they touch."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

REPO = Path(__file__).resolve().parents[3]
sys.path.insert(0, str(REPO / "scripts"))

from ras_series import additions, files, patches, scratch  # noqa: E402

NEWEST = patches.versions()[-1]
LINUX = os.environ.get("LINUX") or NEWEST
RELEASE = "4e63915"
NOT_SOURCE = shutil.ignore_patterns(".git", "target", "build")
SELFTESTS = "tools/testing/selftests/Makefile"
TLBEX = "arch/mips/mm/tlbex.c"
# The words that oe.qa.check_upstream_status() of openembedded-core accepts.
STATUS_WORDS = b"Pending|Submitted|Denied|Inappropriate|Backport|Inactive-Upstream"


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


def edit(path, old, new):
    text = path.read_text()
    assert old in text, f"{path} lacks {old}"
    path.write_text(text.replace(old, new))


def drop_conflicts(directory, tree):
    """From a past release's series, so that it applies to a kernel that has moved on since."""
    series = [patches.load(directory / name) for (name,) in patches.entries(directory / "series")]
    with scratch.scratch(tree, patches.edited(series)) as copy:
        for patch in series:
            for diff in patch.by_file().values():
                try:
                    copy.git("apply", stdin=diff)
                except files.Refusal:
                    patch.diff = patch.diff.replace(diff, "")
            patch.save()


class SeriesTest(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.tree = self.copy(LINUX, "my linux")
        self.pristine = snapshot(self.tree)

    def copy(self, version, name):
        source = stock(version)
        for file in ["Makefile", *patches.edited(patches.series(version))]:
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

    def test_a_conflict_with_another_patch_changes_nothing(self):
        """OpenWrt's bcm47xx puts an instruction before each eret, where we put ours."""
        tree, eret = self.copy(patches.versions()[0], "openwrt"), "uasm_i_eret("
        edit(tree / TLBEX, eret, f"theirs();\n\t{eret}")
        before = snapshot(tree)
        message = self.make("apply", tree, status=1)
        self.assertRegex(message, rf"ras-mips-k1.patch conflicts with {TLBEX} .* another patch")
        self.assertNotIn("the series is for", message)
        self.assertEqual(snapshot(tree), before)
        self.assertRegex((REPO / "docs/building.rst").read_text(), rf"(?s)bcm47xx.*{TLBEX}")

    def kernel_between(self):
        """As in 7.1: the VMA tests' stubs are elsewhere, and a list of headers has grown."""
        major, minor = patches.versions()[0].split(".")
        tree = self.copy(f"{major}.{minor}", "between")
        edit(tree / "Makefile", f"PATCHLEVEL = {minor}", f"PATCHLEVEL = {int(minor) + 1}")
        (tree / "tools/testing/vma/vma_internal.h").write_text("moved\n")
        edit(tree / "kernel/sys.c", "<linux/mman.h>\n", "<linux/mman.h>\n#include <new.h>\n")
        return tree

    def test_a_kernel_between_two_versions_gets_the_whole_feature(self):
        tree, listed = self.kernel_between(), self.copy(patches.versions()[0], "listed")
        pristine = snapshot(tree)
        self.assertRegex(self.make("apply", tree), "left out .*vma_internal.h.*\n.*untested")
        self.assertIn("already applied", self.make("apply", tree))
        self.make("apply", listed)
        edit(listed / "kernel/sys.c", "<linux/mman.h>\n", "<linux/mman.h>\n#include <new.h>\n")
        ours, wanted = snapshot(tree), snapshot(listed)
        self.assertEqual(
            {name for name in wanted if ours[name] != wanted[name]},
            {"Makefile", ".ras_fixup-applied", "tools/testing/vma/vma_internal.h"},
        )
        self.make("unapply", tree)
        self.assertEqual(snapshot(tree), pristine)

    def test_patches_for_a_kernel_between_two_versions_fit_it_exactly(self):
        tree, output = self.kernel_between(), self.home / "patches"
        status, text = run(REPO / "scripts/ras-series", "patches", tree, output)
        self.assertEqual(status, 0, text)
        self.assertIn("left out", text)
        for patch in sorted(output.iterdir()):
            status, text = run("patch", "-p1", "-F0", "-i", patch, cwd=tree)
            self.assertEqual(status, 0, text)
        self.assertIn("already applied", self.make("apply", tree))

    def test_a_hook_needs_all_of_its_context(self):
        tree, line = self.kernel_between(), "\tfire_sched_out_preempt_notifiers(prev, next);\n"
        edit(tree / "kernel/sched/core.c", line, f"{line}\ttheirs();\n")
        before = snapshot(tree)
        message = self.make("apply", tree, status=1)
        self.assertRegex(message, rf"kernel/sched/core.c in Linux .*6.12, 6.18.*{NEWEST}")
        self.assertEqual(snapshot(tree), before)

    def test_a_tree_without_tests_and_documentation_gets_the_feature(self):
        for folder in "tools", "Documentation":
            shutil.rmtree(self.tree / folder)
        before = snapshot(self.tree)
        self.assertIn(f"left out an edit of {SELFTESTS}", self.make("apply"))
        self.assertIn("ras_fixup_prctl", (self.tree / "kernel/sys.c").read_text())
        self.make("unapply")
        self.assertEqual(snapshot(self.tree), before)

    def test_an_unapply_that_got_only_to_the_documentation_is_noticed(self):
        self.make("apply")
        applied, page = snapshot(self.tree), "Documentation/subsystem-apis.rst"
        (self.tree / page).write_bytes(self.pristine[page][1])
        self.make("apply")
        self.assertEqual(snapshot(self.tree), applied)

    def test_a_file_in_the_way_is_kept(self):
        (self.tree / "include/linux/ras_fixup.h").write_text("mine\n")
        before = snapshot(self.tree)
        self.assertIn("ras_fixup.h already exists", self.make("apply", status=1))
        self.assertEqual(snapshot(self.tree), before)

    def test_a_failed_write_is_rolled_back(self):
        (self.tree / "tools/testing/selftests/ras").write_text("not a directory\n")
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

    def signalled(self, how, command):
        """A command line. The signal comes while the tenth file is still a draft."""
        script = f"""if True:
            import os, pathlib, signal, sys
            # A background job inherits SIG_IGN.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            sys.path.insert(0, {str(REPO / "scripts")!r})
            from ras_series import cli
            drafts, replace = [], pathlib.Path.replace
            def counted(draft, path):
                drafts.extend([draft] * draft.is_relative_to({str(self.tree)!r}))
                if len(drafts) == 10 and draft is drafts[-1]:
                    os.kill(os.getpid(), {how:d})
                return replace(draft, path)
            pathlib.Path.replace = counted
            sys.exit(cli.main())"""
        return [sys.executable, "-B", "-c", script, command, self.tree]

    def interrupted_apply(self, how):
        return run(*self.signalled(how, "apply"))

    def start(self, *command):
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        process = self.enterContext(subprocess.Popen(command, **output))
        self.addCleanup(process.kill)
        return process

    def test_a_second_run_waits_for_the_first(self):
        for commands, report in (
            (("apply", "apply"), "already applied"),
            (("unapply", "unapply"), "not applied"),
            (("apply", "unapply"), "removed the series"),
        ):
            first = self.start(*self.signalled(signal.SIGSTOP, commands[0]))
            self.assertTrue(os.WIFSTOPPED(os.waitpid(first.pid, os.WUNTRACED)[1]))
            half_done = snapshot(self.tree)
            second = self.start(REPO / "scripts/ras-series", commands[1], self.tree)
            line = second.stdout.readline()
            self.assertTrue(snapshot(self.tree) == half_done, "the second run changed the tree")
            self.assertIn("waiting for another run", line)
            first.send_signal(signal.SIGCONT)
            self.assertEqual(first.wait(), 0, first.stdout.read())
            self.assertIn(report, second.stdout.read())
            self.assertEqual(second.wait(), 0)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_a_record_of_format_1_is_read(self):
        (self.tree / "Kbuild").write_text("new\n")
        (self.tree / "ours").mkdir()
        (self.tree / "ours/file").write_text("new\n")
        mode, old = self.pristine["Kbuild"]
        new = ["new\n", 0o644]
        record = {
            "format": 1,
            "files": {
                "Kbuild": [[old.decode("latin-1"), mode & 0o777], new],
                "ours/file": [None, new],
            },
            "new_directories": ["ours"],
        }
        (self.tree / ".ras_fixup-applied").write_text(json.dumps(record))
        self.make("unapply")
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_ctrl_c_gives_one_line(self):
        status, text = self.interrupted_apply(signal.SIGINT)
        self.assertEqual((status, text.count("\n")), (130, 1), text)
        self.assertIn("already applied", self.make("apply"))

    def test_a_second_run_tidies_up_after_a_kill(self):
        self.make("apply")
        applied = snapshot(self.tree)
        for second_run, wanted in (("unapply", self.pristine), ("apply", applied)):
            self.make("unapply")
            self.assertEqual(self.interrupted_apply(signal.SIGKILL)[0], -signal.SIGKILL)
            self.assertTrue(list(self.tree.rglob("*.ras-new")))
            self.make(second_run)
            self.assertEqual(snapshot(self.tree), wanted)

    def test_a_partly_removed_series_can_be_undone(self):
        self.make("apply")
        (self.tree / "kernel/ras_fixup/gate.c").unlink()
        (self.tree / "kernel/fork.c").write_bytes(self.pristine["kernel/fork.c"][1])
        self.make("unapply")
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_a_git_tree_ends_clean(self):
        self.commit_pristine()
        self.make("apply")
        self.make("unapply")
        self.assertEqual(self.git("status", "--porcelain"), "")

    def test_git_am_gives_what_apply_gives(self):
        output = self.home / "my series"
        status, text = run(REPO / "scripts/ras-series", "export", stock(LINUX), output)
        self.assertEqual(status, 0, text)
        self.assertNotIn("***", (output / "0000-cover-letter.txt").read_text())
        self.commit_pristine()
        self.git("config", "user.name", "test")
        self.git("config", "user.email", "test@example.org")
        self.git("config", "apply.whitespace", "error")
        status, text = run("sh", "-c", text.splitlines()[-1], cwd=self.tree)
        self.assertEqual(status, 0, text)

        other = self.copy(LINUX, "other")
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
            "tools/testing/selftests",
        )
        ours = {
            str(p.relative_to(REPO)) for f in folders for p in (REPO / f).rglob("*") if p.is_file()
        }
        self.assertEqual(ours - set(additions.added(patches.series())), set())

    def patched_exactly(self, tree, series):
        names = patches.edited(series)
        with scratch.scratch(tree, names) as copy:
            for patch in series:
                copy.apply(patch)
            return {name: (copy.path / name).read_bytes() for name in names}

    def test_it_applies_to_other_versions(self):
        """The oldest, which Debian will keep longest, and whichever else are at hand."""
        cache = stock(LINUX).parents[1]
        for version in patches.versions():
            if version == patches.versions()[0] or (cache / f"linux-{version}/stock").is_dir():
                tree = self.copy(version, version)
                pristine = snapshot(tree)
                # make apply would put up with a hunk that no longer fits exactly.
                self.patched_exactly(tree, patches.series(version))
                self.assertRegex(self.make("apply", tree), rf"Linux {version}\S*\n$")
                self.make("unapply", tree)
                self.assertEqual(snapshot(tree), pristine)

    def test_each_fix_applies_with_only_what_it_says_it_needs(self):
        fixes = [p for p in patches.series(LINUX) if "\nCc: stable@" in p.message]
        by_subject = {patch.message.splitlines()[0]: patch for patch in fixes}
        self.assertTrue(fixes)
        for fix in fixes:
            needed = [by_subject[s] for s in re.findall(r"# needs: (.*)", fix.message)]
            with self.subTest(fix.path.name):
                for name, data in self.patched_exactly(self.tree, [*needed, fix]).items():
                    self.assertNotEqual(data, self.pristine[name][1])

    def test_another_version_is_told_the_supported_ones(self):
        (self.tree / "Makefile").write_text("VERSION = 5\nPATCHLEVEL = 15\nSUBLEVEL = 1\n")
        before = snapshot(self.tree)
        self.assertRegex(self.make("apply", status=1), rf"is Linux 5\.15\.1, .*6\.12.*{NEWEST}")
        self.assertEqual(snapshot(self.tree), before)

    def test_what_the_first_release_applied_comes_out(self):
        unpack = f"scripts/released-source {RELEASE} | tar -x -C {self.home}"
        if LINUX.startswith("6."):
            self.skipTest("that release needs Linux 7")
        self.assertEqual(run("sh", "-c", unpack, cwd=REPO), (0, ""))
        drop_conflicts(self.home / "patches", self.tree)
        status, text = run(self.home / "scripts/ras-series", "apply", self.tree)
        self.assertEqual(status, 0, text)
        self.assertIn("make unapply", self.make("apply", status=1))
        self.make("unapply")
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_kconfig_names_the_missing_tool(self):
        script = REPO / "rust/ras_fixup/wasm/missing-tool.sh"
        self.assertEqual(run("sh", script), (0, ""))
        for variable, tool in (("RUSTC", "rustc"), ("WASM_LD", "wasm-ld"), ("WASM2C", "wasm2c")):
            self.assertIn(tool, run("sh", script, env={**os.environ, variable: "absent"})[1])

    def test_exported_patches_need_no_rust_and_notice_edits(self):
        output, wasm = self.home / "patches", self.tree / "rust/ras_fixup/wasm"
        self.assertEqual(run(REPO / "scripts/ras-series", "patches", stock(LINUX), output)[0], 0)
        for patch in sorted(output.iterdir()):
            status, text = run("patch", "-p1", "-F0", "-i", patch, cwd=self.tree)
            self.assertEqual(status, 0, text)
        no_rust = {**os.environ, "RUSTC": "absent"}
        self.assertEqual(run("sh", wasm / "missing-tool.sh", env=no_rust), (0, ""))
        check = ("sh", wasm / "sources.sh", "--check", wasm / "ras_core_wasm.c_shipped")
        self.assertIn("Generated by", check[-1].read_text()[:200])
        self.assertEqual(run(*check), (0, ""))
        (wasm / "../core/gusa.rs").write_text("// mine\n")
        self.assertIn("has changed", run(*check)[1])

    def exported(self, *variables, target="patches", directory="checkout", status=0, **environment):
        """By make, in a copy of the checkout, so that the user's build/ is left alone."""
        checkout = self.home / directory
        if not checkout.exists():
            shutil.copytree(REPO, checkout, ignore=NOT_SOURCE)
        command = ["make", "-s", "-C", checkout, target, f"LINUX={LINUX}", *variables]
        result, text = run(*command, env={**os.environ, **environment})
        self.assertEqual(bool(result), bool(status), text)
        paths = sorted((checkout / "build" / target).glob("*.patch"))
        return text if status else {path.name: path.read_bytes() for path in paths}

    def test_a_tarball_gives_the_same_bytes_as_a_checkout_did_earlier(self):
        """The second run also has another directory, time zone, ARCH and git attributes."""
        checkout, home = self.home / "checkout", {"HOME": str(self.home), "XDG_CONFIG_HOME": ""}
        (self.home / ".gitconfig").write_text("[user]\nname = Global\nemail = g@example.org\n")
        shutil.copytree(REPO, checkout, ignore=NOT_SOURCE)
        self.assertEqual(
            run("sh", "-c", "git init && git config user.name Local", cwd=checkout)[0], 0
        )
        for target in "patches", "series":
            self.exported(target=target, **home)
        first = snapshot(checkout / "build")

        time.sleep(1)
        (self.home / ".config/git").mkdir(parents=True)
        (self.home / ".config/git/attributes").write_text("*.c -diff\n")
        for target in "patches", "series":
            self.exported(target=target, directory="tarball", TZ="JST-9", ARCH="arm", **home)
        second = snapshot(self.home / "tarball/build")
        self.assertEqual(
            [name for name in first | second if first.get(name) != second.get(name)], []
        )
        self.assertIn(b"From: Global", second["series/0000-cover-letter.txt"][1])
        self.assertFalse([n for n in second if "patches/" in n and b"From: Global" in second[n][1]])

    def test_only_patches_for_a_build_system_have_an_upstream_status(self):
        for_build, for_mail = self.exported(), self.exported(target="series")
        self.assertGreater(len(for_mail), 1)
        self.assertEqual(len(for_build), len(for_mail) + 1)
        for name, text in for_build.items():
            message = text.partition(b"\n---\n")[0]
            self.assertRegex(message, rb"(?m)^Upstream-Status: (%s)( .+)?$" % STATUS_WORDS, name)
        for name, text in for_mail.items():
            self.assertNotIn(b"Upstream-Status", text, name)

    def test_an_unknown_arch_is_refused(self):
        for target in "patches", "series":
            text = self.exported("ARCH=x86", target=target, status=1)
            self.assertRegex(text, "ARCH=x86 .* mips, arm, sh")

    def earlier_export(self):
        output = self.home / "output"
        output.mkdir()
        (output / "0001-earlier.patch").write_text("earlier\n")
        return output, snapshot(output)

    def test_a_refused_export_keeps_the_earlier_patches(self):
        output, before = self.earlier_export()
        (self.tree / TLBEX).write_text("mine\n")
        status, text = run(REPO / "scripts/ras-series", "export", self.tree, output)
        self.assertEqual(status, 1, text)
        self.assertEqual(snapshot(output), before)

    def test_an_export_waits_for_another(self):
        output, before = self.earlier_export()
        with files.locked(output):
            second = self.start(REPO / "scripts/ras-series", "export", self.tree, output)
            self.assertIn("waiting for another run", second.stdout.readline())
            self.assertEqual(snapshot(output), before)
        self.assertEqual(second.wait(), 0)
        self.assertEqual(len(list(output.glob("*.patch"))), len(patches.series(LINUX)))

    def test_each_share_applies_and_matches_its_generated_c(self):
        def subjects(exported):
            return [name[5:] for name in exported]

        everything = subjects(self.exported())
        prefixes = {"mips": "MIPS-", "arm": "ARM-", "sh": "sh-"}
        for arch in prefixes:
            share, tree = self.exported(f"ARCH={arch}"), self.copy(LINUX, arch)
            others = tuple(prefix for other, prefix in prefixes.items() if other != arch)
            self.assertEqual(subjects(share), [s for s in everything if not s.startswith(others)])
            for name in share:
                patch = self.home / "checkout/build/patches" / name
                status, text = run("patch", "-p1", "-F0", "-i", patch, cwd=tree)
                self.assertEqual(status, 0, text)
            wasm = tree / "rust/ras_fixup/wasm"
            check = ("sh", wasm / "sources.sh", "--check", wasm / "ras_core_wasm.c_shipped")
            self.assertEqual(run(*check), (0, ""))
        mailed = self.exported(f"ARCH={arch}", target="series")
        self.assertEqual(subjects(mailed), subjects(share)[:-1])

    def test_refresh_saves_an_edit_in_its_patch(self):
        checkout, work = self.home / "checkout", self.home / "work"
        shutil.copytree(REPO, checkout, ignore=NOT_SOURCE)
        tool = checkout / "scripts/ras-series"
        # As a stable release would, so that the lines of another patch move.
        moved = self.tree / SELFTESTS
        moved.write_text("\n" + moved.read_text())
        self.assertEqual(run(tool, "sync", self.tree, work), (0, ""))
        (work / "kernel/fork.c").write_text((work / "kernel/fork.c").read_text() + "/* mine */\n")
        status, text = run(tool, "refresh", self.tree, work, "ras-ranges")
        self.assertEqual(status, 0, text)
        ours, theirs = snapshot(REPO / "patches"), snapshot(checkout / "patches")
        changed = [name for name in theirs if theirs[name] != ours.get(name)]
        self.assertEqual(changed, [f"{'feature' if LINUX == NEWEST else LINUX}/ras-ranges.patch"])
        self.assertIn(b"+/* mine */", theirs[changed[0]][1])
