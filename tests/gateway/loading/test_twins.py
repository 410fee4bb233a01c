from tests.gateway.loading.lo3 import ag01, gv01

BORN = {"e0310": "20100101"}


def test_a_nameless_twin_of_a_child_on_the_first_list_is_no_repeat(desk):
    first = ag01()
    first["plData"]["c09"] = [BORN]
    desk.each(first, gv01("c09", {"e0310": ""}, BORN))
    assert len(desk.stored()[0].rows("ouder")) == 2
