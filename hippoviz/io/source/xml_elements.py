"""A streaming XML parser that ignores namespaces, refuses entities and keeps line numbers."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cache
from xml.parsers import expat

from hippoviz.errors import InputError
from hippoviz.io.source import limits

_CHUNK = 4 * limits.MIB


@dataclass(slots=True, eq=False)
class Element:
    """Tags and attribute names are in lower case, with no namespace prefix."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def get(self, name: str) -> str:
        return self.attributes.get(name, "").strip()

    def find_all(self, tag: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == tag:
                yield child
            elif child.children:
                yield from child.find_all(tag)

    def find(self, tag: str) -> "Element | None":
        return next(self.find_all(tag), None)

    def ancestor(self, tag: str) -> "Element | None":
        parent = self.parent
        while parent is not None and parent.tag != tag:
            parent = parent.parent
        return parent


def stream_elements(text: str, tags: Container[str]) -> Iterator[Element]:
    """Yield each `node`, and each element with one of the `tags`, as it closes.

    These are left out of their parents' `children`, to save memory. Nested nodes are held back
    until the outermost closes, so that all nodes come in the order of the file.
    """
    stack = [Element("", {}, 0, None)]
    closed: list[Element] = []
    nested: list[Element] = []
    local = cache(lambda name: name.rpartition(":")[2].lower())
    body = text.lstrip()  # XML allows nothing before its declaration, but pasted text has it
    skipped = text.count("\n", 0, len(text) - len(body))

    def start(name: str, attributes: dict[str, str]) -> None:
        limits.check_depth(len(stack))
        attributes = {key.lower(): value for key, value in attributes.items()}
        stack.append(
            Element(local(name), attributes, parser.CurrentLineNumber + skipped, stack[-1])
        )
        if stack[-1].tag == "node":
            nested.append(stack[-1])

    def end(_name: str) -> None:
        element = stack.pop()
        if element.tag == "node":
            if element is nested[0]:
                closed.extend(nested)
                nested.clear()
        elif element.tag in tags:
            closed.append(element)
        else:
            element.parent = None  # no cycle, so that it is freed at once
            stack[-1].children.append(element)

    def characters(piece: str) -> None:
        if stack[-1].pieces or not piece.isspace():
            stack[-1].pieces.append(piece)

    def refuse_entity(*_declaration: object) -> None:
        raise InputError(
            f"Line {parser.CurrentLineNumber + skipped} declares an XML entity. Entities are "
            "never expanded; remove the DOCTYPE."
        )

    def refuse_default(_tag: str, _name: str, _type: str, default: str | None, _flags: int) -> None:
        if default:  # it is copied into every element, so it can inflate a file like an entity
            refuse_entity()

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler, parser.AttlistDeclHandler = refuse_entity, refuse_default
    if "&" in body and "<![CDATA[" not in body:  # scripts that write XML by hand leave & bare
        body = re.sub(r"&(?!#?\w+;)", "&amp;", body)
    for offset in range(0, len(body) + 1, _CHUNK):
        try:
            parser.Parse(body[offset : offset + _CHUNK], offset + _CHUNK > len(body))
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            if reason in (
                expat.errors.XML_ERROR_NO_ELEMENTS,
                expat.errors.XML_ERROR_UNCLOSED_TOKEN,
            ):
                reason = "the file is cut short"
            raise InputError(f"Line {error.lineno + skipped} is not valid XML: {reason}.") from None
        yield from closed
        closed.clear()
