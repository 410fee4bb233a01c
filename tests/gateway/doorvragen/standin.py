"""A register on a loopback port. It is our own ad hoc service, unless a test gives it something else to say."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from berichten.adhoc import Antwoord, Resultaat, read_vraag, write_antwoord
from berichten.base import local, xml
from gateway.doorvragen.client import Client
from gateway.server import soap
from gateway.settings import Settings
from tests.gateway.adhoc import vragen


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        register = self.server
        body = self.rfile.read(int(self.headers["Content-Length"]))
        message = xml.unwrap(xml.parse(body))
        register.heard.append(message)
        register.logins.append(self.headers["Authorization"])
        register.has_heard.release()
        register.may_answer.wait()
        data = register.says or register.reply_to(body)
        self.send_response(register.status)
        self.send_header("Content-Type", "text/xml")
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data)

    def log_message(self, *arguments):
        pass


class StandIn(ThreadingHTTPServer):
    def __init__(self, store, folder):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.store, self.granted, self.now = store, vragen.autorisatie(), vragen.NOW
        self.heard, self.logins, self.says, self.status = [], [], None, 200
        self.has_heard, self.may_answer = threading.Semaphore(0), threading.Event()
        self.may_answer.set()
        self.password_file = folder / "wachtwoord"
        self.password_file.write_text(f"{vragen.WACHTWOORD}\r\n", encoding="utf-8-sig")
        self.settings = {
            "register_url": f"http://127.0.0.1:{self.server_port}{vragen.ROUTE}",
            "register_user": vragen.GEBRUIKER,
            "register_password_file": str(self.password_file),
        }

    def reply_to(self, body):
        question = body[body.index(b"<vraag") : body.index(b"</soap:Body>")]
        return soap.envelope(soap.SOAP11, vragen.answer(self.store, question, self.granted, now=self.now).xml)

    def handle_error(self, request, client_address):
        """A client that has given up is no error."""

    def client(self, **more):
        return Client(Settings(**self.settings | more))

    def gives(self, letter, code, omschrijving=""):
        self.says = soap.envelope(soap.SOAP11, write_antwoord(Antwoord(Resultaat(letter, code, omschrijving))))

    @property
    def vragen(self):
        return [read_vraag(each) for each in self.heard if local(each) == "vraag"]


@contextmanager
def standing_in(store, folder, tls=None):
    with StandIn(store, folder) as register:
        if tls:
            register.socket = tls.wrap_socket(register.socket, server_side=True)
            register.settings["register_url"] = register.settings["register_url"].replace("http:", "https:")
        threading.Thread(target=register.serve_forever, args=[0.01], daemon=True).start()
        yield register
        register.may_answer.set()
        register.shutdown()
