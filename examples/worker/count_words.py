"""A worker for `lastcall run --worker`. Each job is a file, whose words it counts. See docs/workers.md.

lastcall run --only files.txt --worker -- python3 count_words.py
"""

import json
import os
import re
import socket
from pathlib import Path

# Whatever is slow to load, such as a model, is loaded here, once.
WORD = re.compile(r"\w+")


def run_job(name: str) -> None:
    print(name, len(WORD.findall(Path(name).read_text(encoding="utf-8"))), flush=True)


with socket.socket(socket.AF_UNIX) as connection:
    connection.connect(os.environ["LASTCALL_SOCKET"])

    def send(**message: object) -> None:
        connection.sendall(json.dumps(message).encode() + b"\n")

    send(type="ready")
    # The loop ends when there is no more work.
    for line in connection.makefile("rb"):
        for job in json.loads(line)["jobs"]:
            try:
                run_job(job["name"])
            except (OSError, ValueError) as error:
                send(type="result", name=job["name"], passed=False, message=str(error))
            else:
                send(type="result", name=job["name"], passed=True)
