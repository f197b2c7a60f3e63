from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

from app.page import MEDIA_TYPES, page_files

router = APIRouter(include_in_schema=False)

_FILES = page_files()
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",  # modules of two versions must never meet
}


@router.get("/")
async def get_page() -> FileResponse:
    return await get_page_file("index.html")


@router.get("/page/{name:path}")
async def get_page_file(name: str) -> FileResponse:
    if name not in _FILES:
        raise HTTPException(404)
    return FileResponse(_FILES[name], media_type=MEDIA_TYPES[_FILES[name].suffix], headers=_HEADERS)
