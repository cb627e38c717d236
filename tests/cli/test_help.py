import re

import pytest
import typer

from steadybeat.cli.main import app
from support.commands import all_commands

COMMANDS = [pytest.param(*pair, id=" ".join(pair[0]) or "steadybeat") for pair in all_commands()]


@pytest.mark.parametrize(("path", "command"), COMMANDS)
def test_the_help_explains_everything_in_a_users_words(cli, path, command):
    assert command.help
    for parameter in command.params:
        assert parameter.help, parameter.name
        assert parameter.metavar or getattr(parameter, "is_flag", False), parameter.name
    shown = cli(*path, "--help")
    assert shown.status == 0
    assert not re.findall(r"<[a-z]+", shown.out)


@pytest.mark.parametrize("arguments", [(), ("--help",)])
def test_the_overview_lists_every_command_once_under_a_heading(cli, arguments):
    shown = cli(*arguments).out
    listed = re.findall(r"^  (\w+)  +\w", shown, re.MULTILINE)
    assert sorted(listed) == sorted(typer.main.get_command(app).commands)
    assert shown.index("Work with a device") < shown.index("  monitor") < shown.index("Make your")
