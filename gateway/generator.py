"""The public names of the generator of fictitious persons, which lives in `gateway.tryout.generator`."""

from gateway.tryout.generator import MAX_PERSONEN, Dossier, op, persoon, population

__all__ = ["MAX_PERSONEN", "Dossier", "op", "persoon", "population"]
