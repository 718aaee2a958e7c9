from tests.core.reference.onboard.desk import A, B, item, request, rule

NEED = (181, {"Q_DATAENTRY": 1})


def begin(desk, *stms):
    desk.preset("FS")
    for nid in stms or (A,):
        desk.bring_up(nid, need=1)
    desk.clear()
    desk.validate_train_data()


def open_form(desk, *items):
    begin(desk)
    desk.send(A, request(*items))
    desk.press("ntc:20")


def sent(desk, nid=A):
    return [{each["NID_DATA"]: each["X_VALUE"] for each in items} for items in desk.got(nid, 180, "items")]


def values(desk):
    return [each["value"] for each in desk.window["fields"]]


@rule("train-data-before-start", "no-stop", "value-altered", "default-values-not-shown", "entry-timer-not-stopped")
def test_entry_runs_from_start_through_s1_to_s4_to_stop(desk):
    begin(desk)
    assert desk.numbers(A) == [184, 175, 176]
    assert (desk.window["hourglass"], desk.enabled) == (True, ["end"])
    desk.send(A, request(item(1, "5"), item(2, "7")))
    desk.wait(30)
    assert (desk.window["hourglass"], desk.enabled) == (False, ["ntc:20", "end", "close"])
    desk.press("ntc:20")
    assert (desk.window["title"], values(desk)) == ("NTC-A data", ["5", "7"])
    desk.type("42")
    desk.press("enter", "yes")
    assert (desk.window["title"], desk.window["answer"]) == ("Validate NTC-A data", "Yes")
    desk.press("enter")
    assert (sent(desk), desk.window["hourglass"], desk.enabled) == ([{1: "42", 2: "7"}], True, [])
    desk.send(A, request(item(3, "9")))
    assert (desk.window["name"], values(desk)) == ("ntc_entry", ["9"])
    desk.press("yes", "enter")
    desk.send(A, request())
    assert (desk.flags(A), desk.enabled) == (["START", "STOP"], ["end", "close"])


@rule("no-start-in-mission")
def test_an_stm_without_need_gets_start_and_stop_but_no_window(desk):
    desk.activate()
    desk.press("main", "train_data")
    desk.type("750")
    desk.press("enter", "yes", "enter")
    desk.send(A, request())
    assert (desk.flags(A), desk.window["name"], desk.got(A, 175, "L_TRAIN")[-1]) == (["START", "STOP"], "main", 750)


@rule("entry-time-out-7s", "entry-time-out-14s", "entry-timer-shared", "no-stop-on-time-out", "no-fa-on-entry-time-out")
def test_o16_each_stm_has_its_own_10_s(desk):
    begin(desk, A, B)
    desk.wait(3)
    desk.send(B, request(item(1)))
    desk.wait(20)
    assert (desk.flags(A), desk.orders(A), desk.orders(B)) == (["START", "STOP"], ["FA"], [])
    assert desk.between(A, 175, 14) == 10.05
    desk.press("ack")
    assert "ntc:21" in desk.enabled


@rule("no-time-out-after-values")
def test_o16_runs_again_from_the_values(desk):
    open_form(desk, item(1))
    desk.press("yes", "enter")
    desk.wait(20)
    assert desk.orders(A) == ["FA"]
    assert desk.between(A, 180, 14) == 10.05


@rule("values-to-wrong-stm", "no-stop-on-skip")
def test_one_stm_is_served_and_the_other_skipped(desk):
    begin(desk, A, B)
    desk.send(A, request(item(1)))
    desk.send(B, request(item(1, "2")))
    desk.press("ntc:21", "yes", "enter")
    desk.send(B, request())
    desk.press("end")
    assert (sent(desk, A), sent(desk, B)) == ([], [{1: "2"}])
    assert desk.flags(A) == desk.flags(B) == ["START", "STOP"]


@rule("no-stop-on-abort", "stop-on-leaving-entry-window")
def test_closing_the_form_does_not_abort_but_closing_the_cab_does(desk):
    open_form(desk, item(1))
    desk.press("close")
    assert (desk.window["name"], desk.flags(A)) == ("ntc_selection", ["START"])
    desk.set(cab="none")
    assert desk.flags(A) == ["START", "STOP"]


@rule("values-sent-unvalidated")
def test_no_in_the_validation_returns_with_the_values_kept(desk):
    open_form(desk, item(1))
    desk.type("77")
    desk.press("enter", "yes", "key:7", "enter")
    assert (desk.window["name"], values(desk), sent(desk)) == ("ntc_entry", ["77"], [])


@rule("no-brake-on-movement", "movement-brake-released-unasked")
def test_movement_during_entry_brakes_until_acknowledged_at_standstill(desk):
    open_form(desk, item(1))
    desk.drive(5, acceleration=1)
    assert (desk["service_brake"], desk.status["acknowledge"], desk.enabled) == (True, None, ["close"])
    desk.drive(0)
    assert (desk["service_brake"], desk.status["acknowledge"], desk.texts) == (True, "brake", ["Runaway movement"])
    desk.press("ack")
    assert (desk["service_brake"], desk.texts, desk.flags(A)) == (False, [], ["START"])
    assert "ntc:20" in desk.enabled


