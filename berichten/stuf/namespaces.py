"""The namespaces of StUF-BG 03.10, and the questions that we answer."""

BG_NAMESPACE = "http://www.egem.nl/StUF/sector/bg/0310"
STUF_NAMESPACE = "http://www.egem.nl/StUF/StUF0301"
XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance"
BG, STUF, NIL = f"{{{BG_NAMESPACE}}}", f"{{{STUF_NAMESPACE}}}", f"{{{XSI_NAMESPACE}}}nil"
DECLARATIONS = f'xmlns:BG="{BG_NAMESPACE}" xmlns:StUF="{STUF_NAMESPACE}" xmlns:xsi="{XSI_NAMESPACE}"'

VRAGEN = ("Lv01", "Lv03", "Lv05", "Lv07", "Lv09")
