"""Standing in for the browser's side of a live view."""

import asyncio
import json
import zlib


def unpacked(view, message):
    text = zlib.decompress(view._feed.first + message, wbits=-zlib.MAX_WBITS).decode()
    return json.loads(text.partition("\n")[2])


def shown(view):
    """The kernel's own frame."""
    return unpacked(view, view._feed.shown)[0]


def ask(view, frames=(), links=None, meanwhile=None):
    """Ask for work ahead, as the script does. Returns the messages that come back."""
    messages = []
    view._feed.send = lambda _, buffers: messages.extend(buffers)

    async def session():
        view._feed._handle_custom_msg({"frames": list(frames), "links": links}, [])
        if meanwhile:
            await meanwhile()
        await view._feed._worker

    asyncio.run(session())
    return messages


def ahead(view, frames=(), **more):
    return [item for message in ask(view, frames, **more) for item in unpacked(view, message)]


def links(view):
    return view.children[1].setup["links"]


def picture_of(view):
    """The kernel's pictures, without a ghost or marks."""
    return "".join(map(view._frames._svg, view._frame.scenes))


def text_of(view):
    """The kernel's answers and working, without marks."""
    return view._frame.answers + view._frame.workings[0]
