"""Finds a project's sections: in project.yaml, or each alone in a file beside it."""

from safetycase.model.document import Entries, Node
from safetycase.model.dossier import Dossier
from safetycase.model.frozen import frozen
from safetycase.model.problems import InputError, Location, Problem, RefusalError, nearest
from safetycase.model.record import unknown_key
from safetycase.model.version import PROJECT_FORMAT
from safetycase.reading.sources import Source
from safetycase.reading.yaml_tree import parse_yaml

PROJECT_FILE = "project.yaml"
REQUIRED = ("project", "conditions", "units", "blocks", "functions")
_OF_A_SERIES = ("units", "blocks")  # a fault tree may do without
SECTIONS = (
    *REQUIRED,
    "parts",
    "diagnostics",
    "repairs",
    "aging",
    "axle_trials",
    "standards",
    "failure_modes",
    "derating",
    "libraries",
    "hazards",
    "evidence",
    "application_conditions",
    "waivers",
    "dossier",
)


@frozen
class Sections:
    nodes: dict[str, Node]
    broken: frozenset[str]  # present, but their problems leave the content unknown
    other_files: tuple[str, ...]  # YAML files that are named after no section


def read_sections(folder: Source, problems: list[Problem]) -> Sections:
    main = _read_main(folder, problems)
    known = ("format", *SECTIONS)
    problems += [unknown_key(main, key, known) for key in main if key not in known]
    nodes = {name: node for name, node in main.items() if name in SECTIONS and node != ""}
    broken, others = set(), []
    for file in folder.listing(".", ".yaml", ".yml", ".yaml.txt"):
        if file == PROJECT_FILE:
            continue
        name = file.removesuffix(".yaml")
        if name == "dossier" and not _has_settings(folder, file):
            others.append(file)
        elif name not in SECTIONS:
            if problem := _misnamed(file):
                problems.append(problem)
            else:
                others.append(file)
        elif name in nodes:
            what = f"{name} stands both here and in {file}"
            problems.append(Problem(main.key_location(name), what, "keep it in one place"))
            broken.add(name)
        elif (node := _read_file(folder, file, problems)) is None:
            broken.add(name)
        elif isinstance(node, Entries) and list(node) == [name] and _holds_section(node[name]):
            what = f"{file} holds the section's content, not its name"
            problems.append(Problem(node.key_location(name), what, f"remove the line '{name}:'"))
            nodes[name] = node[name]
        elif node != "":
            nodes[name] = node
    excused = _OF_A_SERIES if _only_trees(nodes.get("functions")) else ()
    for name in REQUIRED:
        if not nodes.get(name) and name not in (*broken, *excused):
            what = f"the section '{name}' is missing or empty"
            problems.append(Problem(main.key_location(name), what, "add it; 'safetycase init' shows how"))
            broken.add(name)
    return Sections(nodes, frozenset(broken), tuple(others))


def _only_trees(functions: Node | None) -> bool:
    return isinstance(functions, Entries) and all(
        isinstance(each, Entries) and "tree" in each for each in functions.values()
    )


def _has_settings(folder: Source, file: str) -> bool:
    """Version 0.1.0 left a dossier.yaml unread, so a folder may hold one that means something else."""
    node = _read_file(folder, file, [])
    folder.files_read.pop(file, None)
    keys = ("dossier", *Dossier.declared_keys)
    return node is None or (isinstance(node, Entries) and not node.keys().isdisjoint(keys))


def _holds_section(node: Node) -> bool:
    """Tells a section under its own name from an entry that happens to be named after the section."""
    return not isinstance(node, Entries) or all(isinstance(each, Entries) for each in node.values())


def _misnamed(file: str) -> Problem | None:
    """A near miss is an error: an ageing.yaml that nobody read would lower every figure."""
    stem = file.lower().removesuffix(".txt").rpartition(".")[0]
    close = nearest(stem, SECTIONS, likeness=0.8)
    if close in ("libraries", "dossier"):
        return None  # a library may well be called that, and no figure rests on the dossier's settings
    if close:
        return Problem(
            Location(file),
            "this file would not be read",
            f"name it {close}.yaml, or move it out of the folder",
        )
    return None


def _read_file(folder: Source, file: str, problems: list[Problem]) -> Node | None:
    try:
        return parse_yaml(folder.read(file).text(), file, problems)
    except RefusalError as refusal:
        problems.append(refusal.at(Location(file)))
    except InputError as error:
        problems += error.problems
    return None


def _read_main(folder: Source, problems: list[Problem]) -> Entries:
    start = Location(PROJECT_FILE)
    if PROJECT_FILE not in map(str.lower, folder.listing(".", ".yaml")):
        raise InputError(
            [Problem(start, "there is no such file", "name a project folder, or run 'safetycase init'")]
        )
    main = _read_file(folder, PROJECT_FILE, problems)
    if not isinstance(main, Entries):
        if main is not None:
            problems.append(Problem(start, "the file holds no sections", "start from 'safetycase init'"))
        raise InputError(problems)
    if "format" not in main:
        problems.append(Problem(start, "'format' is missing", f"add 'format: {PROJECT_FORMAT}'"))
    elif main["format"] != str(PROJECT_FORMAT):
        what = f"this version reads format {PROJECT_FORMAT} only"
        problems.append(Problem(main.key_location("format"), what, "correct it, or upgrade safetycase"))
    return main
