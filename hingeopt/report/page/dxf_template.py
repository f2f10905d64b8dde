"""The exporter's DXF with a gap for the vertices, so that the page's download is the same kind of file."""

import re

import numpy as np

_POLYLINE = re.compile(r"(.*\nAcDbPolyline\n 90\n)4(\n.*?\n)(?: 10\n\S+\n 20\n\S+\n){4}(.*)", re.DOTALL)


def dxf_template(size_mm: float) -> tuple[str, ...]:
    """The text before the number of vertices, before the vertices, and after them. Its view fits the size."""
    from hingeopt.cad.dxf import dxf_text  # slow to import, so not before the workers have work

    square = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]) * size_mm / 2
    parts = _POLYLINE.fullmatch(dxf_text(square))
    if parts is None:
        raise RuntimeError("ezdxf no longer writes a polyline as the page expects.")
    return parts.groups()
