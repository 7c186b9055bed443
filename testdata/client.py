#!/usr/bin/python3
"""An example client of docs/protocol.md. Start `parlay serve --demo`, then run `client.py [URL]`.

It needs websockets 10 and msgpack (Debian: python3-websockets, python3-msgpack).
"""

import asyncio
import base64
import io
import sys
from collections import deque
from decimal import Decimal
from urllib.parse import parse_qs

import msgpack
from websockets.client import connect

LOGIN = {"Authorization": "Basic " + base64.b64encode(b"demo:demo-secret").decode()}
USER = {"Plan": "P_ADDRESS_PLAN_E164", "AddrString": "+447700900001"}
TEN_CENTS = {"Currency": "EUR", "ValuePartA": 0, "ValuePartB": 10, "Exponent": 2}


class Session:
    """A session that makes one call at a time, and outlives its connections."""

    def __init__(self, url: str) -> None:
        self.url = url
        self.token = ""
        self.number = 0  # of the latest call
        self.handled = 0  # the latest sequence number
        self.unanswered: dict[int, list] = {}

    async def open(self) -> None:
        """Opens or resumes the session, and repeats unanswered calls under their original numbers."""
        self.socket = await connect(
            self.url, subprotocols=["parlay.v1"], extra_headers=LOGIN, compression=None, max_size=None
        )
        self.inbox: deque[list] = deque()
        resume = {"token": self.token, "ack": self.handled} if self.token else {}
        await self.send(["open", resume], *self.unanswered.values())
        self.token = (await self.receive("opened"))[0]["token"]

    async def send(self, *values: list) -> None:
        await self.socket.send(b"".join(map(msgpack.packb, values)))

    async def receive(self, kind: str) -> list:
        """Returns the fields of the next value of a kind, and raises if a refusal comes first."""
        while True:
            if not self.inbox:
                self.inbox.extend(msgpack.Unpacker(io.BytesIO(await self.socket.recv())))
            got, *fields = self.inbox.popleft()
            if got == kind:
                return fields
            if got in ("error", "exception"):
                raise RuntimeError(fields)

    async def call(self, method: str, *arguments: object) -> None:
        self.number += 1
        self.unanswered[self.number] = ["call", self.number, method, arguments]
        await self.send(["ack", self.handled], self.unanswered[self.number])

    async def answer(self) -> None:
        """Waits for a return, and handles the callbacks that share its sequence number."""
        sequence, number, _result, callbacks, *_ = await self.receive("return")
        del self.unanswered[number]
        for _ in range(callbacks):
            await self.callback()
        self.handled = max(self.handled, sequence)

    async def callback(self) -> None:
        sequence, _number, _references, method, arguments, cause, *_ = await self.receive("callback")
        if cause:
            raise RuntimeError(cause)
        if method == "updateBalanceRes":
            print("balance:", money(arguments[1]["BalanceInfo"]))
        elif method == "reportNotification":
            info = arguments[0]["CurrentBalanceInfo"]
            event = parse_qs(info["AdditionalInfo"])
            print(f"notification: {event['user'][0]} changed by {event['amount'][0]} to {money(info)}")
        self.handled = max(self.handled, sequence)


def money(info: dict) -> str:
    units = Decimal(info["ValuePartA"] * 2**32 + info["ValuePartB"])
    return f"{info['Currency']} {units.scaleb(info['Exponent'] - 4)}"


async def main(url: str) -> None:
    session = Session(url)
    await session.open()
    await session.call("setCallback", 1)
    await session.answer()
    await session.call("createNotification", None, {"ChargingEvents": ["P_AM_CHARGING"], "Users": [USER]})
    await session.answer()

    await session.call("updateBalanceReq", USER, True, TEN_CENTS, 0)
    await session.answer()
    await session.callback()  # the notification follows the outcome

    # Whether or not the server got this debit, sending it again applies it once.
    await session.call("updateBalanceReq", USER, True, TEN_CENTS, 0)
    session.socket.transport.abort()
    print("connection dropped; resuming")
    await session.open()
    await session.answer()
    await session.callback()

    await session.send(["end"])
    await session.receive("ended")
    await session.socket.close()
    print("session ended")


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1] if len(sys.argv) > 1 else "ws://127.0.0.1:8640/osa"))
