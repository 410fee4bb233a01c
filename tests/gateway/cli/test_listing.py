from gateway.cli import listing


def test_a_list_is_aligned_and_a_program_gets_only_its_rows(capsys):
    rows = [(7, listing.moment("2025-07-01T10:00:00.123Z"), "a\n\x1bb"), (1234, None, "")]
    listing.print_list(["id", listing.time_heading("made"), "cause"], rows)
    out, err = capsys.readouterr()
    assert err == "id    made (Dutch time)          cause\n"
    assert out == "7     2025-07-01T12:00:00+02:00  a  b\n1234  -\n"


def test_an_empty_list_has_no_headings(capsys):
    listing.print_list(["id"], [])
    assert capsys.readouterr() == ("", "")
