"""A proxy on loopback before the real gateway, which spoils the requests that a test names."""

import re
import socket
import socketserver
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit


@dataclass
class Fault:
    """What happens to the next request whose first line matches."""

    pattern: str
    answer: bytes | None = None
    edit: Callable[[str], str] = str
    cut_after: bytes | None = None


class Proxy(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, gateway):
        super().__init__(("127.0.0.1", 0), Relay)
        self.gateway = (urlsplit(gateway).hostname, urlsplit(gateway).port)
        self.url = f"http://127.0.0.1:{self.server_address[1]}"
        self.faults = []
        self.requests = []
        self.connections = set()
        self.up = True
        self.tls = None
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def get_request(self):
        connection, address = super().get_request()
        return self.tls.wrap_socket(connection, server_side=True) if self.tls else connection, address

    def refuse(self, pattern, code, header="Server: ingress"):
        """Answers in the gateway's place, as an ingress does."""
        self.faults.append(
            Fault(pattern, answer=f"HTTP/1.1 {code} No\r\n{header}\r\nContent-Length: 0\r\n\r\n".encode())
        )

    def lose_answer(self, pattern):
        self.faults.append(Fault(pattern, cut_after=b""))

    def cut(self, pattern, after):
        self.faults.append(Fault(pattern, cut_after=after))

    def add_header(self, pattern, header):
        self.faults.append(Fault(pattern, edit=lambda head: f"{head}{header}\r\n"))

    def age_position(self, pattern):
        """Makes a watch's position look as if it were from 1970."""
        self.faults.append(Fault(pattern, edit=lambda head: re.sub(r"(Last-Event-ID: )\d+", r"\g<1>1", head)))

    def go_down(self):
        """Breaks all connections, and each new one until `up` is set again."""
        self.up = False
        for connection in list(self.connections):
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def headers(self, pattern, name):
        """That header of each request whose first line matches."""
        found = (re.search(f"(?im)^{name}: (.*)\r", head) for head in self.requests if re.match(pattern, head))
        return [match and match[1] for match in found]


class Relay(socketserver.StreamRequestHandler):
    def handle(self):
        proxy = self.server
        head = "".join(line.decode() for line in iter(self.read_header, b"\r\n"))
        length = re.search(r"(?im)^content-length: (\d+)", head)
        body = self.rfile.read(int(length[1])) if length else b""
        proxy.requests.append(head)
        proxy.connections.add(self.connection)
        if not proxy.up:
            return
        fault = next((fault for fault in proxy.faults if re.match(fault.pattern, head)), Fault(""))
        if fault.pattern:
            proxy.faults.remove(fault)
        if fault.answer:
            self.wfile.write(fault.answer)
            return
        head = fault.edit(head.replace("keep-alive", "close"))
        with socket.create_connection(proxy.gateway) as gateway, suppress(OSError):
            gateway.sendall(f"{head}\r\n".encode() + body)
            answer = b""
            while chunk := gateway.recv(65536):
                sent, answer = len(answer), answer + chunk
                if fault.cut_after is not None and fault.cut_after in answer:
                    self.wfile.write(answer[sent : answer.index(fault.cut_after) + len(fault.cut_after)])
                    return
                self.wfile.write(chunk)

    def read_header(self):
        return self.rfile.readline() or b"\r\n"
