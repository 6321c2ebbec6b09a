# SPDX-License-Identifier: GPL-2.0
"""What each patch brings of the new files, in small series that are made up here."""

import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "scripts"))

from ras_series import shares  # noqa: E402
from ras_series.files import Refusal  # noqa: E402
from ras_series.patches import Patch  # noqa: E402


class MadeUpSeries(unittest.TestCase):
    def steps(self, tree: dict[str, str], *series: list[str], arch: str = "") -> list[dict]:
        """A patch is given as its subject, and then what follows each "Adds: "."""
        repo = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, text in tree.items():
            (repo / name).parent.mkdir(parents=True, exist_ok=True)
            (repo / name).write_text(text)
        patches = [
            Patch(
                Path(f"{subject}.patch"),
                f"Subject: {subject}\n---\n" + "".join(f"Adds: {line}\n" for line in adds),
                "",
            )
            for subject, *adds in series
        ]
        return [
            {name: file.data.decode() for name, file in written.items()}
            for _, written in shares.steps(patches, arch, repo)
        ]


class LinesTest(MadeUpSeries):
    def growth(self, text: str, *addresses: str) -> list[str | None]:
        later = [["later", f"f.c lines {address}"] for address in addresses]
        return [step.get("f.c") for step in self.steps({"f.c": text}, ["first", "f.c"], *later)]

    def test_every_matching_line_waits(self) -> None:
        self.assertEqual(self.growth("a\nb1\nc\nb2\n", "/^b/"), ["a\nc\n", "a\nb1\nc\nb2\n"])

    def test_every_range_waits_and_the_end_of_the_file_ends_one(self) -> None:
        self.assertEqual(self.growth("a\n<\n1\n>\nb\n<\n2\n", "/</,/>/")[0], "a\nb\n")

    def test_the_end_of_a_range_is_looked_for_after_its_start(self) -> None:
        self.assertEqual(self.growth("a\n--\n1\n--\nb\n", "/--/,/--/")[0], "a\nb\n")

    def test_a_range_may_end_before_its_last_match(self) -> None:
        self.assertEqual(self.growth("a\n<\n1\n>\nb\n", "/</,/>/-1")[0], "a\n>\nb\n")

    def test_a_range_may_reach_to_the_end(self) -> None:
        self.assertEqual(self.growth("a\n<\n1\n", "/</,$")[0], "a\n")

    def test_a_pattern_may_have_slashes_and_spaces(self) -> None:
        for address in r"/e <a\/b/", "/e <a/b/", r"/^#i/,/\*/$/":
            self.assertEqual(self.growth("x\n#include <a/b.h>\n", address)[0], "x\n")

    def test_a_line_comes_with_the_last_patch_that_claims_it(self) -> None:
        self.assertEqual(
            self.growth("a\n<\n1\n>\n", "/</,/>/", "/1/"), ["a\n", "a\n<\n>\n", "a\n<\n1\n>\n"]
        )

    def test_gaps_close_and_the_final_text_is_exact(self) -> None:
        text = "x\n\na\n\nx\n\nb\n\n\nc\n\nx\n\nx"
        self.assertEqual(self.growth(text, "/x/"), ["a\n\nb\n\nc\n", text])

    def test_a_renamed_file_goes_by_its_name_in_the_kernel(self) -> None:
        steps = self.steps({"K": "a\nb\n"}, ["one", "K as k/K"], ["two", "k/K lines /b/"])
        self.assertEqual(steps, [{"k/K": "a\n"}, {"k/K": "a\nb\n"}])

    def test_bad_addresses_are_refused(self) -> None:
        for address, reason in (
            ("/z/", "matches no line"),
            ("/z/,/a/", "matches no line"),
            ("/(/", "is not a regular expression"),
            ("1,2", "is neither"),
        ):
            with self.assertRaisesRegex(Refusal, f"later.patch adds lines to f.c, but .* {reason}"):
                self.growth("a\n", address)

    def test_the_file_must_come_from_an_earlier_patch(self) -> None:
        claim = "f.c lines /a/"
        for series in [["one", claim]], [["one", "f.c", claim]], [["one", claim], ["two", "f.c"]]:
            with self.assertRaisesRegex(Refusal, "one.patch .* f.c, which no earlier patch adds"):
                self.steps({"f.c": "a\n"}, *series)


class FilesTest(MadeUpSeries):
    TREE = {"a.c": "a\n", "b.c": "b\n", "b.o": ""}

    def test_a_name_wins_over_a_wildcard_in_either_order(self) -> None:
        wild, exact, a, b = ["wild", "*"], ["exact", "b.c"], {"a.c": "a\n"}, {"b.c": "b\n"}
        self.assertEqual(self.steps(self.TREE, wild, exact), [a, b])
        self.assertEqual(self.steps(self.TREE, exact, wild), [b, a])

    def test_a_file_added_twice_is_refused(self) -> None:
        for one, two in ("a.c", "a.c"), ("*.c", "a.*"), ("a.c", "b.c as a.c"):
            with self.assertRaisesRegex(Refusal, "a.c is added by one.patch and by two.patch"):
                self.steps(self.TREE, ["one", one], ["two", two])

    def test_a_missing_file_and_a_misspelt_line_are_refused(self) -> None:
        for adds, reason in ("c.c", "does not exist"), ("a.c line /a/", "makes no sense"):
            with self.assertRaisesRegex(Refusal, f"one.patch .* {reason}"):
                self.steps(self.TREE, ["one", adds])


class SharesTest(MadeUpSeries):
    def test_other_architectures_files_and_lines_stay_out(self) -> None:
        steps = self.steps(
            {"all.c": "a\nif mips\nlate\nendif\narm\nlate\n", "mips.c": "m\nlate\n"},
            ["core", "*.c"],
            ["MIPS: port", "mips.c", "all.c lines /^if/,/^endif/"],
            ["ARM: port", "all.c lines /arm/"],
            ["shared: more", "all.c lines /late/", "mips.c lines /late/"],
            arch="arm",
        )
        self.assertEqual(steps, [{"all.c": text} for text in ("a\n", "a\narm\n", "a\narm\nlate\n")])

    def test_the_core_ends_whole_with_the_last_generic_patch(self) -> None:
        mod, tst = "rust/ras_fixup/mod.rs", "rust/ras_fixup/tst.rs"
        header = next(name for name in shares.core_sources() if name.endswith(".h"))
        tree = {mod: "a\ntst\n", tst: "t\n", header: "h\ntst\n"}
        steps = self.steps(
            tree,
            ["core", mod, header],
            ["docs"],
            ["MIPS: port", tst, f"{mod} lines /tst/", f"{header} lines /tst/"],
            ["sh: port"],
            arch="sh",
        )
        self.assertEqual(steps, [{mod: "a\n", header: "h\n"}, tree, {}])
