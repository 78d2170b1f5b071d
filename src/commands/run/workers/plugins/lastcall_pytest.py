"""Makes pytest a worker of `lastcall run`. ../protocol.ts describes the messages.

pytest collects as usual, with all its filters. This plug-in then replaces the loop that runs the tests: it lists the
jobs, and runs those that it is sent. A job is a file, or one test with `--by test`.

The verdict is pytest's own. A job fails if pytest counted a failure while it ran.

The hard part is teardown. After each test, pytest tears down the fixtures that the next test does not share, and all of
them if there is none. But a worker does not know which job comes next, or whether one will. So a job ends before a
stand-in that shares only the session's fixtures, and LastTeardown sees to those when there is no more work.
"""

from __future__ import annotations

import copy
import hashlib
import json
import os
import socket
import sys
from itertools import zip_longest
from typing import IO, Any, Generator, Iterator

import pytest
from _pytest.runner import call_and_report

# The service stores names of up to 500 characters, and the id of a test with parameters can be longer.
MAX_NAME_LENGTH = 500


def take_settings() -> dict[str, Any]:
    """Removes all that loaded this plug-in, so that a test which starts pytest itself gets a plain one."""
    settings = json.loads(os.environ.pop("LASTCALL_PLUGIN"))
    settings["socket"] = os.environ.pop("LASTCALL_SOCKET")
    for variable, separator in (("PYTEST_PLUGINS", ","), ("PYTHONPATH", os.pathsep)):
        entries = os.environ.pop(variable, "").split(separator)
        rest = separator.join(entry for entry in entries if entry != settings["added"][variable])
        if rest:
            os.environ[variable] = rest
    sys.path[:] = [folder for folder in sys.path if folder != settings["added"]["PYTHONPATH"]]
    return settings


SETTINGS = take_settings()


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    if getattr(config.option, "dist", "no") != "no" and getattr(config.option, "tx", None):
        raise pytest.UsageError(
            "lastcall run shares out the tests itself. Give it --processes N, in place of pytest's -n N. "
            "If -n comes from addopts, add -n0 to the command."
        )
    # An earlier start may have written the same report, so this one's goes beside it.
    report = getattr(config.option, "xmlpath", None)
    if report and SETTINGS["asideId"] and SETTINGS["asideId"] not in report:
        stem, extension = os.path.splitext(report)
        config.option.xmlpath = f"{stem}.{SETTINGS['asideId']}{extension}"
    config.pluginmanager.register(Worker(), "lastcall-worker")


class Connection:
    def __init__(self, path: str) -> None:
        self.process_id = os.getpid()
        self.stream: IO[bytes]
        if sys.platform == "win32":
            self.stream = open(path, "r+b")  # noqa: SIM115
            return
        connection = socket.socket(socket.AF_UNIX)
        # A project may have set a default timeout, and the wait for work has no limit.
        connection.settimeout(None)
        connection.connect(path)
        self.stream = connection.makefile("rwb")
        # The stream keeps the socket open until it is closed itself.
        connection.close()

    def send(self, **message: Any) -> None:
        # A child that a test has forked can find its way back here, and must not speak for its parent.
        if os.getpid() != self.process_id:
            os._exit(0)
        self.stream.write(json.dumps(message).encode() + b"\n")
        self.stream.flush()

    def batches(self) -> Iterator[list[str]]:
        for line in self.stream:
            yield [job["name"] for job in json.loads(line)["jobs"]]


def job_of(node: pytest.Item | pytest.Collector) -> str:
    file, separator, test = node.nodeid.partition("::")
    # A file outside the root folder can have an empty id.
    name = file or os.path.relpath(node.path, node.config.invocation_params.dir)
    if SETTINGS["by"] == "test":
        name += separator + test
    if len(name.encode(errors="replace")) <= MAX_NAME_LENGTH:
        return name
    return f"{name[: MAX_NAME_LENGTH // 3]}…{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:16]}"


def failure_of(report: pytest.TestReport | pytest.CollectReport) -> dict[str, str]:
    return {"test": report.nodeid, "error": report.longreprtext}


def stand_in_after(item: pytest.Item) -> pytest.Item:
    """Looks to other plug-ins like a test of another file, but shares only the session's fixtures with any test."""
    first, last = item.session.items[0], item.session.items[-1]
    stand_in = copy.copy(last if first.path == item.path else first)
    stand_in.listchain = lambda: [item.session]
    return stand_in


