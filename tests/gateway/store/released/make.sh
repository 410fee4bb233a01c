#!/usr/bin/env bash
# Writes a store with something of everything, for test_released.py. Run it in a checkout of the release, with that
# release's Python:  bash make.sh OUT.db.gz
set -euo pipefail
out=$(realpath "$1") work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$work"' EXIT
gateway() { python -m gateway "$@"; }
export BRP_DB=$work/store.sqlite BRP_AUTORISATIE=samples/autorisatie.toml

gateway load samples/personen --no-deliveries
python -m gateway serve --port 0 --workers 1 --no-deliveries >"$work/address" &
until grep -q http "$work/address"; do sleep 0.1; done
for request in 1-geefDetailsPersoon 5-plaatsingAfnemerindicatie 8-npsLv01; do
  gateway replay "samples/verzoeken/$request.xml" --url "$(grep -o 'http.*' "$work/address")" >/dev/null
done
kill %1 && wait
gateway load samples/mutaties

printf 'BSN\n999990032\n999990068\n' >"$work/lijst.csv"
gateway taak plan --dienst 12 --lijst "$work/lijst.csv" --door beheerder
gateway taak plan --dienst 5 --door beheerder
gateway taak run 2 --out "$work/selecties" --door beheerder
echo 'een lang wachtwoord' | gateway account add beheerder

python - "$BRP_DB" "$work/" <<'PYTHON'
import sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
for table, column in ("selectietaak", "gegevens"), ("selectietaak_status", "toelichting"):
    db.execute(f"UPDATE {table} SET {column} = replace({column}, ?, '')", [sys.argv[2]])  # Paths become relative.
db.execute("VACUUM")
db.close()
PYTHON
gzip -9n <"$BRP_DB" >"$out"
