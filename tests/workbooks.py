"""Workbooks of each kind, from rows by sheet. ERROR is an error cell, and =... a formula with no result."""

import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt
from xlwt.CompoundDoc import XlsDoc

ERROR = "#DIV/0!"


def xlsx(sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def xls(sheets, change=bytes):
    """`change` rewrites the stream of its records."""
    book, content = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell == ERROR:
                    sheet.row(number).set_cell_error(column, ERROR)
                elif str(cell).startswith("="):
                    sheet.write(number, column, xlwt.Formula(cell[1:]))
                elif cell is not None:
                    sheet.write(number, column, cell)
    XlsDoc().save(content, change(book.get_biff_data()))
    return content.getvalue()


def ods(sheets):
    def cell(value):
        if value == ERROR:  # as LibreOffice writes it
            kinds = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
            return f"<table:table-cell {kinds}><text:p>{value}</text:p></table:table-cell>"
        if str(value).startswith("="):
            return f'<table:table-cell table:formula="of:{value}"/>'
        if value is None:
            return "<table:table-cell/>"
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    def table(name, rows):
        body = "".join(
            f"<table:table-row>{''.join(map(cell, row or [None]))}</table:table-row>" for row in rows
        )
        return f'<table:table table:name="{name}">{body}</table:table>'

    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text", "calcext")
    )
    tables = "".join(map(table, sheets, sheets.values()))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:  # a ZipInfo has a fixed date
        archive.writestr(zipfile.ZipInfo("mimetype"), "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(zipfile.ZipInfo("META-INF/manifest.xml"), "<manifest/>")
        archive.writestr(
            zipfile.ZipInfo("content.xml"),
            f"<office:document-content {spaces}>{body}</office:document-content>",
        )
    return content.getvalue()


def edited(workbook, member, change):
    """A zipped workbook in which `change` has rewritten the bytes of one member."""
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return content.getvalue()
