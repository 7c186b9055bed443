"""A Parlay X front-end that zeep builds from the served WSDL. It prints what it is answered.

usage: zeep_client.py FOLDER_URL NO_VOUCHERS_URL [SUBSCRIBER_URL]
"""

import sys
from collections.abc import Callable
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from urllib.parse import parse_qs

import zeep
from lxml import etree
from zeep.wsa import WsAddressingPlugin
from zeep.wsse.username import UsernameToken

USER, PIN = "tel:+447700900002", "1234"


def connect(url: str, secret: str = "demo-secret", digest: bool = True) -> zeep.Client:
    token = UsernameToken("demo", secret, use_digest=digest)
    return zeep.Client(url + "?wsdl", wsse=token, plugins=[] if digest else [WsAddressingPlugin()])


def attempt(client: zeep.Client, operation: str, *args: object) -> None:
    """Calls an operation that returns nothing, and prints "ok" or its typed fault."""
    call: Callable[..., None] = client.service[operation]
    try:
        call(*args)
        print(operation, "ok")
    except zeep.exceptions.Fault as fault:
        (detail,) = fault.detail
        exception = client.get_element(detail.tag).parse(detail, client.wsdl.types)
        print(operation, etree.QName(detail).localname, exception.messageId, *exception.variables)


def balances(client: zeep.Client) -> None:
    print("getBalance", *(f"{b.balanceType}={b.amount}" for b in client.service.getBalance(USER, PIN)))


def recharge(client: zeep.Client) -> None:
    print("getBalanceTypes", *client.service.getBalanceTypes(USER, PIN))
    balances(client)
    attempt(client, "voucherUpdate", USER, PIN, "v-1", "1000001", "123456789012")
    balances(client)

    for _ in range(2):
        attempt(client, "balanceUpdate", USER, PIN, "café <&> 1", "Voice", Decimal("5.25"), 30)
    balances(client)
    now = datetime.now(timezone.utc)
    for e in client.service.getCreditExpiryDate(USER, PIN):
        print("getCreditExpiryDate", e.balanceType, round((e.date - now) / timedelta(days=1)) if e.date else "never")
    for t in client.service.getHistory(USER, PIN, now - timedelta(hours=1), 2):
        details = parse_qs(t.transactionDetails)
        print("getHistory", round((now - t.transactionDate) / timedelta(days=1)), *details["amount"], *details["reference"])
    print("getHistory", len(client.service.getHistory(USER, PIN, now + timedelta(hours=1))), "entries")


def faults(url: str, no_vouchers_url: str) -> None:
    client = connect(url, digest=False)
    attempt(client, "getBalance", USER, "4321")
    attempt(client, "voucherUpdate", USER, PIN, "v-2", "1000001", "123456789012")
    attempt(client, "balanceUpdate", USER, PIN, "b-2", "main", Decimal("-1"))
    attempt(connect(url, "wrong"), "getBalance", USER, PIN)
    attempt(connect(no_vouchers_url), "voucherUpdate", USER, PIN, "v-3", "1000001", "123456789012")


def subscribe(client: zeep.Client, endpoint: str) -> None:
    reference = {"endpoint": endpoint, "interfaceName": "AccountManagementNotification", "correlator": "c<1>"}
    for _ in range(2):
        attempt(client, "startNotification", reference, "tel:+447700900001", ["Charge", "Recharge", "AccountLow"], ["main"])
    attempt(client, "startNotification", {**reference, "correlator": "c2"}, "tel:+447700900001")
    for _ in range(2):
        attempt(client, "endNotification", "c2")


def main(folder: str, no_vouchers_url: str, subscriber: str = "") -> None:
    recharge(connect(folder + "AccountManagement"))
    faults(folder + "AccountManagement", no_vouchers_url)
    if subscriber:
        subscribe(connect(folder + "AccountManagementNotificationManager"), subscriber)


if __name__ == "__main__":
    main(*sys.argv[1:])
