"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "archief",
        sa.Column("tijdstip", sa.Text()),
        sa.Column("referentienummer", sa.Text()),
        sa.Column("cross_referentienummer", sa.Text()),
        sa.Column("partij", sa.Text()),
        sa.Column("ondertekenaar", sa.Text()),
        sa.Column("transporteur", sa.Text()),
        sa.Column("operatie", sa.Text()),
        sa.Column("verzoek", sa.LargeBinary(), nullable=False),
        sa.Column("antwoord", sa.LargeBinary(), nullable=False),
    )
    op.create_index("ix_archief_cross_referentienummer", "archief", ["cross_referentienummer"])
    op.create_index("ix_archief_referentienummer", "archief", ["referentienummer"])
    op.create_index("ix_archief_tijdstip", "archief", ["tijdstip"])
    op.create_table(
        "beheerder",
        sa.Column("naam", sa.Text(), nullable=False),
        sa.Column("wachtwoord", sa.Text()),
        sa.Column("eenmalig", sa.Boolean(), nullable=False),
        sa.Column("laatst_ingelogd", sa.Text()),
        sa.PrimaryKeyConstraint("naam"),
    )
    op.create_table(
        "inlogpoging",
        sa.Column("tijdstip", sa.Text(), nullable=False),
        sa.Column("naam", sa.Text(), nullable=False),
        sa.Column("adres", sa.Text(), nullable=False),
    )
    op.create_table(
        "instelling",
        sa.Column("naam", sa.Text(), nullable=False),
        sa.Column("waarde", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("naam"),
    )
    op.create_table(
        "logboek",
        sa.Column("id", Id, nullable=False),
        sa.Column("tijdstip", sa.Text(), nullable=False),
        sa.Column("beheerder", sa.Text(), nullable=False),
        sa.Column("handeling", sa.Text(), nullable=False),
        sa.Column("onderwerp", sa.Text()),
        sa.Column("persoon_id", Id),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_logboek_beheerder", "logboek", ["beheerder"])
    op.create_index("ix_logboek_persoon_id", "logboek", ["persoon_id"])
    op.create_table(
        "outbox",
        sa.Column("id", Id, nullable=False),
        sa.Column("referentienummer", sa.Text(), nullable=False),
        sa.Column("aangemaakt", sa.Text(), nullable=False),
        sa.Column("partij", sa.Text(), nullable=False),
        sa.Column("toegang", sa.Integer(), nullable=False),
        sa.Column("dienst", sa.Integer(), nullable=False),
        sa.Column("persoon_id", Id, nullable=False),
        sa.Column("soort", sa.Text(), nullable=False),
        sa.Column("pogingen", sa.Integer(), nullable=False),
        sa.Column("niet_voor", sa.Text()),
        sa.Column("fout", sa.Text()),
        sa.Column("bericht", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_outbox_partij", "outbox", ["partij", "id", "persoon_id", "toegang", "dienst", "niet_voor"])
    op.create_index("ix_outbox_volgorde", "outbox", ["partij", "persoon_id", "id"])
    op.create_table(
        "persoon",
        sa.Column("id", Id, autoincrement=False, nullable=False),
        sa.Column("revisie", sa.Integer(), nullable=False),
        sa.Column("bsn", sa.Text()),
        sa.Column("anummer", sa.Text()),
        sa.Column("blob", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_persoon_anummer", "persoon", ["anummer"])
    op.create_index("ix_persoon_bsn", "persoon", ["bsn"])
    op.create_table(
        "protocol",
        sa.Column("persoon_id", Id),
        sa.Column("laatste_wijziging", sa.Text()),
        sa.Column("tijdstip", sa.Text()),
        sa.Column("partij", sa.Text()),
        sa.Column("partij_naam", sa.Text()),
        sa.Column("leveringsautorisatie", sa.Integer()),
        sa.Column("toegang", sa.Integer()),
        sa.Column("dienst", sa.Integer()),
        sa.Column("soort_dienst", sa.Text()),
        sa.Column("referentienummer", sa.Text()),
        sa.Column("aanvang_materieel", sa.Text()),
        sa.Column("einde_materieel", sa.Text()),
        sa.Column("aanvang_formeel", sa.Text()),
        sa.Column("einde_formeel", sa.Text()),
        sa.Column("handeling", sa.Text()),
        sa.Column("soort_synchronisatie", sa.Text()),
        sa.Column("scope", sa.Text()),
    )
    op.create_index("ix_protocol_partij_tijdstip", "protocol", ["partij", "tijdstip"])
    op.create_index("ix_protocol_persoon_id", "protocol", ["persoon_id"])
    op.create_table(
        "selectietaak",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("dienst", sa.Integer(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("gegevens", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_selectietaak_status", "selectietaak", ["status"])
    op.create_table(
        "sessie",
        sa.Column("token", sa.Text(), nullable=False),
        sa.Column("naam", sa.Text(), nullable=False),
        sa.Column("begonnen", sa.Text(), nullable=False),
        sa.Column("gezien", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("token"),
    )
    op.create_table(
        "zoekterm",
        sa.Column("veld", sa.SmallInteger(), autoincrement=False, nullable=False),
        sa.Column("waarde", sa.Text().with_variant(sa.Text(collation="C"), "postgresql"), nullable=False),
        sa.Column("persoon_id", Id, autoincrement=False, nullable=False),
        sa.Column("actueel", sa.SmallInteger(), nullable=False),
        sa.PrimaryKeyConstraint("veld", "waarde", "persoon_id"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "selectielijst",
        sa.Column("taak", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("nummers", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["taak"], ["selectietaak.id"]),
        sa.PrimaryKeyConstraint("taak"),
    )
    op.create_table(
        "selectietaak_status",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("taak", sa.Integer(), nullable=False),
        sa.Column("tijdstip", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("door", sa.Text(), nullable=False),
        sa.Column("toelichting", sa.Text()),
        sa.ForeignKeyConstraint(["taak"], ["selectietaak.id"]),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_selectietaak_status_taak", "selectietaak_status", ["taak"])
