"""Plans stay while their bundel is in use, and no partner can make them pile up."""

import gc
from dataclasses import replace
from random import Random

from berichten.autorisatie import Vorm
from berichten.base import limits
from berichten.pipeline import Pipeline, Plan
from tests.persons import grant

EVERYTHING = grant().rechten
NAMES = sorted(EVERYTHING.attributen)


def plans_alive():
    gc.collect()
    return sum(type(each) is Plan for each in gc.get_objects())


def test_hostile_scopes_are_bounded_and_push_out_no_plan_of_a_bundel():
    random = Random(1)
    partners = [replace(EVERYTHING, attributen=EVERYTHING.attributen - {naam}) for naam in NAMES[:600]]
    plans, before = [Pipeline(rechten).plan for rechten in partners], plans_alive()
    for _ in range(150):  # Each makes some sixty parts that no other has.
        Pipeline(EVERYTHING, Vorm(scope=frozenset(random.sample(NAMES, len(NAMES) // 2))))
    assert plans_alive() - before < limits.MAX_CACHED_PLANS + 100
    assert all(Pipeline(rechten).plan is plan for rechten, plan in zip(partners, plans, strict=True))


def test_bundels_with_equal_rights_share_a_plan():
    assert Pipeline(replace(EVERYTHING, bundel="Een")).plan is Pipeline(replace(EVERYTHING, bundel="Twee")).plan
