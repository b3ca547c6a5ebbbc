import os
import pickle
import signal
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from distributed import Client, LocalCluster

import lambdadet as ld
from lambdadet.engine import remote

SIGNED = np.random.default_rng(1).choice([-3, -2, -1, 1, 2, 3], (40, 40))
DIAMOND = ld.Diamond(30, edges=np.random.default_rng(2).integers(1, 9, (60, 60)))
RING = ld.Region.from_text("#####\n#####\n##.##\n#####\n#####", 2)


def jobs(executor=None):
    return [
        ld.det(SIGNED, 2, executor=executor),
        ld.det(abs(SIGNED[:14, :14]), "x", executor=executor),
        DIAMOND.partition_function(executor=executor),
        ld.Region.rectangle(30, 30).partition_function(executor=executor),
        DIAMOND.samples(21, seed=3, executor=executor),
        RING.samples(9, seed=4, executor=executor),
    ]


@pytest.fixture(scope="module")
def client():
    jobs()  # compiles the kernels once, for the workers to load
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def watch(executor, action):
    """Call action(arguments) at each submission."""
    submit = executor.submit

    def watched(*arguments):
        action(arguments)
        return submit(*arguments)

    executor.submit = watched
    return executor


def test_a_dask_cluster_gives_the_local_results(client):
    submitted = []
    assert jobs(watch(client.get_executor(), submitted.append)) == jobs()
    assert len(submitted) > 20
    # The input goes by reference: no task carries it.
    assert not any(isinstance(payload, bytes) for _, _, payload, _ in submitted)


def test_a_worker_dies_in_the_middle_of_a_job(client, monkeypatch):
    monkeypatch.setattr(remote, "TASK_SECONDS", 0.01)
    matrix, submitted = np.random.default_rng(5).integers(1, 1000, (80, 80)), []
    before = set(client.run(os.getpid).values())

    def kill_one(arguments):
        submitted.append(arguments)
        if len(submitted) == 10:
            os.kill(min(before), signal.SIGKILL)

    assert ld.det(matrix, 2, executor=watch(client.get_executor(), kill_one)) == ld.det(matrix, 2)
    assert len(submitted) > 15
    client.wait_for_workers(2)
    assert min(before) not in client.run(os.getpid).values()


def test_the_commands_take_an_address(client, run):
    text = "\n".join(" ".join(map(str, row)) for row in SIGNED)
    for line in "det - --lam 2", "count --rectangle 30 30", "sample -n 5 --seed 1 --count 3":
        assert run(f"{line} --cluster {client.scheduler.address}", text) == run(
            f"{line} --threads 1", text
        )


def test_a_malformed_address(run):
    assert "cannot reach" in run("count -n 2 --cluster 127.0.0.1:port", status=2)


def test_a_process_pool_gets_the_input_about_once_a_worker(monkeypatch):
    monkeypatch.setattr(remote, "TASK_SECONDS", 1e-4)
    submitted = []
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        samples = DIAMOND.samples(100, seed=6, executor=watch(pool, submitted.append))
        carrying = [arguments for arguments in submitted if arguments[2] is not None]
        assert len(submitted) > 100 > 10 * len(carrying)
        assert len(pickle.dumps(submitted[0])) < 200
        assert (samples, jobs(pool)) == (DIAMOND.samples(100, seed=6), jobs())


def test_errors_from_executors():
    with ThreadPoolExecutor(2) as pool:
        with pytest.raises(ld.UndefinedError):
            ld.Region.from_text("#.#\n###\n#.#\n#..").samples(3, executor=pool)
        assert jobs(pool) == jobs()
    with pytest.raises(ld.LambdadetError, match="executor failed"):
        DIAMOND.samples(3, executor=pool)
    with pytest.raises(ld.InputError, match="Executor"):
        DIAMOND.samples(3, executor=4)


def test_missing_extras_name_their_install_command(run, monkeypatch):
    for module in "distributed", "networkx":
        monkeypatch.setitem(sys.modules, module, None)
    assert 'pip install ".[cluster]"' in run("count -n 2 --cluster tcp://127.0.0.1:1", status=2)
    with pytest.raises(ld.InputError, match=r'pip install "\.\[graphs\]"'):
        DIAMOND.to_networkx()
