"""nginx and a replica that starts after it. Debian 12's nginx is too old to look again."""

import re
import socket
import struct
import subprocess
import threading
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import BaseRequestHandler, UDPServer
from types import SimpleNamespace

import pytest

from tests.installing import ROOT
from tests.stack.people import Person
from tests.stack.processes import eventually, free_port, own_folder, program
from tests.stack.services import Nginx, compose

RESOLVES = [1, 27, 3]


def version(text):
    return [*map(int, re.search(r"\d+(\.\d+)+", text)[0].split("."))]


def installed():
    with suppress(pytest.skip.Exception):
        return version(
            subprocess.run([program("nginx"), "-v"], capture_output=True).stderr.decode()
        )
    return []


@contextmanager
def running(server):
    threading.Thread(target=server.serve_forever, args=[0.05]).start()
    with server:
        yield server
        server.shutdown()


class Replica(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(self.server.server_address[0].encode())


class Dns(BaseRequestHandler):
    """Gives the server's `addresses` for any name."""

    def handle(self):
        (query, connection), addresses = self.request, [*self.server.addresses]
        head = query[:2] + struct.pack(">5H", 0x8180, 1, len(addresses), 0, 0)
        record = struct.pack(">HHHIH", 0xC00C, 1, 1, 1, 4)
        answers = b"".join(record + socket.inet_aton(each) for each in addresses)
        connection.sendto(head + query[12:] + answers, self.client_address)


def test_the_image_can_do_what_its_configuration_asks():
    assert " resolve " in (ROOT / "deploy/nginx.conf.template").read_text()
    assert version(compose("nginx")["image"]) >= RESOLVES


if installed() >= RESOLVES:

    def test_nginx_finds_replicas_that_start_after_it(folder):
        port = free_port()
        with ExitStack() as stack:
            dns = stack.enter_context(running(UDPServer(("127.0.0.1", 0), Dns)))
            dns.addresses = []
            home, replicas = own_folder(folder / "late"), [SimpleNamespace(port=port)]
            nginx = stack.enter_context(Nginx(home, replicas, dns.server_address[1])).wait()
            for address in ("127.0.0.1", "127.0.0.2"):
                stack.enter_context(running(ThreadingHTTPServer((address, port), Replica)))
                dns.addresses.append(address)
                eventually(lambda address=address: Person().ask(nginx, "").text == address)
