"""The lecturer's side of `publish --assign`: the roster that is read, and the key to write."""

import argparse
import itertools
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from engine.base.errors import InvalidInput
from engine.readers.roster import Student, read_roster
from engine.readers.rows import LARGEST_FILE, TOO_LARGE
from pages.server.publishing.folder import probe, put

if TYPE_CHECKING:
    from components.teaching.problem_sets import Variant


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("a problem set in place of the exercises")
    group.add_argument(
        "--assign",
        metavar="ROSTER",
        type=Path,
        help="give each student in this CSV file or workbook a variant, and write a key",
    )
    group.add_argument(
        "--id-column", metavar="COLUMN", help="the heading or the number of the roster's ids"
    )
    group.add_argument(
        "--key",
        metavar="FILE",
        type=Path,
        help="where the key goes, outside the site (default: FOLDER-key.csv)",
    )


def _is_same(one: Path, other: Path) -> bool:
    return one == other or (one.exists() and other.exists() and one.samefile(other))


def _is_within(file: Path, folder: Path) -> bool:
    """Either by its name or by where that leads, since a file host may follow links."""
    places = (file.resolve(), *file.resolve().parents, *file.parent.resolve().parents, file.parent)
    return any(_is_same(place.resolve(), folder.resolve()) for place in places)


def _head(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(LARGEST_FILE + 1)


def _cannot_write(key: Path, why: object) -> InvalidInput:
    return InvalidInput(f"Cannot write the key to {key}: {why}. Name another file with --key.")


@dataclass(frozen=True)
class Marking:
    students: Sequence[Student]
    roster: Path
    key: Path
    folder: Path

    def check(self) -> None:
        key = self.key
        try:
            if _is_within(key, self.folder):
                raise _cannot_write(key, "it would be published with the site")
            if _is_same(key, self.roster):
                raise _cannot_write(key, "that is the roster")
            if key.exists() and not key.is_file():
                raise _cannot_write(key, "that is not a file")
            home = key.resolve().parent
            if home.exists() or home not in self.folder.resolve().parents:  # else the site makes it
                probe(home)
        except OSError as error:
            raise _cannot_write(key, str(error.strerror).lower()) from None
        except RuntimeError:
            raise _cannot_write(key, "its links go round in a circle") from None

    def _free_place(self) -> Path:
        """The key's own place, or else the first beside it where nothing would be lost."""
        from components.teaching.answer_key import is_as_written  # late, as it needs Dash

        def holds_an_unchanged_key(file: Path) -> bool:
            try:
                return file.is_file() and is_as_written(_head(file))
            except OSError:
                return False

        if not self.key.exists() or holds_an_unchanged_key(self.key):
            return self.key
        key = self.key.resolve()
        endings = itertools.chain(["-new"], (f"-new-{count}" for count in itertools.count(2)))
        beside = (key.with_stem(key.stem + ending) for ending in endings)
        others = (file for file in beside if not (file.is_symlink() or _is_same(file, self.roster)))
        return next(file for file in others if not file.exists() or holds_an_unchanged_key(file))

    def write(self, variants: Sequence["Variant"]) -> None:
        from components.teaching.answer_key import as_csv
        from components.teaching.problem_sets import variant_of

        self.check()  # again, since solving takes a while
        key = self._free_place()
        try:
            put(key.resolve(), as_csv(self.students, variants), mode=0o600)
        except OSError as error:
            raise _cannot_write(key, str(error.strerror).lower()) from None
        different = len(
            {tuple(posed.economy for posed in variant.problems) for variant in variants}
        )
        print(
            f"The problem set has {len(variants)} variants, of which {different} are different. "
            f"The key, with each student's link, is in {key}. Do not upload it."
        )
        if key != self.key:
            print(
                f"{self.key} is kept as it is, because it may hold your marks. Its answers may be "
                f"out of date, so mark by those in {key.name}."
            )
        own = (variants[variant_of(student.id) - 1] for student in self.students)
        if warned := sum(any(posed.warnings for posed in variant.problems) for variant in own):
            print(
                f"Warning: some answers carry a warning, for {warned:,} of the students. The key "
                "gives it.",
                file=sys.stderr,
            )


def marking_of(arguments: argparse.Namespace) -> Marking | None:
    """Everything that can be refused is refused here, before anything is solved."""
    file, folder = arguments.assign, arguments.folder
    if file is None:
        if arguments.key or arguments.id_column:
            raise InvalidInput("--key and --id-column need a roster. Give it with --assign.")
        return None
    try:
        if len(content := _head(file)) > LARGEST_FILE:
            raise InvalidInput(f"The file {TOO_LARGE}.")
        if _is_within(file, folder):
            raise InvalidInput("It would be published with the site. Move it out of that folder.")
        roster = read_roster(content, arguments.id_column)
    except OSError as error:
        raise InvalidInput(f"Cannot read {file}: {str(error.strerror).lower()}.") from None
    except InvalidInput as problem:
        raise InvalidInput(f"{file}: {problem}") from None
    key = arguments.key or Path(f"{folder.resolve()}-key.csv")
    marking = Marking(roster.students, file, key, folder)
    marking.check()
    count = len(roster.students)
    print(f"{file} lists {count:,} student{'s' * (count > 1)}.", *roster.notes, file=sys.stderr)
    return marking
