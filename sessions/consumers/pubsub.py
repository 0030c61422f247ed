"""Channels' Redis pub/sub layer, changed to publish all that is waiting in one round trip.

The layer's own way is one round trip after another. With fifty rigs, most of a server's time then goes on waking up.
"""

import asyncio
from typing import Any

from channels_redis.pubsub import RedisPubSubChannelLayer, RedisSingleShardConnection

from sessions.consumers.batcher import Batcher


class PipelinedLayer(RedisPubSubChannelLayer):  # type: ignore[misc]
    def _get_layer(self) -> Any:
        new = asyncio.get_running_loop() not in self._layers
        layer = super()._get_layer()
        if new:
            layer._shards = [_Connection(shard.host, layer) for shard in layer._shards]
        return layer


class _Connection(RedisSingleShardConnection):  # type: ignore[misc]
    def __init__(self, host: object, layer: object) -> None:
        super().__init__(host, layer)
        self._outbox = Batcher(self._publish_all, every_s=0)

    async def publish(self, channel: str, message: bytes) -> None:
        await self._outbox.submit((channel, message))

    async def _publish_all(self, messages: list[tuple[str, bytes]]) -> list[int]:
        self._ensure_redis()
        pipeline = self._redis.pipeline(transaction=False)
        for channel, message in messages:
            pipeline.publish(channel, message)
        return list(await pipeline.execute())
