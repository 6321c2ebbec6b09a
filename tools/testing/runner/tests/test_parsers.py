# SPDX-License-Identifier: GPL-2.0
"""What the runner makes of consoles, KTAP, configurations, figures and pages."""

import tempfile
import unittest
from pathlib import Path

from runner import boards, results
from runner.bench import sampling
from runner.build import elf, installed, kernel
from runner.guest import Boot, Job, booting
from runner.stages import host, libras_runs, manual
from runner.steps import Failure


def console(*lines):
    boot, job = Boot(Path("log")), Job(Path("program"))
    transcript = booting.Transcript(boot, [job], echo=False)
    for line in lines:
        transcript.add(line)
    return boot, job, transcript.done


class ConsoleTest(unittest.TestCase):
    def test_a_job_gets_its_output_and_status(self):
        _, job, done = console("noise", "@@begin 0", "one", "", "two", "", "@@end -11", "@@done")
        self.assertEqual((job.output, job.status, done), (["one", "", "two"], -11, True))

    def test_the_kernel_may_print_inside_a_line(self):
        boot, job, _ = console("@@begin 0", "ok 1 fi<6>[    1.000000] hello", "rst")
        self.assertEqual((job.output, boot.kernel_lines), (["ok 1 first"], ["hello"]))

    def test_a_warning_is_trouble(self):
        boot, _, _ = console("@@begin 0", "<4>[    1.000000] WARNING: CPU: 0")
        self.assertRaisesRegex(Failure, "WARNING", boot.require_clean)

    def test_what_dmesg_prints_is_not(self):
        boot, job, _ = console("@@begin 0", "[    1.000000] WARNING: CPU: 0")
        self.assertEqual((boot.troubles, len(job.output)), ([], 1))

    def test_a_job_that_never_ends_has_no_status(self):
        _, job, done = console("@@begin 0", "@@end of my own")
        self.assertEqual((job.status, done), (None, False))


class KtapTest(unittest.TestCase):
    def test_results(self):
        lines = ["1..3", "ok 1 a", "# not ok 9 remark", "  not ok 2 - b", "ok 3 c # SKIP no VFP"]
        wanted = [("a", True, None), ("b", False, None), ("c", True, "no VFP")]
        self.assertEqual(results.parse(lines), wanted)

    def test_a_program_that_stops_early_fails(self):
        for output, status in (["ok 1 a"], 0), (["ok 1 a", "1..2"], 0), (["ok 1 a", "1..1"], -9):
            verdicts = libras_runs.reports_itself(Job(Path("p"), output=output, status=status))
            self.assertEqual(verdicts, {"a": True, "finishes": False})


class CountTest(unittest.TestCase):
    def test_cargo_suites_add_up(self):
        log = "test result: ok. 3 passed; 0 failed\ntest result: ok. 0 passed; 0 failed"
        self.assertEqual(host.tests_passed(host.CARGO_PASSED, log), 3)

    def test_no_tests_is_a_failure(self):
        for log in "", "test result: ok. 0 passed; 0 failed":
            self.assertRaises(Failure, host.tests_passed, host.CARGO_PASSED, log)
        self.assertRaises(Failure, host.tests_passed, host.UNITTEST_PASSED, "Ran 0 tests")


class ConfigTest(unittest.TestCase):
    def test_later_lines_win(self):
        text = "CONFIG_A=y\n# CONFIG_B matters\nCONFIG_C=0x10\n# CONFIG_A is not set\n"
        self.assertEqual(kernel.settings(text), {"CONFIG_A": "", "CONFIG_C": "0x10"})


class FigureTest(unittest.TestCase):
    def test_medians_are_in_the_boards_unit(self):
        lines = ["add 160", "add 16000", "add 320"]
        self.assertEqual(sampling.medians("mips32", lines), {"add": 20})
        self.assertEqual(sampling.medians("r3000", lines), {"add": 320})


class ElfTest(unittest.TestCase):
    def setUp(self):
        self.file = Path(self.enterContext(tempfile.TemporaryDirectory()), "file")

    def test_a_program(self):
        command = ["mips-linux-gnu-gcc", "-xc", "-", "-Wl,-rpath,/a:/b", "-o", self.file]
        installed.output(*command, text="int main(void) { return 0; }")
        binary = elf.read(self.file)
        self.assertEqual((binary.loader, binary.needed), ("/lib/ld.so.1", ["libc.so.6"]))
        self.assertEqual((binary.run_path, binary.has_sites), (["/a", "/b"], False))
        self.assertEqual(binary.unfit_for(boards.board("mips32-be")), "")
        self.assertIn("big-endian", binary.unfit_for(boards.board("mips32")))

    def test_other_files(self):
        for content in b"", b"#!/bin/sh\n", b"\x7fELF cut short":
            self.file.write_bytes(content)
            self.assertIsNone(elf.read(self.file))


class PageTest(unittest.TestCase):
    def test_commands_and_their_output(self):
        page = "Costs $ 5::\n\n  $ a \\\n      b\n  $ c\n  said\n\nText.\n\n  not a command\n"
        self.assertEqual(manual.examples(page), [("a \\\n      b", []), ("c", ["said"])])

    def test_only_numbers_and_spaces_may_differ(self):
        self.assertTrue(manual.is_printed("12 lost at 0x1a", "first\n7  lost at 0xff0\n"))
        self.assertFalse(manual.is_printed("12 lost", "12 arrived\n"))
