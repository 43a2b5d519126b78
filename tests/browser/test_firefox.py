"""The main journey, in Firefox: explore, bring your own data, and decide."""

from tests.browser.firefox import firefox
from tests.stack.processes import eventually

TABLE = "scenario,design,cost,mass\n1,x,1,5\n1,y,4,2\n2,x,2,6\n2,y,5,1\n"
CARD = "getComputedStyle(document.querySelector('.card')).backgroundColor"


def test_from_a_drag_to_a_decision(serve, tmp_path):
    with firefox(tmp_path / "profile") as tab:
        tab.open(serve())
        tab.settled()
        before = tab.text(".summary")
        tab.press("[data-key=w]")
        tab.move(50)
        eventually(lambda: tab.value("document.querySelectorAll('.overlay path').length"))
        eventually(lambda: tab.text(".summary") != before)
        tab.release()
        tab.settled()
        assert "w=" in tab.value("location.search")
        assert tab.value("document.querySelectorAll('.js-plotly-plot').length") >= 2

        assert tab.value(CARD) == "rgb(255, 255, 255)"
        tab.click("[data-action=theme]")
        assert tab.value(CARD) == "rgb(23, 30, 40)"

        (tmp_path / "ships.csv").write_text(TABLE)
        tab.click("[data-tab=data]")
        tab.element(".drop")
        tab.choose_file(".drop input[type=file]", tmp_path / "ships.csv")
        tab.click(".draft button.primary")
        eventually(lambda: "2 designs in 2 scenarios" in tab.text(".size"))

        tab.click("[data-tab=decide]")
        tab.element(".bar button", "Choose design")
        tab.settled()
        tab.click(".bar button", "Choose design")
        eventually(lambda: "Chosen" in tab.text(".shortlist"))
        eventually(lambda: tab.text("[data-place=saving]") == "Saved")
