"""Plain arrays to pictures. A view builds a `Scene`; `output` writes it in any format."""
