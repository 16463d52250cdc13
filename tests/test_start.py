"""A command starts without typer, rich and markdown-it where it can. Each is the peer of its short cut."""

import functools
import os
import random
import subprocess
import sys
from importlib import import_module

import pytest
from typer.testing import CliRunner

from safetycase.cli import COMMANDS
from safetycase.cli.app import typer_application
from safetycase.cli.declared import Option, parameters_of
from safetycase.cli.plain import plain_values
from safetycase.reading.markdown import parser, picture_addresses
from safetycase.report.console import print_styled
from safetycase.report.page import Grid, Line, print_page
from tests.helpers import EXAMPLES, write_project
from tests.test_commands import in_a_process, run

MAIN = "from safetycase.cli import main; main()"
VALUES = ["a", "b/c.csv", ".", "40 C", "GF", "uk", "3", "0", "0.4 m", "95%", "refs=Pos", "проєкт"]
ODD_WORDS = [
    "",
    "-",
    "--",
    "--help",
    "--jso",
    "--json=1",
    "-j2",
    "-5",
    str(EXAMPLES / "interlocking/project.yaml"),
]


@pytest.mark.parametrize("name", [each for each in COMMANDS if each != "tree"])
def test_a_command_gets_the_same_values_with_and_without_typer(name):
    command, calls, chance = getattr(import_module(f"safetycase.cli.{name}"), name), [], random.Random(1)
    app = typer_application({name: functools.wraps(command)(lambda **values: calls.append(values))}, ())
    declared = list(parameters_of(command))
    options = [
        [flag] if each.kind is bool else [flag, value]
        for each in declared
        if isinstance(each.declared, Option)
        for flag in each.declared.flags or [f"--{each.name.replace('_', '-')}"]
        for value in VALUES
    ]
    pieces = [*options, *([each] for each in [*VALUES * 3, *ODD_WORDS])]
    for _ in range(5000):
        words = [word for piece in chance.choices(pieces, k=chance.randrange(6)) for word in piece]
        if len(calls) < 30 and (values := plain_values(command, words)) is not None:
            assert CliRunner().invoke(app, [name, *words]).exit_code == 0, words
            assert calls[-1] == values, words
    assert len(calls) > 10


@pytest.mark.parametrize("options", [[], ["--json", "--strict"], ["--tolerance", "2%"], ["--jobs", "0"]])
def test_a_check_ends_the_same_with_and_without_typer(tmp_path, options):
    arguments = ["check", write_project(tmp_path, units="{u: {rate: 1 FIT}}"), *options]
    process, expected = in_a_process(MAIN, *arguments), run(*arguments)
    assert (process.returncode, process.stdout) == (expected.exit_code, expected.stdout)
    assert process.stderr.splitlines()[2:] == expected.stderr.splitlines()[2:]  # below the program's name


@pytest.mark.skipif(os.name == "nt", reason="a closed pipe gives another error there")
def test_a_reader_that_has_left_gets_no_traceback(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-c", MAIN, "check", write_project(tmp_path)]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.skipif(os.name == "nt", reason="rich prints there")
@pytest.mark.parametrize(
    ("name", "path"), [("check", "interlocking"), ("predict", "interlocking/bom/cpu.csv")]
)
def test_the_common_commands_load_no_library_that_they_can_do_without(monkeypatch, name, path):
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    code = f"import atexit, sys; atexit.register(lambda: print(*sys.modules)); {MAIN}"
    loaded = set(in_a_process(code, name, EXAMPLES / path, PYTHONIOENCODING="utf-8").stdout.split())
    assert loaded & {"safetycase.cli", "typer", "pydantic", "rich", "markdown_it", "babel"} == {
        "safetycase.cli"
    }


def test_a_pipe_gets_what_rich_would_print(capsys):
    chance = random.Random(1)
    usual = [
        "f",
        "pass",
        "1.00e-09",
        "SIL 4",
        "стрілка №1",
        "µ — «λ»",
        "[red]x",
        ":ok:",
        "{0}",
        "",
        " a",
        "a ",
    ]
    rare = ["x" * 90, "long words " * 19, "信号", "e\u0301", "a\tb", "a\nb", "\x07", "\xad", "\u2028"]

    def pieces(count):
        texts = chance.choices([*usual * 8, *rare], k=count)
        return [chance.choice([each, (each, "bold")]) for each in texts]

    for _ in range(300):
        grid = Grid(("Name", "Figure", "Status"), [pieces(3) for _ in range(chance.randrange(4))], (1,))
        items = [chance.choice([grid, grid, Line(pieces(3)), Line(pieces(3), folds=True)]), Line()]
        print_styled(items)
        expected = capsys.readouterr().out
        print_page(items)
        assert capsys.readouterr().out == expected, items


def test_the_pictures_are_those_that_the_markdown_parser_finds():
    chance = random.Random(1)
    lines = [
        *["![A *plan*, 1 | 2](a/b-1.svg)", "![](b.png)", "", ""] * 8,
        *[
            "```",
            "~~~",
            "`",
            "    ![c](c.png)",
            "- d",
            "> e",
            "|-|",
            "===",
            "<!--",
            "[b]: b.png 'f",
            "\\",
            "[",
        ],
        *["![g](ґ.png)", "![h `](h.png)", "![i\\](i.png)", "![j](j.png) k", "![b]", "![<l:](l.png)"],
    ]
    for _ in range(2000):
        text = "\n".join(chance.choices(lines, k=chance.randrange(8)))
        tokens = [(block, each) for block in parser().parse(text) for each in block.children or ()]
        expected = [(each.attrs["src"], block.map[0] + 1) for block, each in tokens if each.type == "image"]
        assert picture_addresses(text) == expected, text
