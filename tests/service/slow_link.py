"""A distant server on loopback: a relay that delays what passes, and limits its rate."""

import asyncio
import threading
import time
from contextlib import contextmanager, suppress

_PIECE = 2**14


class _Direction:
    """All connections share one line each way."""

    def __init__(self, delay, megabits):
        self._delay, self._bytes_a_second, self._free_at = delay, megabits * 1e6 / 8, 0

    async def carry(self, reader, writer):
        under_way = asyncio.Queue(64)  # so that a fast sender is held back, as by TCP's window
        delivery = asyncio.create_task(self._deliver(under_way, writer))
        with suppress(OSError):
            while piece := await reader.read(_PIECE):
                start = max(self._free_at, time.monotonic())
                self._free_at = start + len(piece) / self._bytes_a_second
                await under_way.put((self._free_at + self._delay, piece))
        await under_way.put(None)
        await delivery

    @staticmethod
    async def _deliver(under_way, writer):
        while item := await under_way.get():
            await asyncio.sleep(item[0] - time.monotonic())
            with suppress(OSError):
                writer.write(item[1])
                await writer.drain()
        writer.close()


@contextmanager
def slow_link(port, round_trip, megabits):
    """Yields a port that leads to `port`. A new connection costs a round trip, as in TCP."""
    up, down = (_Direction(round_trip / 2, megabits) for _ in range(2))
    writers = []

    async def relay(from_client, to_client):
        writers.append(to_client)
        await asyncio.sleep(round_trip)
        from_server, to_server = await asyncio.open_connection("127.0.0.1", port)
        writers.append(to_server)
        await asyncio.gather(up.carry(from_client, to_server), down.carry(from_server, to_client))

    async def close():
        listener.close()
        for writer in writers:
            writer.transport.abort()
        await asyncio.gather(*asyncio.all_tasks() - {asyncio.current_task()})

    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    listening = asyncio.start_server(relay, "127.0.0.1", 0)
    listener = asyncio.run_coroutine_threadsafe(listening, loop).result(60)
    try:
        yield listener.sockets[0].getsockname()[1]
    finally:
        asyncio.run_coroutine_threadsafe(close(), loop).result(60)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
