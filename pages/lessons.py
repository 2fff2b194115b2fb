"""Guided lessons: predict, see, and then read why."""

import json
from collections.abc import Iterator
from typing import Literal, cast

from dash import Dash, html
from dash.development.base_component import Component
from flask import Flask, Response, jsonify, request, send_file

from components.controls.toolbar import action
from components.drawing.blocks import Button, Chart, Prose, View
from components.drawing.comparison import Layer, before_label, layered, on_one_scale, what_if
from components.drawing.render import shortcut
from components.formats.defaults import chosen_nodes
from components.formats.json_files import LARGEST_FILE
from components.formats.lessons import Lesson, Step
from components.formats.links import in_full, read_settings
from components.formats.scenarios import write_query
from components.page import Blocks, Page, Tool, provisional
from components.teaching.course import (
    FOLDER,
    LESSONS,
    NO_GUESS,
    Changes,
    Course,
    LessonOptions,
    own_settings,
)
from components.teaching.exercises import exercises
from engine.base.caveats import IN_WORDS
from engine.base.errors import InvalidInput, quoted
from engine.experiments.study import Study
from pages import (
    beliefs,
    crisis,
    cycles,
    firms,
    nonlinearity,
    replication,
    responses,
    story,
    values,
)

COURSE = Course(
    *(page.PAGE for page in (story, beliefs, values, responses, nonlinearity, crisis)),
    *(page.PAGE for page in (cycles, firms, replication)),
    nonlinearity.CHANNELS_ALONE,
)

_LEAVE = COURSE.set_controls({}) | {"lesson": None, "step": None, "guess": None}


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


def _drafts(study: Study, step: Step) -> Iterator[Chart]:
    """The step's chart each time that its page yields it, until it is complete."""
    page, seen = COURSE.pages[step.page], {}
    layout = {"width": "two-thirds", "heading": ""}
    for block in page.blocks(study):
        if isinstance(block, Chart):
            seen[block.id] = block
            if block.id == step.chart:
                yield block.model_copy(update=layout)
                if not block.provisional:
                    return
    if not (merged := seen.get(page.merged.get(step.chart, ""))):
        message = f"The charts of {step.page} are {', '.join(seen)}, not {quoted(step.chart)}."
        raise InvalidInput(message, "guess", "step")
    yield merged.model_copy(update=layout)


def _view(study: Study, step: Step) -> View:
    """The step's chart alone, with its warnings."""
    *_, chart = _drafts(study, step)
    return View(blocks=[chart], warnings=study.warnings)


def _veiled(chart: Chart, answer: Chart) -> Chart:
    """What is known beforehand, in place of a `chart` that would give the answer away."""
    known = [
        s for s in chart.series if s.role in ("data", "rational") and s.y != answer.series[0].y
    ]
    blank = chart.series[0].model_copy(
        update={"y": [None] * len(chart.series[0].y), "name": "To come"}
    )
    words = {"title": "What will the model add to this picture?", "caption": ""}
    return chart.model_copy(update={"series": [blank, *known], **words})


def _picture(study: Study, step: Step, answered: bool) -> Iterator[Chart]:
    """The question and its answer share their axes, and the answer keeps the question's line.

    That takes the economies of both, so the current one is drawn alone in the meantime.
    """
    start, end = (own_settings(settings, study.values) for settings in (step.start, step.settings))
    has_before = step.before is not None
    for now in _drafts(study, step):
        yield from provisional(
            now if answered or (has_before and start != end) else _veiled(now, now)
        )
    before, after = (_view(study.beside(settings), step) for settings in (start, end))
    charts = [now, *(cast(Chart, view.blocks[0]) for view in (before, after))]
    chart = on_one_scale(charts)[0]
    if answered and has_before and before.blocks != [now]:
        layer = Layer(before_label(start), "before", before)
        both = layered(what_if(View(blocks=[chart], warnings=[]), study.values, start), [layer])
        study.warn(*(IN_WORDS(text=warning) for warning in both.warnings))
        yield cast(Chart, both.blocks[0])
    elif answered or (has_before and before.blocks != after.blocks):
        yield chart
    else:
        yield _veiled(chart, charts[2])


