"""Prometheus metrics. Workers count in files in one folder, and whichever is asked adds them up.

This is the one place that uses an internal of prometheus-client (`values`), which is why its version is bounded.
"""

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest, multiprocess, values

_BUCKETS = (0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5)


class Metrics:
    def __init__(self, folder: Path) -> None:
        self._folder = os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(folder)
        values.ValueClass = values.get_value_class()  # type: ignore[no-untyped-call]
        requests = Counter("brp_requests", "SOAP requests.", ["operation", "outcome"], registry=None)
        seconds = Histogram("brp_request_seconds", "Time to answer.", ["operation"], buckets=_BUCKETS, registry=None)
        self._requests, self._seconds = cache(requests.labels), cache(seconds.labels)

    def count(self, operation: str, outcome: str, seconds: float) -> None:
        self._requests(operation, outcome).inc()
        self._seconds(operation).observe(seconds)

    def render(self, gauges: Mapping[tuple[str, str], float]) -> bytes:
        """Give the page of metrics. `gauges` has the values of this moment, by name and description."""
        registry = CollectorRegistry()
        multiprocess.MultiProcessCollector(registry, self._folder)  # type: ignore[no-untyped-call]
        lines = (
            f"# HELP {name} {about}\n# TYPE {name} gauge\n{name} {value}\n" for (name, about), value in gauges.items()
        )
        return generate_latest(registry) + "".join(lines).encode()
