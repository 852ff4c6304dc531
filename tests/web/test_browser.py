"""The pages in a real browser, as a new user meets them."""

import json
from unittest.mock import patch

import pytest
from selenium.webdriver import ActionChains, Keys

from parityforge import CyclicSpec, MemorySpec, hamming, kappa1, search_codes
from parityforge.db.importing import bundled
from tests.support.browser import browser_script, in_browser
from tests.support.processes import until

INSIDES = ("units", "getting ready", "exhausted", "neither")


@pytest.fixture(scope="module")
def script(tmp_path_factory):
    with browser_script("tests.web.test_browser", tmp_path_factory.mktemp("browser")) as process:
        yield process


def marked(site):
    return [field.get_attribute("name") for field in site.all("[aria-invalid]")]


def token_field(site):
    return site.find("[name=token]").get_property("value")


def stopped_run(site, length=40):
    journal = site.hold(CyclicSpec(length=length, all=True))
    journal.end({"state": "cancelled"}, harvest=None)
    return journal.number


def load(site, groups):
    with patch.object(bundled, "_read", lambda: groups):
        return bundled.import_bundled(site.catalog)


def ask(site, job, **values):
    """Fill in a form of the front page by keyboard, and give the answer's text."""
    site.open("/")
    site.fill(f"#{job}", **values)
    with site.leaving():
        ActionChains(site.browser).send_keys(Keys.ENTER).perform()
    site.assert_nothing_is_cut_off()
    return site.find("#answer").text


@in_browser
def test_the_three_jobs_from_the_question_to_a_file(site):
    site.log_in()
    assert "There is no binary" in ask(site, "cyclic", length=8)
    answer = ask(site, "rc", data_columns=22)
    assert "22 data + 4 parity disks" in answer
    assert "From the bundled records" in answer
    assert "_isal_coding_matrix" in site.download("Download ISA-L header", ".h")

    assert "Only a stronger code" in ask(site, "memory", data_bits=11)
    site.press("Search now")
    assert not [word for word in INSIDES if word in site.text]
    site.see("Run 1 finished")  # The page refreshes itself.
    assert not [word for word in INSIDES if word in site.text]
    order = ("11 data bits in 16 cells: SEC-DED", "can be corrected", "Download", "proven best")
    places = [site.text.index(words) for words in order]
    assert places == sorted(places)
    assert "module " in site.download("Download Verilog", ".v")
    site.assert_nothing_is_cut_off()

    assert "From this catalog" in ask(site, "memory", data_bits=11)
    site.press("Costs, commands and other formats")
    assert site.find("img").get_property("naturalWidth")
    assert json.loads(site.download("json", ".json"))["id"] == site.catalog.run(1).codes[0]
    site.assert_nothing_is_cut_off()
    for address in ("/", "/codes", "/runs", "/launch?family=rc", "/tables/partitioned"):
        site.open(address)
        site.assert_nothing_is_cut_off()


@in_browser
def test_a_bad_value_is_marked_and_named_by_its_label(site):
    site.log_in()
    for address, button in (("/launch?family=memory", "Launch"), ("/jobs/memory", "Find a code")):
        site.open(address)
        site.fill(data_bits="1,024", correct=-1)
        site.press(button)
        assert "“errors to correct” cannot be -1: it must be at least 0." in site.text
        assert marked(site) == ["correct"]
    until(lambda: site.browser.switch_to.active_element == site.find("[name=correct]"), 10)
    site.fill(correct=1)
    site.press("Find a code")
    assert site.find("#answer h2").text.startswith("1,024 data bits in 1,036 cells")

    for address, button in (("/launch?family=rc", "Launch"), ("/jobs/rc", "Find a code")):
        site.open(address)
        site.fill(data_columns=10, redundancy=2)
        site.press(button)
        assert "“parity disks” cannot be 2" in site.find("#problem").text
        assert marked(site) == ["redundancy"]
        assert "RAID-6" in site.find("#problem a").text
    site.press(site.find("#problem a").text)
    assert "12 disks" in site.find("#answer h2").text
    assert not site.catalog.runs()


@in_browser
def test_search_again_stays_ticked_through_an_error(site):
    search_codes(CyclicSpec(length=6), catalog=site.catalog, engine="inline")
    site.hold(CyclicSpec(length=40))
    site.log_in()
    site.open("/launch?family=cyclic")
    site.fill(length="six")
    site.find("[name=fresh]").click()
    site.press("Launch")
    assert "“disks” cannot be 'six': it must be a whole number." in site.text
    assert site.find("[name=fresh]").is_selected()
    site.fill(length=6)
    site.press("Launch")
    assert site.address == "/runs/3"


SEND_TWICE = """
const form = arguments[0].form, body = new URLSearchParams(new FormData(form));
const send = () => fetch(form.action, {method: "POST", body});
return Promise.all([send(), send()]).then(replies => replies.map(reply => reply.status));
"""


