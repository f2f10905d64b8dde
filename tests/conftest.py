"""Fixtures and rules shared by the whole suite."""

import os
from collections.abc import Callable, Generator
from dataclasses import dataclass

import pytest

from hingeopt.cli.app import main
from hingeopt.models.design import Design
from hingeopt.models.evaluate import warm_up

pytest_plugins = ["run_fixtures"]

# Two test processes share two cores, where more threads would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@dataclass(frozen=True)
class Finished:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys: pytest.CaptureFixture[str]) -> Callable[..., Finished]:
    """Run `hingeopt ARGUMENTS` in this process. An uncaught exception fails the test."""

    def run(*arguments: object) -> Finished:
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Finished(int(stop.value.code or 0), *capsys.readouterr())

    return run


@pytest.fixture(scope="session", autouse=True)
def _kernels(request: pytest.FixtureRequest) -> None:
    """In a parallel run the processes share the compiling, which each would otherwise do in full."""
    if hasattr(request.config, "workerinput"):
        row = {"family": "freeform", "length_mm": 4, "thickness_mm": 1, "height_mm": 5, "material": "7075-T6"}
        row |= {f"radius_{number}_mm": 2 for number in range(1, 5)} | {"angle_deg": 1}
        warm_up(Design.from_row(row | {"width_mm": 5, "pivot": "notch"}))
        warm_up(Design.from_row(row | {"section": "round"}))


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker("slow")


def _fail_a_skip(report: pytest.TestReport | pytest.CollectReport) -> None:
    """CI installs every optional tool, so there a skip means that something went untested."""
    if report.skipped and os.environ.get("HINGEOPT_REQUIRE_TOOLS") == "1":
        report.outcome = "failed"
        report.longrepr = f"HINGEOPT_REQUIRE_TOOLS=1 forbids a skip: {report.longrepr}"


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport() -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    _fail_a_skip(report)
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report() -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
    report = yield
    _fail_a_skip(report)
    return report
