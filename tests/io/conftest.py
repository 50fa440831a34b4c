import openpyxl
import pytest

from hippoviz.io.read.graph_file import Upload, read_graph


@pytest.fixture(scope="session")
def read():
    """Read text or bytes as an upload. A `truth` or `nodes` given as text is one too."""

    def read(content, name="upload", **options):
        for key in {"truth", "nodes"} & options.keys():
            options[key] = Upload(key, options[key].encode())
        data = content.encode() if isinstance(content, str) else content
        return read_graph(Upload(name, data), **options)

    return read


@pytest.fixture(scope="session")
def edges():
    """A graph's edges as {"a-b": weight}; the ends are sorted unless direction is kept."""

    def edges(graph):
        order = sorted if graph.forward is None else list
        return {
            "-".join(order([graph.ids[source], graph.ids[target]])): weight
            for source, target, weight in zip(*graph.edges(), strict=True)
        }

    return edges


@pytest.fixture(scope="session")
def workbook(tmp_path_factory):
    """The bytes of an .xlsx file with the given sheets, each a list of rows."""
    path = tmp_path_factory.mktemp("workbook") / "book.xlsx"

    def workbook(**sheets):
        book = openpyxl.Workbook(write_only=True)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(path)
        return path.read_bytes()

    return workbook
