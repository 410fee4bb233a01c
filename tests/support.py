"""What many tests need."""

import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

from berichten.xml import NAMESPACE

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
NS = {"brp": NAMESPACE}
NOW = datetime(2017, 7, 21, 10, tzinfo=UTC)
COMMAND = [sys.executable, "-m", "gateway"]


def cli(*arguments, status=0, **options):
    """Run the command as a user does."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done
