"""Where lessons start, and the list of a publisher's own."""

from collections.abc import Mapping, Sequence
from typing import Any

from components.drawing.blocks import Button, Changes, Prose
from components.formats.lessons import Lesson
from components.teaching.course import LESSONS, LessonOptions
from engine.base.errors import InvalidInput
from pages.lessons import COURSE


def first_step(values: Mapping[str, Any]) -> Changes:
    """The changes that go back to the start of the lesson that is open at `values`."""
    options = LessonOptions.pick(values)
    if options.lesson == "own" and not options.own_lesson:
        raise InvalidInput("This link has no lesson of your own in it.", "lesson")
    lesson = LESSONS.get(options.lesson) or COURSE.checked(Lesson.unpacked(options.own_lesson))
    return COURSE.asking(options.lesson, 1, lesson.step(1, values))


def own_lessons(lessons: Sequence[Lesson], values: Mapping[str, Any]) -> list[Prose]:
    """They travel in the link, as on a server. So such a link opens there too."""
    buttons = []
    for lesson in lessons:
        own = {"lesson": "own", "own_lesson": lesson.packed()}
        buttons.append(Button(label=lesson.title, changes=first_step({**values, **own}) | own))
    listed = Prose(id="own-lessons", title="For this course", paragraphs=[], buttons=buttons)
    return [listed] if lessons else []
