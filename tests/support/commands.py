"""The command line as a tree, and as a list of what a script may rely on."""

import typer

from steadybeat.cli.main import app


def all_commands(command=None, path=()):
    command = command or typer.main.get_command(app)
    yield path, command
    for name, each in getattr(command, "commands", {}).items():
        yield from all_commands(each, (*path, name))


def usages():
    """A line for each command, argument and spelling of a flag. `...` marks one that repeats."""
    for path, command in all_commands():
        name = " ".join(["steadybeat", *path])
        yield name
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for parameter in command.params:
            if parameter in arguments:
                spellings = [f"ARGUMENT{arguments.index(parameter) + 1}"]
            else:
                value = "" if parameter.is_flag else " VALUE"
                spellings = [flag + value for flag in (*parameter.opts, *parameter.secondary_opts)]
            for spelling in spellings:
                yield f"{name} {spelling}"
                if parameter.multiple or parameter.nargs == -1:
                    yield f"{name} {spelling} ..."
            if parameter.required:
                yield f"{name} needs {spellings[0]}"
