"""Tasks on any `concurrent.futures.Executor`, with their common input sent once to a worker."""

import os
import pickle
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..errors import InputError, LambdadetError
from ..progress import bar
from ..resources import changed_limits, limits

TASK_SECONDS = 0.5  # long enough to hide a scheduler's milliseconds
_KEPT = 4
_received: dict[bytes, Any] = {}  # in a worker: the inputs of its latest jobs
_lock = threading.Lock()


def _run(token: bytes, payload: bytes | None, task: Any) -> list[Any]:
    """[the result], or [] if this worker has not seen the job's input."""
    with _lock:
        if token not in _received:
            if payload is None:
                return []
            _received[token] = pickle.loads(payload)
            for old in list(_received)[:-_KEPT]:
                del _received[old]
        function, settings = _received[token]
    with limits(**settings | {"threads": 1}):
        return [function(task)]


def _held(payload: bytes) -> bytes:
    return payload


def _dask_client(executor: Any) -> Any:
    return (
        getattr(executor, "_client", None) if "distributed" in type(executor).__module__ else None
    )


def workers(executor: Any) -> int:
    """How many tasks it runs at once, as far as it tells."""
    if not hasattr(executor, "shutdown") or hasattr(executor, "get_executor"):
        hint = "; pass client.get_executor()" * hasattr(executor, "get_executor")
        raise InputError(f"executor must be a concurrent.futures.Executor{hint}")
    if (client := _dask_client(executor)) is not None:
        return max(sum(client.nthreads().values()), 1)
    return getattr(executor, "_max_workers", None) or getattr(executor, "num_workers", None) or 32


def distribute(
    label: str, function: Callable[[Any], Any], tasks: Sequence[Any], executor: Any
) -> Iterator[Any]:
    """Yield function(task) in order. The function is pickled once, with all that it holds.

    Dask keeps it on the scheduler, so it outlives any worker. On other executors a worker that
    lacks it says so, and the task goes out again with it.
    """
    from concurrent.futures import FIRST_COMPLETED, CancelledError, wait

    try:
        token, payload = os.urandom(16), pickle.dumps((function, changed_limits()))
    except TypeError:
        raise InputError("balls cannot be sent to workers; give exact or float weights") from None
    running: dict[Any, int] = {}
    results: dict[int, Any] = {}
    sent = given = 0
    try:
        window, shared = workers(executor), None
        if (client := _dask_client(executor)) is not None:
            window, shared = 2 * window + 2, client.submit(_held, payload, pure=False)
        with bar(label, len(tasks)) as advance:
            while given < len(tasks):
                while sent < min(len(tasks), given + 8 * window) and len(running) < window:
                    running[executor.submit(_run, token, shared, tasks[sent])] = sent
                    sent += 1
                done = wait(running, 0.2, FIRST_COMPLETED).done
                for future in done:
                    k = running.pop(future)
                    if outcome := future.result():
                        results[k] = outcome[0]
                    else:
                        running[executor.submit(_run, token, payload, tasks[k])] = k
                ready = given
                while ready in results:
                    ready += 1
                advance(ready - given)
                for k in range(given, ready):
                    yield results.pop(k)
                given = ready
    except LambdadetError:
        raise
    except (Exception, CancelledError) as error:
        raise LambdadetError(f"the executor failed: {type(error).__name__}: {error}") from error
    finally:
        for future in running:
            future.cancel()
