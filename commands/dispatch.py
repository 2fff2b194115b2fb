"""Choose a subcommand, and turn its failures into one message and an exit status.

A subcommand is a module with `SUMMARY`, `configure(parser)` and `execute(arguments)`.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from commands import estimate, publish, replicate, run, serve, sweep, warm
from engine.base.errors import InvalidInput
from engine.solver.kernels.threads import thread_count
from engine.version import VERSION

COMMANDS = {
    "serve": serve,
    "run": run,
    "sweep": sweep,
    "estimate": estimate,
    "warm": warm,
    "publish": publish,
    "replicate": replicate,
}

_BAD_INPUT = 2
_BROKEN_PIPE = 141  # what a shell reports for a program ended by SIGPIPE


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InvalidInput(f"{message}. See `{self.prog} --help`.")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="credit-cycles",
        description="The model of Real Credit Cycles, as a dashboard and from the command line.",
        epilog="With no command, serve. `credit-cycles COMMAND --help` lists a command's options.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in COMMANDS.items():
        command.configure(subparsers.add_parser(name, help=command.SUMMARY, allow_abbrev=False))
    return parser


def _with_command(words: Sequence[str]) -> Sequence[str]:
    if words and (words[0] in ("-h", "--help", "--version") or not words[0].startswith("-")):
        return words
    return ["serve", *words]


def dispatch(words: Sequence[str]) -> int:
    """Carry out a command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a redirected stream on Windows has no θ
    try:
        try:
            arguments = _parser().parse_args(_with_command(words))
            thread_count()  # refuse a bad CREDIT_CYCLES_THREADS now, not in the middle of a solve
            COMMANDS[arguments.command].execute(arguments)
        finally:
            sys.stdout.flush()
    except InvalidInput as error:
        print("credit-cycles:", *str(error).splitlines(), file=sys.stderr)
        return _BAD_INPUT
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    return 0