@in_browser
def test_a_button_that_is_pressed_twice_acts_once(site):
    site.hold(CyclicSpec(length=40))
    site.log_in()
    site.open("/jobs/memory?data_bits=13")
    assert site.browser.execute_script(SEND_TWICE, site.control("Search now")) == [200, 200]
    with site.leaving():
        ActionChains(site.browser).double_click(site.control("Search now")).perform()
    assert site.address.startswith("/runs/2")
    site.open("/jobs/memory?data_bits=13")
    assert site.find("#its-run a").get_attribute("href").endswith("/runs/2")

    site.open("/launch?family=memory&data_bits=13&fresh=on")
    site.press("Launch")
    assert "no second run was started" in site.text
    site.catalog.cancel(2, wait=120)
    site.browser.back()
    site.press("Launch")
    assert site.address.startswith("/runs/2")
    assert len(site.catalog.runs()) == 2

    assert site.browser.execute_script(SEND_TWICE, site.control("Resume")) == [200, 200]
    site.see("Cancel")
    second_click = "arguments[0].dispatchEvent(new MouseEvent('click', arguments[1]))"
    event = {"detail": 2, "bubbles": True, "cancelable": True}
    assert not site.browser.execute_script(f"return {second_click}", site.control("Cancel"), event)
    assert site.catalog.run(2).state == "running"


@in_browser
def test_a_new_token_is_kept_and_a_mistyped_one_is_not(site):
    number = stopped_run(site)
    site.open("/#token=secret")
    site.see("The token is kept")
    site.serve("newer")
    site.open("/")
    site.see("This button needs the token")
    site.open("/#token=newer")  # Only the fragment changes, so no page is loaded.
    site.see("The token is kept")
    assert (site.address, token_field(site)) == ("/", "newer")
    site.open("/#token=nweer")
    site.see("The service refused the token")

    site.open(f"/runs/{number}")
    assert token_field(site) == "newer"
    site.fill(token="mistyped")
    site.press("Resume")
    assert "This needs the token" in site.find("#problem").text
    assert marked(site) == ["token"]
    until(lambda: token_field(site) == "newer", 30)
    assert site.control("Resume").is_displayed()


@in_browser
def test_a_stopped_run_says_why_it_cannot_be_resumed(site):
    number = stopped_run(site)
    site.open(f"/runs/{number}")
    assert "This button needs the token, which this browser does not have" in site.text
    site.log_in()
    site.open(f"/runs/{number}")
    assert "needs the token" not in site.text
    site.serve(read_only=True)
    site.open(f"/runs/{number}")
    assert "published read-only, so the run cannot be resumed here" in site.text
    assert not site.all("button")


@in_browser
def test_a_bundled_run_is_begun_anew_and_its_record_stays(site):
    partial = [g for g in bundled.bundled_groups() if g[0] and g[0]["ending"] == "partial"]
    [entry, *_] = load(site, [min(partial, key=lambda group: group[1][0].parameters["length"])])
    site.hold(CyclicSpec(length=40))
    site.log_in()
    site.open("/runs/1")
    assert "it was imported without its progress" in site.text
    assert [button.text for button in site.all("button")] == ["Start a new run"]
    site.press("Start a new run")
    assert site.address == "/runs/3"
    assert site.catalog.run(3).spec == site.catalog.run(1).spec
    assert site.catalog.run(1).codes[0] == entry.id


@in_browser
def test_a_filter_takes_what_the_list_shows_and_stays(site):
    site.catalog.add(hamming(3))
    site.catalog.add(kappa1(5))
    search_codes(
        MemorySpec(data_bits=64), catalog=site.catalog, engine="inline"
    )  # 56.x% of triples

    def filtered(where):
        site.fill(where=where)
        site.press("Filter")
        return len(site.all("a.id"))

    site.open("/codes")
    counts = {"miscorrection<50%": 0, "miscorrection<60%, Length=72": 1, "Ones in H<1,000": 2}
    assert {where: filtered(where) for where in counts} == counts
    assert filtered("miscorrection<50") == 0
    assert "write miscorrection<50%" in site.find("#problem").text
    assert marked(site) == ["where"]
    assert site.find("[name=where]").get_property("value") == "miscorrection<50"
    assert filtered("Length=72") == 1
    site.press("linear")
    assert site.find("[name=where]").get_property("value") == "Length=72"
    assert len(site.all("a.id")) == 1


@in_browser
def test_an_open_run_says_when_the_server_stops_or_someone_resumes_it(site):
    number = stopped_run(site)
    site.open(f"/runs/{number}")
    assert "cancelled" in site.find("#state").text
    journal = site.hold(CyclicSpec(length=40, all=True), number)
    journal.save({"queued": False, "rate": 1.0, "seconds_left": 840.0})
    site.see("running about 14 min left")
    site.stop()
    site.see("The service does not answer")
    assert site.find("#state").text == "was running"
    site.serve()
    site.see("running about 14 min left")
    assert "does not answer" not in site.text


@in_browser
def test_records_that_are_partly_loaded_are_counted(site):
    loaded = load(site, bundled.bundled_groups()[:3])
    site.catalog.add(hamming(2))
    site.open("/records")
    assert f"{len(loaded)} of {len(bundled.bundled_codes()):,} are loaded" in site.text
    assert site.control("Load the rest").is_displayed()


@in_browser
def test_a_short_id_and_a_page_past_the_end_lead_somewhere(site):
    entry = bundled.bundled_groups()[0][1][0]
    site.open(f"/codes/{entry.id[:12]}")
    assert site.find("h1").text == entry.title
    site.open(f"/codes/{entry.id[:1]}")
    assert "give more of it" in site.text

    stopped_run(site)
    code = site.catalog.add(kappa1(5)).id
    for address, link in (("runs", "runs/1"), ("codes", code), ("tables/cyclic", code)):
        site.open(f"/{address}?page=99")
        assert site.all(f"a[href$='{link}']"), address
