"""The schemas that can be asked for by name."""

import json
from typing import get_type_hints

from safetycase.model.parts import PartAttributes
from safetycase.model.project import Project
from safetycase.model.quantities import parse_choice
from safetycase.model.version import PROJECT_FORMAT
from safetycase.reading.library import is_of_one_use
from safetycase.reading.sections import SECTIONS
from safetycase.schema.records import RecordSchemas, descriptions
from safetycase.schema.results import results_schema
from safetycase.schema.values import Schema, any_of, list_of, ref

PROJECT, LIBRARY, RESULTS = "project", "library", "results"
# The section `project` can have no file of its own, since that is project.yaml.
NAMES = tuple(dict.fromkeys((PROJECT, *SECTIONS, LIBRARY, RESULTS)))

_DIALECT = "https://json-schema.org/draft/2020-12/schema"


def schema_text(name: str = PROJECT) -> str:
    """ASCII, so that the bytes are the same under any locale."""
    return json.dumps(schema_of(name), indent=1) + "\n"


def schema_of(name: str) -> Schema:
    """The name may be that of the file. Raises a RefusalError for an unknown one."""
    name = parse_choice(name.removesuffix(".yaml").removesuffix(".json"), NAMES)
    if name == RESULTS:
        about = "Rates are per hour, and times in hours. Later versions may add fields."
        return {
            "$schema": _DIALECT,
            "title": "safetycase results.json",
            **results_schema(),
            "description": about,
        }
    records = RecordSchemas()
    body = (
        _project(records)
        if name == PROJECT
        else _library(records)
        if name == LIBRARY
        else _section(name, records)
    )
    return {"$schema": _DIALECT, "title": f"safetycase {name}.yaml", **body, "$defs": records.definitions}


def _project(records: RecordSchemas) -> Schema:
    version = {
        "enum": [PROJECT_FORMAT, str(PROJECT_FORMAT)],
        "description": descriptions()["sections"]["format"],
    }
    return {
        "description": "Each section but 'project' may also stand alone, in a file of its name.",
        "type": "object",
        "properties": {"format": version} | {name: _section(name, records) for name in SECTIONS},
        "required": ["format", PROJECT],
        "additionalProperties": False,
    }


def _section(name: str, records: RecordSchemas) -> Schema:
    about = {"description": descriptions()["sections"].get(name, name)}
    if name == PROJECT:
        return about | records.of(get_type_hints(Project)["identity"])
    path = ref("text")
    content = (
        any_of(path, list_of(path)) if name == "libraries" else records.of(get_type_hints(Project)[name])
    )
    return about | any_of(content, {"type": "null"})  # a blank section counts as absent


def _library(records: RecordSchemas) -> Schema:
    of_use = [key for key in PartAttributes.declared_keys if is_of_one_use(key)]
    return {
        "description": "What holds for each part number, in every project that uses it.",
        "type": ["object", "null"],
        "additionalProperties": records.record(PartAttributes, of_use) | {"minProperties": 1},
    }
