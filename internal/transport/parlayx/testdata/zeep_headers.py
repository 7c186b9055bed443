"""Asks for a balance as .NET and Huawei front-ends do, and prints what it is answered.

usage: zeep_headers.py WSDL_URL
"""

import base64
import hashlib
import sys
import zlib
from datetime import datetime, timedelta, timezone

import requests
import zeep
from lxml import etree
from lxml.builder import ElementMaker
from zeep.plugins import HistoryPlugin
from zeep.wsse.username import UsernameToken
from zeep.wsse.utils import WSU

USER = "tel:+447700900001"
HUAWEI = ElementMaker(namespace="http://www.huawei.com.cn/schema/common/v2_1")


class RawDeflate(zeep.Transport):
    def post(self, address: str, message: bytes, headers: dict[str, str]) -> requests.Response:
        without_wrapper = zlib.compress(message)[2:-4]
        return super().post(address, without_wrapper, {**headers, "Content-Encoding": "deflate"})


def ask(label: str, client: zeep.Client, *headers: etree._Element) -> None:
    print(label, client.service.getBalance(USER, _soapheaders=list(headers))[0].amount)


def main(wsdl: str) -> None:
    now = datetime.now(timezone.utc)
    timestamp = WSU.Timestamp(WSU.Created(now.isoformat()), WSU.Expires((now + timedelta(minutes=5)).isoformat()))
    token, history = UsernameToken("demo", "demo-secret", timestamp_token=timestamp), HistoryPlugin()
    ask("raw deflate", zeep.Client(wsdl, wsse=token, plugins=[history], transport=RawDeflate()))
    print(*(etree.QName(e).localname for e in history.last_received["envelope"].find(".//" + timestamp.tag)))

    client, stamp = zeep.Client(wsdl), now.strftime("%Y%m%d%H%M%S")
    digest = hashlib.sha256(f"demodemo-secret{stamp}".encode())
    for label, form in ("SHA-256", digest.digest()), ("SHA-256 in hex", digest.hexdigest().encode()):
        password = base64.b64encode(form).decode()
        ask(label, client, HUAWEI.RequestSOAPHeader(HUAWEI.spId("demo"), HUAWEI.spPassword(password), HUAWEI.timeStamp(stamp)))
    ask("spId alone", client, HUAWEI.RequestSOAPHeader(HUAWEI.spId("near")))


if __name__ == "__main__":
    main(sys.argv[1])
