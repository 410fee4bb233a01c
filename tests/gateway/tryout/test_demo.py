import re
import subprocess

from tests.gateway.server.running import session
from tests.support import COMMAND, cli


def test_the_demo_shows_each_part_and_can_run_again(tmp_path):
    cli("demo", cwd=tmp_path)
    said = cli("demo", cwd=tmp_path).stdout
    gemeente, fonds = re.search(r"Voorbeeldstad gets(.*)De Proef gets(.*?)\n\n", said, re.DOTALL).groups()
    assert ("Neude 11" in gemeente, "born 1970" in gemeente) == (True, True)
    assert fonds.split() == ["Anna", "Voorbeeld", "Bertram", "157,", "Uithoorn"]
    assert "Voorbeeld, postcode 1422RZ" in said
    assert "Mutatiebericht: Toevoeging Proeflaan 1, Verval Bertram 157" in said
    assert "served like any other: Hanna Renée de Verzonnen" in said
    assert "Mutatiebericht: Toevoeging Sprookjeskade 3, Verval Fabelgracht 12" in said.partition("Gv01")[2]
    assert "for her addresses, and gets: Sprookjeskade 3, before that Fabelgracht 12" in said
    assert all((tmp_path / name).is_file() for name in re.findall(r"\S+\.xml", said) or ["none"])


def test_the_demo_leaves_a_folder_with_other_files_alone(tmp_path):
    (tmp_path / "eigen.txt").write_text("")
    assert "holds other files" in cli("demo", "--out", tmp_path, status=1).stderr
    assert (tmp_path / "eigen.txt").exists()


def test_with_serve_it_stays_up_and_gives_a_login(tmp_path):
    with subprocess.Popen([*COMMAND, "demo", "--serve"], cwd=tmp_path, stdout=subprocess.PIPE, text=True) as demo:
        try:
            line = next(line for line in demo.stdout if "console" in line)
            url, password = re.search(r"(http\S+)\. .* password (\S+)", line).groups()
            with session() as browser:
                page = browser.get(url)
                token = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text))
                page = browser.post(page.url, token | {"naam": "demo", "wachtwoord": password})
                assert "Selectietaken" in page.text
        finally:
            demo.terminate()
    assert demo.returncode == 0
