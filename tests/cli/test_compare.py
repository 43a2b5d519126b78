import json

import pytest

import polar
from polar.cli import main
from tests.comparing.test_changes import FALLS, RISES

FLOW_SHOP = ["compare", "--example", "flow-shop"]


def test_the_numbers_are_those_of_the_engine(capsys):
    assert main([*FLOW_SHOP, "--between", "double,anytime", "--weights", "1,3", "--json"]) == 0
    data, groups = json.loads(capsys.readouterr().out), polar.example("flow-shop").groups
    comparison = polar.compare(groups)
    assert data["verdict"] == comparison.test("double", "anytime").verdict
    assert data["chance"] == comparison.chance("double", "anytime", [1, 3])
    assert data["ranking"]["hypervolume"] == comparison.ranking.hypervolume.tolist()
    assert [(each["before"], each["after"]) for each in data["changes"]] == [("double", "anytime")]


def test_one_command_gives_the_air_pollution_study(shared_data, capsys):
    command = ["compare", str(shared_data / "air"), "--worst-case", "--low", "0,0,0"]
    command += ["--high", "120,120,6.5"]
    assert main([*command, "--json"]) == 0
    changes = json.loads(capsys.readouterr().out)["changes"]
    assert [round(each["fall"], 4) for each in changes[:10]] == FALLS
    assert [round(each["rise"], 4) for each in changes[:10]] == RISES
    assert [each["sizes"] for each in changes[7::10]] == [[319, 362], [340, 257], [293, 254]]
    assert main(command) == 0
    text = capsys.readouterr().out
    assert text.startswith("2022 ranks best of 11 and 2014 worst. Its lead over 2023 and 2021")
    assert "hypervolume (lower is better)" in text
    assert "fall (better)  rise (worse)" in text


def test_a_raw_uk_air_download_gives_the_change_between_its_years(tmp_path, capsys):
    lines = ["Data supplied by UK-air", "Date,Time,Ozone,Status,Nitrogen dioxide,Status"]
    lines += [
        f"{day:02}-01-{year},{hour}:00:00,{ozone},V ugm-3,{nitrogen},V ugm-3"
        for year, top in [(2022, 100), (2023, 60)]
        for day in range(1, 9)
        for hour, ozone, nitrogen in [(12, top, 1), (24, 1, top)]
    ]
    (tmp_path / "site.csv").write_text("\n".join([*lines, "", "End"]))
    flags = ["--reduce", "max", "--worst-case", "--low", "0,0", "--high", "127,127", "--json"]
    assert main(["compare", str(tmp_path / "site.csv"), *flags]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["verdict"].startswith("2023 is better than 2022")
    assert [data["changes"][0][key] for key in ("fall", "rise")] == [(101**2 - 61**2) / 128**2, 0]


def test_after_sets_the_later_groups_against_the_earlier(tmp_path, capsys):
    days = [(year, day) for year in (2021, 2020, 2019) for day in range(8)]
    rows = [
        f"{year},{day},{2030.5 - year + day / 9},{day / 7},{2.5 - day / 7}" for year, day in days
    ]
    (tmp_path / "air.csv").write_text("\n".join(["year,day,smoke,soot,dust", *rows]))
    command = ["compare", str(tmp_path / "air.csv"), "--after"]
    assert main([*command, "2020"]) == 0
    text = capsys.readouterr().out
    assert text.startswith("2021 is better than 2019–2020")
    smoke = next(line for line in text.splitlines() if line.startswith("smoke"))
    assert smoke.split()[-3:] == ["100%*", "9.889", "11.39"]
    assert main([*command, "2020", "--json"]) == 0
    changes = json.loads(capsys.readouterr().out)["changes"]
    assert {(each["before"], each["after"]) for each in changes} == {("2019–2020", "2021")}
    for flags, message in [
        (["2021"], 'No group comes after "2021". Choose one of 2019 or 2020.'),
        (["1999"], 'No group "1999". Choose one of 2019 or 2020.'),
        (["2020", "--between", "2019,2020"], "Give one of them."),
    ]:
        assert main([*command, *flags]) == 2
        assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["compare", "--example", "tabu-search"], "at least two groups"),
        ([*FLOW_SHOP, "--between", "double"], "--between takes two groups"),
        ([*FLOW_SHOP, "--between", "double,triple"], 'No group "triple"'),
        ([*FLOW_SHOP, "--ordered", "--axes", "makespan"], "--axes takes two objectives"),
    ],
)
def test_bad_input_exits_with_2(command, message, capsys):
    assert main(command) == 2
    assert message in capsys.readouterr().err
