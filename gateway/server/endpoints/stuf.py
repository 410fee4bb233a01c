from berichten.base import Node
from berichten.stuf import BERICHTCODES, BG_NAMESPACE, ENTITEITTYPEN, Fout, Kop
from gateway import stuf
from gateway.schemas import Schemas
from gateway.server.endpoint import Answer, Call, Endpoint, Fault, Sender
from gateway.store import StoreError
from gateway.stuf import schema


def as_fault(fout: Fout) -> Fault:
    return Fault(
        fout.omschrijving, code="Server" if fout.plek == "server" else "Client", reason=fout.safe, detail=fout.fo02()
    )


def _handle(call: Call, strict: bool) -> Answer:
    try:
        reply = stuf.answer(*call, strict=strict)
    except Fout as fout:
        raise as_fault(fout) from None
    except StoreError as error:
        raise as_fault(Fout("StUF058", why=str(error))) from None
    return Answer(reply.xml, reply.referentienummer, reply.aantekeningen, [each.regel for each in reply.meldingen])


def _check_reply(schemas: Schemas, message: Node) -> None:
    """A question is checked by the dienst, because other faults come before StUF055. It has an envelope."""
    if message.getparent() is None:
        schema.check(message)


ENDPOINT = Endpoint(
    route="/stuf/bg0310/BeantwoordVraag",
    wsdl=schema.wsdl,
    # With the messages that are not offered but that a client may well send, so that they get their Fo02.
    operations=sorted(
        {f"nps{code}" for code in BERICHTCODES if code[:2] in ("Lv", "Lk")}
        | {f"{entiteittype.lower()}Lv01" for entiteittype in ENTITEITTYPEN}
    ),
    handle=_handle,
    namespace=BG_NAMESPACE,
    settings=["stuf_strict"],
    check=_check_reply,
    sender=lambda message: Sender(referentienummer=Kop.of(message).referentienummer),
)
