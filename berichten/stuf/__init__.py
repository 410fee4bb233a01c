"""StUF-BG 03.10: reading a question about persons, and writing the answer from what the pipeline left of them."""

BG_NAMESPACE = "http://www.egem.nl/StUF/sector/bg/0310"
STUF_NAMESPACE = "http://www.egem.nl/StUF/StUF0301"
XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance"
BG, STUF, NIL = f"{{{BG_NAMESPACE}}}", f"{{{STUF_NAMESPACE}}}", f"{{{XSI_NAMESPACE}}}nil"

VRAGEN = ("Lv01", "Lv03", "Lv05", "Lv07", "Lv09")
