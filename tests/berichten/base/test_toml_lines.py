import pytest
import rtoml

from berichten.base.toml_lines import lines_of

TEXT = '''# [[not.a.table]]
title = """two \\""" lines
[[a]] with = ["brackets"] """"
'quoted.key' = \'\'\'it's
]\'\'\'
[[a]]
list = [ # a comment, with ]
    "one ] # ", 'two "',
    ["nested", { b = 1 }],
    "", "last"
]
[[a.b]]
[[ a ]]  # again
[[a . "b"]]
[[a.b]]
Dotted.Key = 1979-05-27 07:32:00Z # [
inline = [{ x = "}" },
    { x = [1,
      2] }]
[a.table]
end = true'''


@pytest.mark.parametrize(
    ("place", "line"),
    [
        (("title",), 2),
        (("quoted.key",), 4),
        (("a", 0), 6),
        (("a", 0, "list", 1), 8),
        (("a", 0, "list", 2, 1, "b"), 9),
        (("a", 0, "list", 4), 10),
        (("a", 0, "b", 0), 12),
        (("a", 1, "b", 0), 14),
        (("a", 1, "b", 1, "dotted", "KEY"), 16),
        (("a", 1, "b", 1, "inline", 1, "x", 1), 19),
        (("a", 1, "b", 1, "absent"), 15),
        (("a", 1, "table", "end"), 21),
    ],
)
def test_a_place_has_its_line(place, line):
    assert len(rtoml.loads(TEXT)["a"]) == 2
    assert lines_of([place], TEXT) == {place: line}
