"""The rules of EN 50129 and DSTU 4178, one small function each."""