def _verdict(study: Study, step: Step, guess: int, moved: bool, moves: list[Button]) -> Prose:
    outcome, paragraphs = (
        step.outcome(study),
        [step.explain(study, study.beside(own_settings(step.start, study.values)))],
    )
    title = (
        "There is no answer at these settings"
        if outcome is None
        else f"Answer: {outcome.text.lower()}"
    )
    if outcome and guess != NO_GUESS:
        predicted = step.choices[min(guess, len(step.choices)) - 1]
        title += ", as you predicted" if outcome is predicted else f", and not “{predicted.text}”"
    if moved:
        paragraphs.append(
            "You have moved the controls. The numbers follow them, but the reasoning was written "
            "for this step's own settings."
        )
    return Prose(id="verdict", title=title, paragraphs=paragraphs, buttons=moves, width="third")


def _chooser(lessons: dict[str, Lesson], nodes: dict[str, float]) -> Blocks:
    text = (
        "Each step asks what will happen, then sets the controls and explains the result. A "
        "clicker, Page Down or → goes on, and a number makes a prediction."
    )
    starts = [
        Button(label=lesson.title, changes=COURSE.asking(name, 1, lesson.step(1, nodes)))
        for name, lesson in lessons.items()
    ]
    yield Prose(id="lessons", title="Choose a lesson", paragraphs=[text], buttons=starts)
    yield Prose(id="exercises", title="Exercises", paragraphs=[EXERCISES_ALONE.summary])
    yield from exercises()


def blocks(study: Study) -> Blocks:
    options = study.options(LessonOptions)
    lessons, name, nodes = _lessons(options), options.lesson, chosen_nodes(study.values)
    if name not in lessons:
        yield from _chooser(lessons, nodes)
        return
    lesson = lessons[name]
    number, count = min(options.step, len(lesson.steps)), len(lesson.steps)
    step, title = lesson.step(number, nodes), f"{lesson.title}: step {number} of {count}"
    yield Prose(id="question", title=title, paragraphs=[step.question])
    yield from _picture(study, step, answered=bool(options.guess))

    def move(key: Literal["back", "next"], changes: Changes) -> Button:
        return Button(label={"back": "← Back", "next": "Next →"}[key], changes=changes, key=key)

    if not options.guess:
        choices = [
            Button(label=choice.text, changes=COURSE.answering(number, step, at), key="choice")
            for at, choice in enumerate(step.choices, 1)
        ]
        back = (
            COURSE.answering(number - 1, lesson.step(number - 1, nodes)) if number > 1 else _LEAVE
        )
        moves = [*choices, move("back", back), move("next", COURSE.answering(number, step))]
        yield Prose(id="verdict", title="Predict", paragraphs=[], buttons=moves, width="third")
        return

    intended = in_full(own_settings(step.settings, study.values), COURSE.options)
    moved = in_full(study.values, COURSE.options) != intended
    on = (
        COURSE.asking(name, number + 1, lesson.step(number + 1, nodes))
        if number < count
        else _LEAVE
    )
    moves = [move("back", COURSE.asking(name, number, step)), move("next", on)]
    if moved:
        moves.append(Button(label="Restore this step", changes=COURSE.set_controls(step.settings)))
    moves.append(Button(label="Open this chart's page", changes={}, path=step.page))
    yield _verdict(study, step, options.guess, moved, moves)


def lesson_links() -> list[tuple[str, str]]:
    """The path and query of every step of the lessons that come with the dashboard."""
    return [
        (PAGE.path, write_query({**settings, "lesson": name, "step": number, "guess": guess}))
        for name, lesson in LESSONS.items()
        for number, step in enumerate(lesson.steps, 1)
        for guess in (*range(len(step.choices) + 1), NO_GUESS)
        for settings in [step.settings if guess else step.start]
    ]


def _layout() -> Component:
    files = [
        html.A(a.title, href=f"lesson-files/{n}.json", download="") for n, a in LESSONS.items()
    ]
    copies = html.Details([html.Summary("Copy a lesson's file"), html.Ul([*map(html.Li, files)])])
    leave = shortcut("All lessons", _LEAVE)
    return html.Div(
        [leave, copies, action("Load your own…", "loadLesson")], className="beside-title"
    )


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
            nodes = read_settings({n: v for n, v in request.args.items() if n == "n_a"}, (), ())
            changes = COURSE.asking("own", 1, lesson.step(1, nodes)) | {
                "own_lesson": lesson.packed()
            }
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
    departs_from_preset=False,
)
EXERCISES_ALONE = Page(
    path="/exercises",
    name="Exercises",
    summary="Can you predict the model? Each starts from the 2021 diagnostic preset.",
    blocks=lambda study: exercises(),
    instant=True,
    compares=False,
)
