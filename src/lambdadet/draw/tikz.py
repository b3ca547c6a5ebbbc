"""Scenes as a tikzpicture, ten centimetres along its longer side."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..resources import require
from .scene import INK, WHITE, Label, Lines, Polygons, Raster, Scene, rectangles

_ESCAPES = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "−": "$-$",
    "₀": "$_0$",
    "₁": "$_1$",
    "₂": "$_2$",
}


def escape(text: str) -> str:
    return "".join(_ESCAPES.get(c, c) for c in " ".join(text.split()))


def _as_polygons(raster: Raster) -> Polygons:
    (rows, columns, _), (left, right, bottom, top) = raster.pixels.shape, raster.box
    y, x = np.nonzero((raster.pixels != WHITE).any(axis=2))
    width, height = (right - left) / columns, (top - bottom) / rows
    return Polygons(
        rectangles(left + x * width, bottom + y * height, width, height), raster.pixels[y, x]
    )


def lines(scene: Scene) -> Iterator[str]:
    scale, corner = 10 / max(scene.width, scene.height), np.array(scene.box[::2])
    layers = [_as_polygons(x) if isinstance(x, Raster) else x for x in scene.layers]
    shapes = sum(len(getattr(x, "corners", getattr(x, "points", [0]))) for x in layers)
    require("shapes", shapes, "this TikZ picture", "PDF or PNG, which LaTeX can include")
    current = None

    def path(points: Any) -> str:
        return "--".join(f"({x:.3f},{y:.3f})" for x, y in ((points - corner) * scale).tolist())

    def pen(colour: Any) -> Iterator[str]:
        nonlocal current
        if current != (rgb := ",".join(str(int(c)) for c in colour)):
            current = rgb
            yield f"\\definecolor{{pen}}{{RGB}}{{{rgb}}}"

    yield r"% Needs \usepackage{tikz}."
    yield r"\begin{tikzpicture}[line cap=round, line join=round]"
    yield f"\\definecolor{{ink}}{{RGB}}{{{','.join(map(str, INK))}}}"
    for layer in layers:
        match layer:
            case Polygons(corners, colours, outline):
                edge = (
                    f"ink, line width={outline * scale:.4f}cm"
                    if outline
                    else "pen, line width=0.2pt"
                )
                for points, colour in zip(corners, colours, strict=True):
                    yield from pen(colour)
                    yield f"\\path[fill=pen, draw={edge}] {path(points)}--cycle;"
            case Lines(strokes, colour, width):
                yield from pen(colour)
                for points in strokes:
                    yield f"\\draw[pen, line width={width * scale:.4f}cm] {path(points)};"
            case Label(x, y, text, size, colour, align):
                yield from pen(colour)
                anchor, zoom = "west" if align == "left" else "center", size * scale / 0.35
                yield (
                    f"\\node[text=pen, anchor={anchor}, inner sep=0, scale={zoom:.3f}] "
                    f"at {path(np.array([[x, y]]))} {{{escape(text)}}};"
                )
    yield r"\end{tikzpicture}"
