"""The `hingeopt` command: registers the subcommands and turns errors into exit codes."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Iterable
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from hingeopt import __version__
from hingeopt.cli.output.terminal import harmless
from hingeopt.models.errors import InputError, RunError

# In the order of --help. Each module imports its heavy parts inside `command`, so that --help is instant.
COMMANDS = (
    *("init", "run", "status", "evaluate", "outline"),
    *("report", "serve", "select", "vary", "sensitivity", "export", "verify", "decide"),
    *("families", "columns", "metrics", "materials", "validate"),
)

# New objects between two collections. At Python's 700, the collector takes a tenth of the imports' time.
_COLLECT_AFTER = 50_000


def _app(names: Iterable[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_options)
    for name in names:
        app.command(name)(import_module(f"hingeopt.cli.commands.{name}").command)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"hingeopt {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Choose the shape of a flexure hinge from a Pareto front. Units are mm, N and MPa.

    Start with `hingeopt init`, then `hingeopt run study.toml`.
    """


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exit 2 for bad input, 1 for a fault of the machine, both without a traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not fail in a terminal's code page
    first = (sys.argv[1:] if arguments is None else arguments)[:1]
    if arguments is None:  # the process is ours alone
        gc.set_threshold(_COLLECT_AFTER)
        atexit.register(gc.freeze)  # Python's last collections would take up to half a second
        if first == ["run"]:  # the workers need the cores, on which OpenBLAS's idle threads would spin
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        _app([name for name in first if name in COMMANDS] or COMMANDS)(arguments, prog_name="hingeopt")
    except InputError as error:
        _fail(str(error), 2)
    except RunError as error:
        _fail(str(error), 1)
    except OSError as error:
        _fail(f"{os.fsdecode(error.filename)}: {error.strerror}" if error.filename else str(error), 1)


def _fail(message: str, code: int) -> NoReturn:
    print(f"error: {harmless(message)}", file=sys.stderr)
    sys.exit(code)
