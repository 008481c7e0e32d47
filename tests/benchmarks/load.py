"""Visitors editing at once, over Streamlit's own websocket protocol, against a server started here on loopback.

Every loop is bounded, and the whole run stops after five minutes.
"""

import asyncio
import random
import statistics
import time

import psutil
import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.benchmarks.timing import show
from tests.browser.driving import Server

VISITORS, EDITS, PAUSE = 25, 20, 2.0


class Visitor:
    """Keeps a swell of its own, so that another visitor's data would show in its loose volume."""

    def __init__(self, number):
        self.swell, self.inputs, self.typed = 10 + number, {}, {}

    async def join(self, server):
        self.socket = await websockets.connect(
            f"ws://127.0.0.1:{server.port}/_stcore/stream", subprotocols=["streamlit"], proxy=None, max_size=None
        )
        await self.run()
        await self.enter({"Swell": self.swell, "Water content in the fill": 12})
        return self

    async def run(self):
        request, shown = BackMsg(), ""
        request.rerun_script.page_name = "borrow"
        for name, text in self.typed.items():
            request.rerun_script.widget_states.widgets.add(id=self.inputs[name], string_value=text)
        await self.socket.send(request.SerializeToString())
        while (message := ForwardMsg.FromString(await self.socket.recv())).WhichOneof("type") != "script_finished":
            element = message.delta.new_element
            assert not element.HasField("exception"), element
            shown += element.html.body
            if element.HasField("text_input"):
                self.inputs[element.text_input.label.partition(" (")[0].partition(",")[0]] = element.text_input.id
        return shown

    async def enter(self, values):
        self.typed |= {name: str(value) for name, value in values.items()}
        return await self.run()

    async def edit(self, volume):
        started = time.perf_counter()
        shown = await self.enter({"Fill volume": volume})
        loose = float(
            shown.partition('data-figure="Loose volume"')[2].partition('"value">')[2].split()[0].replace(",", "")
        )
        assert abs(loose / (volume * 0.95 * 1865 / 1600 * (1 + self.swell / 100)) - 1) < 2e-4, "mixed-up data"
        return time.perf_counter() - started

    async def work(self, pause):
        chance, times = random.Random(self.swell), []
        for _ in range(EDITS):
            await asyncio.sleep(chance.uniform(0, 2 * pause))
            times.append(await self.edit(chance.randrange(10_000, 90_000)))
        return times


async def measure(server):
    def megabytes():
        return psutil.Process(server.process.pid).memory_info().rss / 1e6

    first = await Visitor(-1).join(server)
    alone, before = statistics.median(await first.work(0)), megabytes()
    show("One visitor, median response", f"{alone * 1e3:.0f} ms")
    visitors = await asyncio.gather(*(Visitor(i).join(server) for i in range(VISITORS)))
    for pause, manner in ((PAUSE, f"every {PAUSE:g} s"), (0, "without a pause")):
        times = [t for each in await asyncio.gather(*(visitor.work(pause) for visitor in visitors)) for t in each]
        slow = statistics.quantiles(times, n=20)[-1]
        show(
            f"{VISITORS} visitors editing {manner}, 95th percentile",
            f"{slow * 1e3:.0f} ms ({slow / alone:.1f} times)",
            "no error, no mix-up",
        )
    show("Memory: the server; each visitor", f"{before:.0f} MB; {(megabytes() - before) / VISITORS:.1f} MB")
    levels = [megabytes()]
    for count in range(1, 501):
        await first.edit(10_000 + count)
        levels += [megabytes()] * (count % 100 == 0)
    show("Memory after 0, 100 … 500 further edits", " ".join(f"{level:.0f}" for level in levels) + " MB", "level")


def main():
    with Server() as server:
        asyncio.run(asyncio.wait_for(measure(server), 300))


if __name__ == "__main__":
    main()
