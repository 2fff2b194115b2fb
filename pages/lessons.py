"""Guided lessons: predict, see, and then read why."""

import json
from collections.abc import Mapping

from dash import Dash, html
from dash.development.base_component import Component
from flask import Flask, Response, jsonify, request, send_file

from components.charts.shapes import note
from components.drawing.blocks import Button
from components.drawing.render import action, fold, shortcut
from components.formats.json_files import LARGEST_FILE
from components.formats.lessons import Lesson
from components.formats.links import read_settings
from components.formats.scenarios import write_query
from components.page import Blocks, Page, Tool
from components.teaching import course
from components.teaching.course import Course, LessonOptions
from components.teaching.exercises import ExerciseOptions, exercises
from components.teaching.sitting import Sitting, states
from components.teaching.us_spread import US_SPREAD
from engine.base.errors import InvalidInput
from engine.experiments.study import Study
from pages import (
    beliefs,
    booms,
    crisis,
    cycles,
    firms,
    history,
    policy,
    replication,
    responses,
    story,
    surprises,
    values,
)

COURSE = Course(
    *(page.PAGE for page in (story, beliefs, values, responses, booms, crisis)),
    *(page.PAGE for page in (surprises, policy, history, cycles, firms, replication)),
    US_SPREAD,
)

_LEAVE = COURSE.set_controls({}) | {"lesson": None, "step": None, "guess": None}


def _lessons(options: LessonOptions) -> dict[str, Lesson]:
    if not options.own_lesson:
        return course.LESSONS
    try:
        return course.LESSONS | {"own": COURSE.checked(Lesson.unpacked(options.own_lesson))}
    except InvalidInput as problem:
        raise InvalidInput(str(problem), "own_lesson") from None


def _chooser(lessons: dict[str, Lesson], values: Mapping[str, object]) -> Blocks:
    def start(name: str) -> Button:
        first = lessons[name].step(1, values)
        return Button(label=lessons[name].title, changes=COURSE.asking(name, 1, first))

    how = (
        "Most steps ask you to predict what the model will do. They then set the controls, show "
        "the result and explain it. Press a number to make a prediction, and use → or a clicker "
        "to go on."
    )
    first = [start(name) for name in (course.LONG_LESSON, "own") if name in lessons]
    yield note("lessons", "Start with the whole argument", how, buttons=first)
    yield note(
        "short-lessons",
        "Then go further with one idea",
        "Each of these takes a few minutes, and adds something to the long lesson.",
        buttons=[*map(start, course.SHORT_LESSONS)],
    )
    yield from exercises(COURSE)


def blocks(study: Study) -> Blocks:
    """The open step of a lesson, or else the list of lessons and the exercises."""
    options = study.options(LessonOptions)
    lessons = _lessons(options)
    if options.lesson in lessons:
        return Sitting(COURSE, lessons[options.lesson], study, _LEAVE).blocks()
    return _chooser(lessons, study.values)


def _compares_at(values: Mapping[str, object]) -> bool:
    """A pinned economy is drawn only on an answer, since it could give that away."""
    options = LessonOptions.pick(values)
    return options.lesson == "none" or bool(options.guess)


def lesson_links() -> list[tuple[str, str]]:
    """The path and query of every state of the lessons that come with the dashboard."""
    return [
        (PAGE.path, write_query({**settings, "lesson": name, "step": number, "guess": guess}))
        for name, lesson in course.LESSONS.items()
        for number, guess, settings in states(lesson)
    ]


def _layout() -> Component:
    files = [
        html.A(course.LESSONS[name].title, href=f"lesson-files/{name}.json", download="")
        for name in (course.LONG_LESSON, *course.SHORT_LESSONS)
    ]
    copies = fold("Copy a lesson's file", html.Ul([*map(html.Li, files)]))
    parts = [shortcut("All lessons", _LEAVE), copies, action("Load your own…", "loadLesson")]
    return html.Div(parts, className="beside-title")


def _connect(app: Dash) -> None:
    prefix = app.config.routes_pathname_prefix
    server: Flask = app.server

    @server.get(f"{prefix}lesson-files/<any({json.dumps(list(course.LESSONS))[1:-1]}):name>.json")
    def copy_lesson(name: str) -> Response:
        return send_file(course.FOLDER / f"{name}.json")

    @server.post(f"{prefix}lesson-files")
    def load_lesson() -> Response:
        try:
            lesson = COURSE.checked(Lesson.read(request.stream.read(LARGEST_FILE + 1)))
            nodes = read_settings({n: v for n, v in request.args.items() if n == "n_a"}, (), ())
            changes = COURSE.asking("own", 1, lesson.step(1, nodes))
            changes["own_lesson"] = lesson.packed()
        except InvalidInput as problem:
            return Response(str(problem), 400, mimetype="text/plain")
        return jsonify(list(changes.items()))  # pairs, to keep the preset first


PAGE = Page(
    path="/lessons",
    name="Lessons",
    summary="Can you predict what the model will do?",
    blocks=blocks,
    hidden=(LessonOptions, *COURSE.options),
    tool=Tool(_layout, _connect),
    compares="pins",
    compares_at=_compares_at,
)
EXERCISES_ALONE = Page(
    path="/exercises",
    name="Exercises",
    summary="Can you work out the answer before the model does?",
    blocks=lambda study: exercises(COURSE, study.options(ExerciseOptions).variant),
    hidden=(ExerciseOptions,),
    instant=True,
    compares="",
)
