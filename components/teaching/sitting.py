"""A lesson that is open: what its place in the link shows, and where each button leads."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from components.drawing.blocks import Button, Changes, Prose
from components.formats.json_files import SettingValues
from components.formats.lessons import Lesson, Step
from components.page import Blocks
from components.teaching.course import NO_GUESS, Course, LessonOptions, own_settings
from components.teaching.excerpt import drafts
from components.teaching.picture import picture
from components.teaching.us_spread import US_SPREAD
from components.teaching.verdict import invitation, remarks, verdict
from engine.base.errors import InvalidInput
from engine.experiments.study import Study


def states(lesson: Lesson) -> Iterator[tuple[int, int, SettingValues]]:
    """The step, guess and settings of each place that a lesson's buttons lead to, in order."""
    for number, step in enumerate(lesson.steps, 1):
        yield number, 0, step.start
        if step.question:
            for guess in (*range(1, len(step.choices) + 1), NO_GUESS):
                yield number, guess, step.settings
    yield len(lesson.steps) + 1, 0, {}


def _back(changes: Changes) -> Button:
    return Button(label="← Back", changes=changes, key="back")


def _next(changes: Changes) -> Button:
    return Button(label="Next →", changes=changes, key="next")


def _below(paragraphs: list[str], buttons: list[Button]) -> Prose:
    """It ends a step that is words alone, or a chart alone."""
    return Prose(id="verdict", paragraphs=paragraphs, buttons=buttons)


@dataclass(frozen=True)
class Sitting:
    """The first step has no Back and the end has no Next, so a clicker stays in the lesson."""

    course: Course
    lesson: Lesson
    study: Study
    leave: Changes
    """What leads to the list of lessons."""

    @cached_property
    def _place(self) -> LessonOptions:
        return self.study.options(LessonOptions)

    def _step(self, number: int) -> Step:
        return self.lesson.step(number, self.study.values)

    def _start_of(self, number: int) -> Changes:
        if number > len(self.lesson.steps):
            return self.course.ending(self.lesson)
        return self.course.asking(self._place.lesson, number, self._step(number))

    def _finish_of(self, number: int) -> Changes:
        step = self._step(number)
        return self.course.answering(number, step) if step.question else self._start_of(number)

    def _moves(self, step: Step, *, answered: bool) -> list[Button]:
        number = self._place.step
        if answered:
            return [_back(self._start_of(number)), _next(self._start_of(number + 1))]
        back = [_back(self._finish_of(number - 1))] if number > 1 else []
        on = self._finish_of(number) if step.question else self._start_of(number + 1)
        return [*back, _next(on)]

    def _top(self, place: str, title: str | None, paragraphs: list[str]) -> Prose:
        heading = f"{self.lesson.title}: {place}"
        return Prose(
            id="question", heading=heading, title=title or "", paragraphs=paragraphs, maths=True
        )

    def blocks(self) -> Blocks:
        number, count = self._place.step, len(self.lesson.steps)
        if number > count:
            yield from self._end()
            return
        step = self._step(number)
        answered = bool(step.question and self._place.guess)
        moves = self._moves(step, answered=answered)
        top = self._top(f"step {number} of {count}", step.title, [*filter(None, [step.question])])
        intended = step.settings if answered else step.start
        shows_model = step.page not in ("", US_SPREAD.path)
        moved = shows_model and not self.course.is_at(self.study.values, intended)
        if moved:
            restore = self.course.set_controls(intended)
            moves.append(Button(label="Restore this step", changes=restore))
        if shows_model and (answered or not step.question):
            moves.append(Button(label="Open this chart's page", changes={}, path=step.page))
        yield top
        try:
            if step.question:
                yield from self._question(step, moves, answered=answered, moved=moved)
            else:
                yield from self._slide(step, top, moves, moved=moved)
        except InvalidInput as problem:  # what only a solve reveals must not strand the class
            yield _below([f"This step cannot be shown. {problem}"], moves)

    def _slide(self, step: Step, top: Prose, moves: list[Button], *, moved: bool) -> Blocks:
        if step.chart:
            for chart in drafts(self.study, self.course.pages[step.page], step.chart):
                yield chart if step.text else chart.but(width="full")
        measuring = self.study.beside(own_settings(step.settings, self.study.values))
        told = step.tell(measuring)
        self.study.warn(*measuring.caveats)
        if step.chart:
            words = remarks(told, moves, moved=moved)
            yield words if step.text else _below(words.paragraphs, moves)
        else:
            yield top.but(paragraphs=told)
            yield _below([], moves)

    def _question(self, step: Step, moves: list[Button], *, answered: bool, moved: bool) -> Blocks:
        study, number = self.study, self._place.step
        spoilt = self.course.is_at(study.values, step.settings)
        page = self.course.pages[step.page]
        yield from picture(study, page, step, answered=answered, spoilt=spoilt)
        if answered:
            measuring = study.beside(study.values)
            words = verdict(measuring, step, self._place.guess, moves, moved=moved)
            study.warn(*measuring.caveats)
            yield words
        else:
            choices = [
                Button(
                    label=one.text, changes=self.course.answering(number, step, at), key="choice"
                )
                for at, one in enumerate(step.choices, 1)
            ]
            yield invitation([*choices, *moves], moved=moved)

    def _end(self) -> Blocks:
        words = self.lesson.last_words()
        title = "What to remember" if words else "That is the end of this lesson"
        yield self._top("the end", title, words)
        again = Button(label="Start again", changes=self._start_of(1))
        others = Button(label="Choose another lesson", changes=self.leave)
        yield _below([], [_back(self._finish_of(len(self.lesson.steps))), again, others])
