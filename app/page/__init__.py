"""The planner's page: static files that use only the public API."""

from pathlib import Path

from app.exports.palette import PALETTE_FILE

_HERE = Path(__file__).parent

# Not left to `mimetypes`, which some systems set up to call a script text/plain.
MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".txt": "text/plain",
}


def page_files() -> dict[str, Path]:
    """By their address below /page/. `examples` links to the repository's folder, and a wheel has a copy."""
    files = {"palette.json": PALETTE_FILE}
    for prefix, folder in (("", _HERE / "static"), ("examples/", _HERE / "examples")):
        served = (path for path in folder.rglob("*") if path.suffix in MEDIA_TYPES)
        files |= {prefix + path.relative_to(folder).as_posix(): path for path in served}
    return files
