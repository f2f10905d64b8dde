from hingeopt.models.outline import Array, Piece, Trace, tangent_trace
from hingeopt.models.profiles.family import Family
from hingeopt.models.profiles.fillets import RX, RY, fillet_starts, filleted


def parabola(x0: float, y0: float, rx: float, ry: float) -> Piece:
    """The envelope of Grodzinski's lines (Zelenika, fig. 3): a quadratic Bezier curve into the corner."""

    def trace(u: Array) -> Trace:
        dx, dy = rx * (1 - u), ry * u  # half the derivatives
        return tangent_trace(x0 + u * (dx + rx), y0 + dy * u, dx, dy, rx * ry / 2)

    return Piece(trace)


FAMILY = Family(
    "grodzinski",
    "Flat neck between parabolic fillets",
    (RX, RY),
    lambda row: filleted(row, "rx_mm", "ry_mm", parabola),
    starts=fillet_starts,
)
