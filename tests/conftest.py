import shlex

import pytest
from click.testing import CliRunner
from hypothesis import settings

from lambdadet.cli import cli

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a command in an empty folder. Returns its output, or its message if `status` is not 0."""
    monkeypatch.chdir(tmp_path)

    def invoke(line, stdin=None, status=0):
        result = CliRunner().invoke(cli, shlex.split(line), stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        assert not (status and result.stdout)
        return (result.stderr if status else result.stdout).rstrip("\n")

    return invoke
