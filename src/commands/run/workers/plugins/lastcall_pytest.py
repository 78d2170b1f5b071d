"""Makes pytest a worker of `lastcall run`. ../protocol.ts describes the messages.

pytest collects as usual, with all its filters. This plug-in then replaces the loop that runs the tests: it lists the
jobs, and runs those that it is sent. A job is a file, or one test with `--by test`.

The verdict is pytest's own. A job fails if pytest counted a failure while it ran.
"""

from __future__ import annotations

import hashlib
import json
import os
import socket
import sys
from typing import IO, Any, Iterator

import pytest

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


class Worker:
    def __init__(self) -> None:
        self.items: dict[str, list[pytest.Item]] = {}
        # A file that fails to load has no items. It is still a job, so that the build fails and names it.
        self.load_errors: dict[str, list[dict[str, str]]] = {}
        # What the job that is running has shown so far.
        self.failures: list[dict[str, str]] = []
        self.has_passed_test = False
        self.last_item: pytest.Item | None = None
        self.is_ending = False

    def pytest_exception_interact(self, node: pytest.Item | pytest.Collector, report: Any) -> None:
        if report.when == "collect":
            self.load_errors.setdefault(job_of(node), []).append(failure_of(report))

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self.failures.append(failure_of(report))
        elif report.passed and report.when == "call":
            self.has_passed_test = True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool | None:
        if session.config.option.collectonly:
            return None
        for item in session.items:
            self.items.setdefault(job_of(item), []).append(item)
        failed_to_load = session.testsfailed

        connection = Connection(SETTINGS["socket"])
        with connection.stream:
            jobs = list({**self.load_errors, **self.items})
            connection.send(type="ready", jobs=jobs, maxFailures=session.config.option.maxfail or None)
            for result in self.results(session, connection.batches()):
                connection.send(type="result", **result)

        # A failed job may yet pass in a retry. The exit code is then left to say only whether anything else failed.
        if SETTINGS["hasRetries"]:
            session.testsfailed = failed_to_load
        self.tear_down()
        return True

    def results(self, session: pytest.Session, batches: Iterator[list[str]]) -> Iterator[dict[str, Any]]:
        for names in batches:
            for name, next_name in zip(names, [*names[1:], ""]):
                result = self.run_job(session, name, next_name)
                # pytest sets these for -x and --maxfail.
                is_last = bool(session.shouldfail or session.shouldstop)
                yield {"name": name, **result, "isLast": is_last}
                if is_last:
                    return

    def run_job(self, session: pytest.Session, name: str, next_name: str) -> dict[str, Any]:
        if name not in self.items and name not in self.load_errors:
            return {"passed": False, "message": "pytest did not collect this name."}
        items = self.items.get(name, [])
        self.failures, self.has_passed_test = list(self.load_errors.get(name, [])), False
        failed_before = session.testsfailed

        # After a test, pytest tears down the fixtures that the next one does not share. Where the next is not known
        # yet, the session stands in for it. That keeps the session's fixtures, and charges the others to this job.
        follower = self.items.get(next_name, [session])[0]
        for item, next_item in zip(items, [*items[1:], follower]):
            self.last_item = item
            item.config.hook.pytest_runtest_protocol(item=item, nextitem=next_item)
            reason = session.shouldfail or session.shouldstop
            if reason:
                return {"passed": False, "message": f"pytest: {reason}", "failures": self.failures}
        passed = session.testsfailed == failed_before and name not in self.load_errors
        return {"passed": passed, "failures": self.failures, "hasPassedTest": self.has_passed_test}

    def tear_down(self) -> None:
        """Tears down the session's fixtures as a part of the last test, as plain pytest does."""
        if self.last_item is not None:
            self.is_ending = True
            # Going through this hook lets other plug-ins wrap the teardown, as the one that makes warnings errors does.
            self.last_item.config.hook.pytest_runtest_protocol(item=self.last_item, nextitem=None)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> bool | None:
        if not self.is_ending:
            return None
        call = pytest.CallInfo.from_call(lambda: item.session._setupstate.teardown_exact(None), "teardown")
        if call.excinfo is not None:
            item.ihook.pytest_runtest_logreport(report=pytest.TestReport.from_item_and_call(item, call))
        return True
