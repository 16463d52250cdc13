import re
from pathlib import Path

import safetycase
from safetycase.model.parts import PartAttributes
from safetycase.prediction.mil217f import FAMILIES
from tests.helpers import near, voting

ROOT = Path(__file__).parent.parent


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def first_example(name, language):
    return re.search(rf"```{language}\n(.*?)```", page(name), re.DOTALL)[1]


def test_the_example_case_passes(tmp_path):
    project = first_example("project-format.md", "yaml") + first_example("safety-case.md", "yaml")
    (tmp_path / "project.yaml").write_text(project, encoding="utf-8")
    results = safetycase.assess(tmp_path)
    assert {check.status for check in results.checks} == {"pass"}
    assert {each.hazards for each in results.application_conditions} == {("derailment",)}


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(first_example("commands.md", "python"))
    assert capsys.readouterr().out.startswith("incomplete ")


def test_every_family_and_attribute_is_in_the_manual():
    manual = (page("part-stress.md") + page("bom.md")).replace("`rated_...`", "`rated_voltage`")
    assert [name for name in (*FAMILIES, *PartAttributes.declared_keys) if f"`{name}" not in manual] == []


def test_the_example_tree_is_solved(tmp_path):
    project = first_example("project-format.md", "yaml").partition("functions:")[0]
    (tmp_path / "project.yaml").write_text(
        project + first_example("fault-trees.md", "yaml"), encoding="utf-8"
    )
    assert safetycase.assess(tmp_path).functions["warn_road"].tree.single_events == ("controller", "supply")


def test_the_worked_examples_of_a_tree_and_of_availability(tmp_path):
    project = first_example("project-format.md", "yaml").partition("functions:")[0]
    (tmp_path / "project.yaml").write_text(project + first_example("fault-trees.md", "yaml"), "utf-8")
    assert safetycase.assess(tmp_path).functions["warn_road"].tree.cut_sets[-1].rate == near(1.26e-10)
    units = "{u: {rate: 1e-5 /h, dangerous_share: 0}}"
    block = voting(tmp_path, "2oo2", 0, more={"units": units}, repair="4 h").blocks["b"]
    assert (block.mtbf, block.unavailability) == near((50_000, 4 / 50_004), 1e-3)


def test_every_link_of_the_manual_leads_somewhere():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("projects/*/README.md")):
        text = re.sub(r"(?s)```.*?```|`\[\].*?`", "", path.read_text("utf-8"))
        for file, anchor in re.findall(r"\]\((?!http)([^#)]*)#?([^)]*)\)", text):
            target = path.parent / file if file else path
            assert target.exists(), (path.name, file)
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
                anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in titles]
                assert anchor in anchors, (path.name, file, anchor)