@rule("split-request-not-joined", "values-cut-short")
def test_a_split_request_is_one_form_with_four_fields_a_page(desk):
    begin(desk)
    desk.send(A, request(*(item(n, "0123456789") for n in range(1, 5)), more=1))
    assert "ntc:20" not in desk.enabled
    desk.send(A, request(item(5, "")))
    desk.press("ntc:20", "enter", "enter", "enter", "enter")
    assert (desk.window["page"], desk.window["pages"], desk.window["selected"]) == (2, 2, 5)
    assert not {"yes", "next"} & set(desk.enabled)
    desk.press("key:1", "enter", "yes", "enter")
    assert sent(desk) == [dict.fromkeys(range(1, 5), "0123456789") | {5: "1"}]


@rule()
def test_the_longest_legal_values_are_spread_over_two_messages(desk):
    begin(desk)
    for first in (1, 6, 11):
        desk.send(A, request(*(item(n, "ä" * 10) for n in range(first, first + 5)), more=int(first < 11)))
    desk.press("ntc:20", "yes", "enter")
    assert [len(each) for each in sent(desk)] == [10, 5]


@rule()
def test_a_key_cycles_its_letters_within_2_s(desk):
    open_form(desk, item(1), item(2))
    desk.press("key:2", "key:2", "key:2")
    desk.wait(2)
    desk.press("key:2", "key:9", "key:9", "key:1", "key:1", "key:10")
    assert values(desk) == ["b2w1", "1"]
    desk.press("field:2")
    assert values(desk) == ["", "1"]


@rule("always-alphanumeric")
def test_a_long_dedicated_keyboard_has_a_more_key(desk):
    open_form(desk, item(1, "", choices=[f"c{n}" for n in range(16)]))
    desk.press("more", "key:2")
    assert (desk.window["keyboard"], values(desk)) == ("dedicated", ["c12"])
    desk.press("more", "key:2")
    assert values(desk) == ["c1"]


@rule("leading-zeros-kept", "no-range-check", "configured-titles-ignored")
def test_configured_title_keyboards_range_and_zeros(desk):
    fields = [
        {"id": 1, "keyboard": "numeric", "keep_zeros": False, "minimum": 5, "maximum": 90},
        {"id": 2, "keyboard": "enhanced_numeric"},
    ]
    desk.configure({"nid_stm": A, "name": "X", "entry_title": "Own title", "fields": fields})
    open_form(desk, item(1), item(2))
    assert desk.window["title"] == "Own title" and "key:12" not in desk.enabled
    desk.type("9.a1")
    desk.press("enter")
    assert (values(desk)[0], desk.window["fields"][0]["echo"], desk.window["selected"]) == ("91", "++++", 1)
    assert not {"enter", "yes"} & set(desk.enabled)
    desk.press("key:11", "key:9", "enter", "key:11", "key:1", "key:12", "key:5", "enter", "yes", "enter")
    assert sent(desk) == [{1: "9", 2: "01.5"}]


@rule("data-need-not-shown", "data-need-never-deleted", "data-need-kept-on-failure", "data-need-kept-on-isolation")
def test_a_data_need_ends_with_entry_isolation_or_failure(desk):
    desk.preset("FS")
    desk.bring_up(A, need=1)
    assert desk.texts == []
    for ending in (
        lambda: desk.press("main", "train_data"),
        lambda: desk.set(isolation=[A]),
        lambda: desk.send(A, state="FA"),
    ):
        desk.set(isolation=[])
        desk.send(A, NEED)
        assert desk.texts == ["NTC-A needs data"]
        ending()
        assert "NTC-A needs data" not in desk.texts


@rule("view-asks-active-stm-only", "view-values-not-shown")
def test_the_data_view_pages_through_each_available_stm(desk):
    desk.bring_up(A)
    desk.bring_up(B, "CO")
    desk.press("data_view")
    assert (desk.got(A, 182), desk.got(B, 182)) == ([{}], [])
    for first in (1, 9):
        items = [item(n, str(n)) for n in range(first, min(first + 8, 16))]
        desk.send(A, (183, {"Q_FOLLOWING": int(first == 1), "items": items}))
    desk.press("next", "next", "next")
    assert (desk.window["title"], desk.window["page"], desk.window["pages"]) == ("NTC-A data view", 2, 2)
    assert (desk.window["lines"], desk.enabled) == ([{"label": "Item 15", "value": "15"}], ["close", "previous"])


@rule("view-time-out-7s", "view-time-out-14s", "view-timer-shared", "no-fa-on-view-time-out")
def test_n16_each_stm_has_its_own_10_s(desk):
    desk.bring_up(A)
    desk.bring_up(B)
    desk.clear()
    desk.press("data_view")
    desk.send(B, (183, {"Q_FOLLOWING": 0}))
    desk.wait(20)
    assert (desk.orders(A), desk.orders(B)) == (["FA"], [])
    assert desk.between(A, 182, 14) == 10.05
