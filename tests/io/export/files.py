"""Exported pictures, opened."""

import io
from xml.etree import ElementTree

from PIL import Image

from hippoviz.io.export.catalogue import EXPORTS


def image(name, timeline):
    return Image.open(io.BytesIO(EXPORTS[name].make(timeline)))


def svg_group(timeline, name):
    return ElementTree.fromstring(EXPORTS["svg"].make(timeline)).find(f"*[@id='{name}']")
