from gateway.loading import Outcome
from tests.gateway.loading.lo3 import ag01, gv01

BORN = {"e0310": "20100101"}


def test_a_nameless_twin_of_a_child_on_the_first_list_is_no_repeat(desk):
    first = ag01()
    first["plData"]["c09"] = [BORN]
    desk.each(first, gv01("c09", {"e0310": ""}, BORN))
    assert len(desk.stored()[0].rows("ouder")) == 2


def test_an_equal_twin_counts_in_one_file_or_the_mailbox_and_is_a_copy_in_another_file(desk):
    def children():
        return len(desk.stored()[0].rows("ouder"))

    birth = gv01("c09", {"e0310": ""}, BORN)
    desk.load(ag01())
    desk.load(birth, name="monday")
    assert (desk.load(birth, name="tuesday"), children()) == (Outcome.SAME, 1)
    assert (desk.load(birth, birth, name="monday"), children()) == ({Outcome.SAME: 1, Outcome.CHANGED: 1}, 2)
    other = gv01("c09", {"e0310": ""}, {"e0310": "20120101"})
    assert ([desk.receive(other), desk.receive(other)], children()) == ([Outcome.CHANGED] * 2, 4)
