"""A tour of the gateway on the sample persons. Everything listens on loopback only."""

import os
import queue
import secrets
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import requests
import zeep

from berichten import BrpError, load_autorisatie
from berichten.adhoc import read_antwoord
from berichten.base import BRP, datum, xml
from berichten.brp0200 import messages
from gateway import files, loading
from gateway.levering.queueing import Queuer
from gateway.resources import SAMPLES
from gateway.selectie import lifecycle
from gateway.selectie.run import run
from gateway.store import Store, beheerders, wachtwoorden
from gateway.tryout.receiver import Receiver

ANNA, HANNA = "999990007", "999990354"
GEMEENTE, FONDS = 1, 11  # Their diensten 'Geef details persoon' in the sample authorisation.
SELECTIE = 12
_BALIE = "balie"  # The user of the ad hoc service in the sample authorisation.
_SAMPLE_AFLEVERPUNT = "http://127.0.0.1:8081/"
_PATIENCE = 60
_STREET_AND_NUMBER = (BRP + "naamOpenbareRuimte", BRP + "huisnummer")


def tour(folder: Path, *, stay: bool) -> None:
    files.start_afresh(folder, "demo")
    arrivals: queue.Queue[str] = queue.Queue()
    with Receiver(0, folder / "ontvangen", arrivals.put) as receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        try:
            demo = _Demo(folder, receiver.url)
            with demo.serving():
                demo.details()
                demo.stuf()
                demo.selection()
                demo.move(arrivals)
                demo.lo3(arrivals)
                demo.adhoc()
                print(f"\nEverything is in {folder}{os.sep}: the store, the authorisation file and the server's log.")
                if stay:
                    demo.console()
        finally:
            receiver.shutdown()


