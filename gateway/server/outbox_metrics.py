"""The metrics of each application's deliveries, labelled with its toegang, its partij and its name."""

from collections.abc import Iterator
from datetime import UTC, datetime

import sqlalchemy as sa
from prometheus_client import Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from berichten.autorisatie import Autorisatie
from gateway.levering import applicaties
from gateway.levering.ontvangers import ontvangers

_GAUGES = {
    "brp_toegang_waiting": "Deliveries that have not arrived.",
    "brp_toegang_failed": "Waiting deliveries that were tried and not taken.",
    "brp_toegang_held": "Waiting deliveries whose toegang or dienst is blocked, ended or gone.",
    "brp_toegang_oldest_seconds": "The age of the oldest waiting delivery.",
}


class _Queues(Collector):
    def __init__(self, queues: list[applicaties.Queue], now: datetime) -> None:
        self._queues, self._now = queues, now

    def collect(self) -> Iterator[Metric]:
        gauges = [GaugeMetricFamily(*each, labels=["toegang", "partij", "naam"]) for each in _GAUGES.items()]
        for queue in self._queues:
            age = (self._now - datetime.fromisoformat(queue.oldest)).total_seconds() if queue.oldest else 0
            for gauge, value in zip(gauges, (queue.waiting, queue.failed, queue.held, age), strict=True):
                gauge.add_metric([str(queue.toegang), queue.partij, queue.naam], value)
        return iter(gauges)


def render(db: sa.Connection, autorisatie: Autorisatie) -> bytes:
    """The gauges of each toegang that can get deliveries, or for which some wait."""
    now = datetime.now(UTC)
    usable = ontvangers(autorisatie, now).usable
    queues = [each for each in applicaties.queues(db, autorisatie, now) if each.waiting or each.toegang in usable]
    return generate_latest(_Queues(queues, now))
