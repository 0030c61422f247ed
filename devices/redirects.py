"""A rig talks only to the addresses that its configuration names."""

from http import HTTPStatus

import aiohttp


class RedirectError(aiohttp.ClientError):
    pass


async def refuse_redirects(request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType) -> aiohttp.ClientResponse:
    """A client's middleware, since `ws_connect` has no option for this."""
    response = await send(request)
    if HTTPStatus.MULTIPLE_CHOICES <= response.status < HTTPStatus.BAD_REQUEST:
        response.close()
        raise RedirectError(f"{request.url.origin()} redirects elsewhere")
    return response