class _Demo:
    def __init__(self, folder: Path, afleverpunt: str) -> None:
        self.folder, self.file, self.url = folder, folder / "autorisatie.toml", ""
        self.file.write_text((SAMPLES / "autorisatie.toml").read_text().replace(_SAMPLE_AFLEVERPUNT, afleverpunt))
        self.autorisatie = load_autorisatie(self.file)
        self.store = Store.open(folder / "store.sqlite")
        self.http = requests.Session()
        self.http.trust_env = False
        brp0200 = loading.load_files(self.store, [SAMPLES / "personen"]).total()
        lo3 = loading.load_files(self.store, [SAMPLES / "lo3" / "personen"]).total()
        print(f"Loaded {brp0200} fictitious persons from BRP0200 files, and {lo3} from LO3, the register's own format.")

    @contextmanager
    def serving(self) -> Iterator[None]:
        flags = {"db": self.store.url, "autorisatie": self.file, "selecties": self.folder / "selecties", "port": 0}
        command = [sys.executable, "-m", "gateway", "serve", "--workers=1", *(f"--{k}={v}" for k, v in flags.items())]
        plain = {name: value for name, value in os.environ.items() if not name.startswith("BRP_")}
        log = self.folder / "server.log"
        with (
            log.open("w") as errors,
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, env=plain) as server,
        ):
            try:
                assert server.stdout
                self.url = server.stdout.readline().decode().rpartition(" ")[2].strip()
                if not self.url:
                    raise BrpError(f"the server did not start; see {log}")
                print(f"The gateway serves at {self.url}.")
                yield
            finally:
                self.http.close()
                server.terminate()

    def details(self) -> None:
        transport = zeep.Transport(session=self.http, operation_timeout=_PATIENCE)  # type: ignore[no-untyped-call]
        client = zeep.Client(f"{self.url}/bevraging/LeveringBevragingService?wsdl", transport=transport)  # type: ignore[no-untyped-call]
        print(f"\nTwo partners ask with zeep for the person with BSN {ANNA}:")
        for grant in map(self.autorisatie.grant, (GEMEENTE, FONDS)):
            reply = client.service.geefDetailsPersoon(
                stuurgegevens={
                    "communicatieID": "stuurgegevens",
                    "zendendePartij": grant.partij.code,
                    "zendendeSysteem": "Demo",
                    "referentienummer": messages.new_referentienummer(),
                    "tijdstipVerzending": datum.tijdstip(datetime.now(UTC)),
                },
                parameters={
                    "communicatieID": "parameters",
                    "rolNaam": grant.toegang.rol.value,
                    "leveringsautorisatieIdentificatie": grant.leveringsautorisatie.id,
                    "dienstIdentificatie": grant.dienst.id,
                },
                identificatiecriteria={"communicatieID": "criteria", "burgerservicenummer": ANNA},
            )
            print(f"  {grant.partij.naam} gets", *_described(reply.personen.persoon), sep="\n    ")

    def stuf(self) -> None:
        reply = self._post("8-*npsLv01", "/stuf/bg0310/BeantwoordVraag")
        found = [reply.findtext(f".//{{*}}{tag}") for tag in ("voorletters", "geslachtsnaam", "aoa.postcode")]
        print("\nThe gemeente asks the same in StUF-BG (npsLv01), and gets: {} {}, postcode {}.".format(*found))

    def selection(self) -> None:
        today = datum.systeemdatum(datetime.now(UTC))
        planned = lifecycle.plan(self.store, self.autorisatie, SELECTIE, "demo", dag=today, extra=True)
        (taak,) = run(self.store, self.autorisatie, self.folder / "selecties", "demo", [planned.id])
        if not (taak.uitkomst and taak.map):
            raise BrpError(f"the selection ended as '{taak.status}': {taak.toelichting}")
        print(f"\nA selection of Utrecht for the pension fund holds {taak.uitkomst.personen} persons:")
        print(*(f"  {os.path.relpath(file)}" for file in sorted(Path(taak.map).glob("*.xml"))), sep="\n")

    def move(self, arrivals: queue.Queue[str]) -> None:
        print("\nThe fund starts to follow the person, who then moves. Its afleverpunt receives:")
        self._follow_and_load(ANNA, SAMPLES / "mutaties", arrivals)

    def lo3(self, arrivals: queue.Queue[str]) -> None:
        reply = self._post("1-geefDetails*", "/bevraging/LeveringBevragingService", HANNA)
        found = [reply.findtext(f".//{BRP}{tag}") for tag in ("voornamen", "voorvoegsel", "geslachtsnaamstam")]
        print("\nA person who came as an LO3 message is served like any other: {} {} {}.".format(*found))
        print("The fund follows her too. The register sends a Gv01 with only her new address, and the fund receives:")
        self._follow_and_load(HANNA, SAMPLES / "lo3" / "mutaties", arrivals)

    def adhoc(self) -> None:
        password = secrets.token_urlsafe()
        wachtwoorden.save(self.store, _BALIE, password, datetime.now(UTC))
        self.http.auth = _BALIE, password
        reply = self._post("adhoc/1-vraag", "/gba-v/online/lo3services/adhoc")
        (adres,) = read_antwoord(xml.unwrap(reply)).lijsten[0]["c08"]
        streets = ", before that ".join(f"{row['e1110']} {row['e1120']}" for row in (adres, *adres["historie"]))
        print(f"\nA client of the register's own ad hoc service asks for her addresses, and gets: {streets}.")

    def _follow_and_load(self, bsn: str, changes: Path, arrivals: queue.Queue[str]) -> None:
        earlier = set((self.folder / "ontvangen").glob("*.xml"))
        self._post("5-plaatsing*", "/afnemerindicaties/AfnemerindicatiesService", bsn)
        on_change = Queuer(self.autorisatie, self.store.secret, datetime.now(UTC)).on_change
        loading.load_files(self.store, [changes], on_change)
        try:
            for _ in ("Volledigbericht", "Mutatiebericht"):
                arrivals.get(timeout=_PATIENCE)
        except queue.Empty:
            raise BrpError(f"a delivery did not arrive; see {self.folder / 'server.log'}") from None
        for file in sorted(set((self.folder / "ontvangen").glob("*.xml")) - earlier):
            bericht = xml.parse(file.read_bytes())
            adressen = (
                " ".join(filter(None, [adres.get(BRP + "verwerkingssoort"), *map(adres.findtext, _STREET_AND_NUMBER)]))
                for adres in bericht.iter(BRP + "adres")
            )
            print(f"  {bericht.findtext(f'.//{BRP}soortSynchronisatie')}: {', '.join(adressen)}")

    def console(self) -> None:
        password = beheerders.one_time_password(self.store, "demo", datetime.now(UTC))
        with suppress(KeyboardInterrupt):
            print(f"\nThe console is at {self.url}/beheer/. Log in as demo, once, with the password {password}")
            print("Ctrl-C stops the demo.", flush=True)
            threading.Event().wait()

    def _post(self, sample: str, route: str, bsn: str = ANNA) -> xml.Node:
        file = next(found for found in (SAMPLES / "verzoeken").glob(f"{sample}.xml") if "antwoord" not in found.name)
        body = file.read_bytes().replace(ANNA.encode(), bsn.encode())
        response = self.http.post(self.url + route, body, headers={"Content-Type": "text/xml"}, timeout=_PATIENCE)
        if not response.ok or b"Foutief" in response.content:
            raise BrpError(f"{file.name} was refused; see {self.folder / 'server.log'}")
        return xml.parse(response.content)


def _described(persoon: Any) -> Iterator[str]:
    naam, born = persoon.samengesteldeNaam[0], f", born {persoon.geboorte[0].datum}" if persoon.geboorte else ""
    yield f"{naam.voornamen} {naam.geslachtsnaamstam}{born}"
    for adres in persoon.adressen.adres:
        ended = f", until {adres.datumEindeGeldigheid}" if adres.datumEindeGeldigheid else ""
        lapsed = f" (lapsed in {adres.tijdstipVerval.year})" if adres.tijdstipVerval else ""
        huis = f"{adres.huisnummer}{adres.huisletter or ''}"
        yield f"{adres.naamOpenbareRuimte} {huis}, {adres.woonplaatsnaam}{ended}{lapsed}"
