"""The flags for the live page, and serving it when they ask."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from steadybeat.cli.terminal import tell

if TYPE_CHECKING:
    from steadybeat.device.live.state import LiveState

WebFlag = Annotated[bool, typer.Option("--web", help="Serve a live page on this computer.")]
WebPortFlag = Annotated[
    int | None, typer.Option(metavar="N", min=0, max=65535, help="The page's port.")
]


@asynccontextmanager
async def live_page(state: "LiveState", web: bool, port: int | None) -> AsyncIterator[str]:
    """Gives the page's address, or "" if neither flag asks for it."""
    if not web and port is None:
        yield ""
        return
    from steadybeat.device.live.web import serve_page

    async with serve_page(state, port) as address:
        tell(f"The live page is at {address}")
        yield address
