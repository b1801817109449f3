"""The solver's process: a brief per line in; progress, then a result or an error, per line out."""

import json
import os
import signal
import sys
import threading
import traceback
from queue import SimpleQueue
from typing import Any

from negotiation.worker.computations import Computer


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Native code may print, and that must not end up among the replies.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    briefs: SimpleQueue[str] = SimpleQueue()
    lock = threading.Lock()

    def listen() -> None:
        for line in sys.stdin:
            briefs.put(line)
        os._exit(0)  # The worker is gone, even if a solve is under way.

    def reply(**message: Any) -> None:
        with lock:
            print(json.dumps(message), file=replies, flush=True)

    threading.Thread(target=listen, daemon=True).start()
    computer = Computer()
    while True:
        brief = json.loads(briefs.get())
        try:
            reply(result=computer.compute(brief, lambda *state: reply(progress=state)))
        except Exception as error:
            traceback.print_exc()
            reply(error=f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    main()
