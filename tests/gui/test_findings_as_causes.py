from gui.cases import steps


def test_a_finding_that_fails_the_case_is_a_row_of_its_step_and_leads_to_its_evidence(open_desk):
    desk = open_desk(faults=("stm-cs-without-order",))
    desk.choose("10a.6", "stm")
    desk.run()
    desk.until(lambda: desk.verdict)
    box, table = desk.window.case.verdict, desk.window.case.steps
    assert box.reason.text().startswith("Step 3: STM 20 went from DE to CS with no order")
    row = table.row_of("2/state-transition")
    assert (table.lines[row].step, table.text(row, steps.VERDICT)) == (2, "FAIL")
    desk.click(box.why)
    assert desk.workbench.trace[desk.workbench.selection.seq].body.frame.decoded.summary == "STM-15 CS"
    assert "only by the table" in desk.window.view("inspector").comparison.toPlainText()