class LastTeardown:
    """Tears down the session's fixtures, by repeating the last test's teardown with no test to follow.

    It goes through the usual hooks, since they can fail a teardown too, as those do that make errors of warnings.
    """

    def __init__(self) -> None:
        # The last test, with its attributes and its stash as they were before its own teardown cleared them.
        self.last: tuple[pytest.Item, dict[str, Any], dict[Any, Any]] | None = None
        self.is_running = False

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_teardown(self, item: pytest.Item) -> Iterator[None]:
        self.last = (item, dict(vars(item)), dict(item.stash._storage))
        yield

    def run(self) -> None:
        if self.last is not None:
            self.is_running = True
            item = self.last[0]
            # Some plug-ins wrap this hook, so it is called too. The method below keeps it from running the test again.
            item.config.hook.pytest_runtest_protocol(item=item, nextitem=None)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self) -> bool | None:
        if not self.is_running or self.last is None:
            return None
        item, attributes, stash = self.last
        vars(item).update(attributes)
        item.stash._storage.update(stash)
        report = call_and_report(item, "teardown", log=False, nextitem=None)
        if report.failed:
            item.ihook.pytest_runtest_logreport(report=report)
        return True


class Worker:
    def __init__(self) -> None:
        self.items: dict[str, list[pytest.Item]] = {}
        # The errors of each file that failed to load, or none for one that skipped itself. Such a file has no items,
        # but is still a job. The build then names it, and the list does not depend on what is installed on the runner.
        self.unloaded: dict[str, list[dict[str, str]]] = {}
        # What the job that is running has shown so far.
        self.failures: list[dict[str, str]] = []
        self.has_passed_test = False
        self.has_failed_teardown = False
        # The failures that a retry cannot make up for, since they may not be those of the job that met them.
        self.lasting_failures = 0

    @pytest.hookimpl(hookwrapper=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> Generator[None, Any, None]:
        report = (yield).get_result()
        if not report.passed:
            self.unloaded.setdefault(job_of(collector), []).extend([failure_of(report)] if report.failed else [])

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.failures.append(failure_of(report))
            self.has_failed_teardown |= report.when == "teardown"
        elif report.passed and report.when == "call":
            self.has_passed_test = True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool | None:
        if session.config.option.collectonly:
            return None
        for item in session.items:
            self.items.setdefault(job_of(item), []).append(item)
        self.lasting_failures = session.testsfailed
        last_teardown = LastTeardown()
        session.config.pluginmanager.register(last_teardown, "lastcall-last-teardown")

        connection = Connection(SETTINGS["socket"])
        with connection.stream:
            jobs = list({**self.unloaded, **self.items}) if session.items or session.testsfailed else []
            connection.send(type="ready", jobs=jobs, maxFailures=session.config.option.maxfail or None)
            for result in self.results(session, connection.batches()):
                connection.send(type="result", **result)

        # A failed job may yet pass in a retry. The exit code is then left to say only whether anything else failed.
        if SETTINGS["hasRetries"]:
            session.testsfailed = self.lasting_failures
        last_teardown.run()
        return True

    def results(self, session: pytest.Session, batches: Iterator[list[str]]) -> Iterator[dict[str, Any]]:
        for names in batches:
            for name, next_name in zip(names, [*names[1:], ""]):
                result = self.run_job(session, name, next_name)
                # pytest sets these for -x and --maxfail.
                is_last = bool(session.shouldfail or session.shouldstop)
                # A teardown may have been of another job's fixture, if jobs share a file or if the session was ending.
                if self.has_failed_teardown and (is_last or SETTINGS["by"] == "test"):
                    self.lasting_failures += 1
                yield {"name": name, **result, "isLast": is_last}
                if is_last:
                    return

    def run_job(self, session: pytest.Session, name: str, next_name: str) -> dict[str, Any]:
        if name not in self.items and name not in self.unloaded:
            return {"passed": False, "message": "pytest did not collect this name."}
        self.failures = list(self.unloaded.get(name, []))
        self.has_passed_test = self.has_failed_teardown = False
        failed_before = session.testsfailed

        items = self.items.get(name, [])
        # With `--by test`, the next job may be in the same file, and should then find that file's fixtures set up.
        neighbours = [each for each in self.items.get(next_name, [])[:1] if items and each.path == items[-1].path]
        for item, next_item in zip_longest(items, items[1:] + neighbours):
            item.config.hook.pytest_runtest_protocol(item=item, nextitem=next_item or stand_in_after(item))
            reason = session.shouldfail or session.shouldstop
            if reason:
                return {"passed": False, "message": f"pytest: {reason}", "failures": self.failures}
        passed = session.testsfailed == failed_before and not self.unloaded.get(name)
        return {"passed": passed, "failures": self.failures, "hasPassedTest": self.has_passed_test}
