"""The attachments of a dossier. The PDF may be anyone's, so they stay in memory, within limits."""

import io
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import pypdf
from pydantic import ValidationError

from safetycase.model.attachments import BASELINE, MANIFEST, OWN_NAMES, RESULTS, Manifest, input_path
from safetycase.model.frozen import frozen
from safetycase.model.problems import RefusalError
from safetycase.reading.sources import Stored

MAX_ATTACHMENTS = 10_000
MAX_ATTACHED_BYTES = 200 * 2**20

logging.getLogger("pypdf").addHandler(logging.NullHandler())  # or its remarks go to the terminal


@frozen
class Attached:
    results: bytes | None
    manifest: Manifest | None
    baseline: bytes | None
    inputs: Mapping[str, bytes]  # by path
    repeated: tuple[str, ...]  # names that stand twice, so that a viewer may show another file

    def source(self) -> Stored:
        unread = self.manifest.unread_files if self.manifest else ()
        return Stored(dict.fromkeys(unread, b"") | dict(self.inputs))


@contextmanager
def reading_pdf() -> Iterator[None]:
    """A damaged file makes the library raise errors of every kind."""
    try:
        yield
    except RefusalError:
        raise
    except Exception as error:
        raise RefusalError(f"the PDF cannot be read ({str(error)[:120]})", "get it again") from None


def read_attached(pdf: bytes) -> Attached:
    files: dict[str, bytes] = {}
    repeated, size = [], 0
    with reading_pdf():
        for count, each in enumerate(pypdf.PdfReader(io.BytesIO(pdf)).attachment_list, 1):
            name, content = each.alternative_name or each.name, each.content
            size += len(content)
            if count > MAX_ATTACHMENTS or size > MAX_ATTACHED_BYTES:
                what = f"it has over {MAX_ATTACHMENTS} attachments, or over {MAX_ATTACHED_BYTES // 2**20} MB"
                raise RefusalError(what, "ask for the project's folder")
            # One attachment can hold a file for each of its names, and viewers differ in their choice.
            streams = {one.get_object().get_data() for one in each.pdf_object["/EF"].values()}  # type: ignore[attr-defined]
            repeated += [name] * (name in files or len(streams) > 1)
            files[str(name)] = content
    try:
        manifest = Manifest.model_validate_json(files[MANIFEST]) if MANIFEST in files else None
    except ValidationError:
        manifest = None
    inputs = {input_path(name): each for name, each in files.items() if name not in OWN_NAMES}
    return Attached(files.get(RESULTS), manifest, files.get(BASELINE), inputs, tuple(repeated))
