"""Guided lessons: predict, see, and then read why."""

import json

from dash import Dash, html
from dash.development.base_component import Component
from flask import Flask, Response, jsonify, request, send_file

from components.controls.toolbar import action
from components.drawing.blocks import Button, Buttons, Chart, Prose
from components.formats.json_files import LARGEST_FILE
from components.formats.lessons import Lesson, Step, measured
from components.formats.links import in_full
from components.formats.scenarios import write_query
from components.page import Blocks, Page, Tool
from components.teaching.course import FOLDER, LESSONS, Course, LessonOptions, own_settings
from engine.base.errors import InvalidInput, quoted
from engine.experiments.study import Study
from engine.experiments.summaries import SUMMARIES
from pages import (
    beliefs,
    crisis,
    cycles,
    firms,
    fragility,
    nonlinearity,
    replication,
    responses,
    values,
)

COURSE = Course(
    *(page.PAGE for page in (beliefs, values, responses, nonlinearity, fragility, crisis)),
    *(page.PAGE for page in (cycles, firms, replication)),
)

_ALL = Button(label="All lessons", changes={"lesson": None, "step": None, "guess": None})


def _lessons(options: LessonOptions) -> dict[str, Lesson]:
    try:
        own = (
            {"own": COURSE.checked(Lesson.unpacked(options.own_lesson))}
            if options.own_lesson
            else {}
        )
    except InvalidInput as problem:
        raise InvalidInput(str(problem), "own_lesson") from None
    return LESSONS | own


def _chart(study: Study, step: Step) -> Chart:
    page, seen = COURSE.pages[step.page], {}
    for block in page.blocks(study):
        if isinstance(block, Chart):
            seen[block.id] = block
            if block.id == step.chart:
                break
    if chart := seen.get(step.chart) or seen.get(page.merged.get(step.chart, "")):
        return chart.model_copy(update={"width": "two-thirds"})
    message = f"The charts of {step.page} are {', '.join(seen)}, not {quoted(step.chart)}."
    raise InvalidInput(message, "guess", "step")


def _verdict(study: Study, step: Step, guess: int, moved: bool) -> Prose:
    outcome, predicted = step.outcome(study), step.choices[min(guess, len(step.choices)) - 1]
    title = "As you predicted" if outcome is predicted else "Not what you predicted"
    paragraphs = [step.explain(study)]
    if outcome is None:
        title = "There is no answer at these settings"
    elif outcome is not predicted:
        paragraphs.insert(0, f"You said “{predicted.text}”. The model says “{outcome.text}”.")
    if moved:
        paragraphs.append(
            "You have moved the controls. The numbers follow them, but the reasoning was written "
            "for this step's own settings."
        )
    measure = f"{SUMMARIES[step.measure].label}: {measured(study, step.measure)}"
    return Prose(id="verdict", title=title, equation=measure, paragraphs=paragraphs, width="third")


def blocks(study: Study) -> Blocks:
    options = study.options(LessonOptions)
    lessons, name = _lessons(options), options.lesson
    if name not in lessons:
        text = "Each step asks what will happen, then sets the controls and explains the result."
        yield Prose(id="question", title="Choose a lesson", paragraphs=[text])
        starts = [
            Button(label=a.title, changes=COURSE.asking(n, 1, a.step(1)))
            for n, a in lessons.items()
        ]
        yield Buttons(id="moves", buttons=starts)
        return

    lesson = lessons[name]
    number = min(options.step, len(lesson.steps))
    step, title = lesson.step(number), f"{lesson.title}: step {number} of {len(lesson.steps)}"
    yield Prose(id="question", title=title, paragraphs=[step.question])
    if not options.guess:
        moves = [
            Button(label=choice.text, changes=COURSE.set_controls(step.settings) | {"guess": index})
            for index, choice in enumerate(step.choices, 1)
        ]
        yield Buttons(id="moves", buttons=moves)
        yield from [] if step.before is None else [_chart(study, step)]
        return

    intended = in_full(own_settings(step, study.values), COURSE.options)
    moved = in_full(study.values, COURSE.options) != intended
    moves = []
    if number < len(lesson.steps):
        following = COURSE.asking(name, number + 1, lesson.step(number + 1))
        moves.append(Button(label="Next step", changes=following))
    if moved:
        moves.append(Button(label="Restore this step", changes=COURSE.set_controls(step.settings)))
    moves += [Button(label="Open this chart's page", changes={}, path=step.page), _ALL]
    yield Buttons(id="moves", buttons=moves)
    yield _chart(study, step)
    yield _verdict(study, step, options.guess, moved)


def lesson_links() -> list[tuple[str, str]]:
    """The path and query of every step of the lessons that come with the dashboard."""
    return [
        (PAGE.path, write_query({**settings, "lesson": name, "step": number, "guess": guess}))
        for name, lesson in LESSONS.items()
        for number, step in enumerate(lesson.steps, 1)
        for guess, settings in enumerate([step.before or {}, *[step.settings] * len(step.choices)])
    ]


def _layout() -> Component:
    files = [
        html.A(a.title, href=f"lesson-files/{n}.json", download="") for n, a in LESSONS.items()
    ]
    copies = html.Details([html.Summary("Copy a lesson's file"), html.Ul([*map(html.Li, files)])])
    return html.Div([copies, action("Load your own…", "loadLesson")], className="beside-title")


def _connect(app: Dash) -> None:
    prefix = app.config.routes_pathname_prefix
    server: Flask = app.server

    @server.get(f"{prefix}lesson-files/<any({json.dumps(list(LESSONS))[1:-1]}):name>.json")
    def copy_lesson(name: str) -> Response:
        return send_file(FOLDER / f"{name}.json")

    @server.post(f"{prefix}lesson-files")
    def load_lesson() -> Response:
        try:
            lesson = COURSE.checked(Lesson.read(request.stream.read(LARGEST_FILE + 1)))
            changes = COURSE.asking("own", 1, lesson.step(1)) | {"own_lesson": lesson.packed()}
        except InvalidInput as problem:
            return Response(str(problem), 400, mimetype="text/plain")
        return jsonify(list(changes.items()))  # pairs, to keep the preset first


PAGE = Page(
    path="/lessons",
    name="Lessons",
    summary="Predict, see, and then read why.",
    blocks=blocks,
    hidden=(LessonOptions, *COURSE.options),
    tool=Tool(_layout, _connect),
)
