//! People type without waiting for saves, which may be slow, and may be refused.

use fastrand::Rng;
use kartei_core::{CellEdit, Database, Edit, Origin};
use serde_json::{Value, json};

use crate::app::{App, dialog, eventually, page};

/// The keys as the grid's view passes them on. None of them waits for anything.
impl App {
    fn press_letter(&self, letter: char) {
        let draft = self.get(&page("grid.editor.draft"));
        let text = format!("{}{letter}", draft.as_str().unwrap_or_default());
        self.set(&page("grid.editor.draft"), text);
    }

    fn press_letters(&self, text: &str) {
        text.chars().for_each(|letter| self.press_letter(letter));
    }

    fn press_closing(&self, command: &str, arguments: Value) {
        drop(self.call(&page("grid.editor.commit"), json!([])));
        drop(self.call(&page(command), arguments));
        self.set(&page("grid.editor.draft"), Value::Null);
    }

    fn press_tab(&self) {
        self.press_closing("grid.moveCursor", json!([{ "cells": 1 }, false]));
    }

    fn press_enter(&self) {
        self.press_closing("grid.moveCursor", json!(["nextRecord", false]));
    }

    /// A tab stands for Tab, and a line break for Enter.
    fn press_keys(&self, keys: &str) {
        for key in keys.chars() {
            match key {
                '\t' => self.press_tab(),
                '\n' => self.press_enter(),
                letter => self.press_letter(letter),
            }
        }
    }

    fn press_new_record(&self) {
        self.press_closing("records.add", json!([]));
    }

    async fn expect_stored(&self, records: &[impl AsRef<str>]) {
        let records: Vec<_> = records.iter().map(AsRef::as_ref).collect();
        let has_them = async {
            while self.stored() != records {
                tokio::task::yield_now().await;
            }
        };
        let waited = tokio::time::timeout(std::time::Duration::from_secs(20), has_them).await;
        assert!(waited.is_ok(), "{:?} is not {records:?}", self.stored());
    }

    /// Sets a cell of the first table as another program would.
    async fn set_elsewhere(&self, position: usize, column: usize, text: &str) {
        let other_program = Database::open(&self.file()).await.unwrap();
        let table = other_program.catalogue().tables[0].clone();
        let found = other_program.select(table.id, Default::default(), Default::default()).await;
        let row = found.unwrap().rows[position];
        let cells = vec![CellEdit { row, field: table.fields[column].id, text: text.into() }];
        let edit = Edit::SetCells { table: table.id, cells };
        other_program.write(Origin::CommandLine, edit).await.unwrap();
    }

    fn unsaved_texts(&self) -> Vec<String> {
        let unsaved = self.get(&page("grid.saver.unsaved"));
        let texts = unsaved.as_array().unwrap().iter().map(|value| value["text"].as_str());
        texts.map(|text| text.unwrap().to_owned()).collect()
    }
}

/// Its first field is unique, and the last record has the value "taken" there.
async fn with_unique_codes() -> App {
    let app = App::with_csv("code,a,b\nc0,x,x\nc1,x,x\nc2,x,x\ntaken,x,x\n").await;
    app.edit_field(0).await;
    app.set(&dialog("rules.unique"), true);
    app.answer("save").await;
    app
}

#[tokio::test]
async fn every_key_lands_in_its_own_cell_however_saves_are_delayed_or_refused() {
    for seed in 0..8 {
        println!("seed {seed}");
        let mut dice = Rng::with_seed(seed);
        let app = with_unique_codes().await;
        let mut expected = app.stored();
        let mut refused = Vec::new();
        let mut hold = None;
        // Three records that are there, and then three new ones.
        for record in [0, 1, 2, 4, 5, 6] {
            let is_refused = dice.bool();
            let code = if is_refused { "taken".to_owned() } else { format!("n{record}") };
            let values = [code, format!("a{record}"), format!("b{record}")];
            // Typing on past the last record adds one too.
            if record == 4 || (record > 4 && dice.bool()) {
                app.press_new_record();
            }
            for value in &values {
                for letter in value.chars() {
                    app.press_letter(letter);
                    match dice.u8(..6) {
                        0 if hold.is_none() => hold = Some(app.hold_writes().await),
                        1 => hold = None,
                        2 | 3 if hold.is_none() => app.until("page.saving.isRunning", false).await,
                        _ => tokio::task::yield_now().await,
                    }
                }
                app.press_tab();
            }

            let [code, a, b] = values;
            let old_code = if record < 3 { format!("c{record}") } else { String::new() };
            let line = format!("{}|{a}|{b}", if is_refused { &old_code } else { &code });
            expected.resize(expected.len().max(record + 1), String::new());
            expected[record] = line;
            refused.extend(is_refused.then_some(code));
        }
        drop(hold);

        app.expect_stored(&expected).await;
        eventually(|| app.unsaved_texts() == refused).await;
    }
}

#[tokio::test]
async fn typing_on_past_the_last_record_adds_records_and_overwrites_nothing() {
    for is_slow in [false, true] {
        let app = App::with_csv("code,a,b\nc0,x,x\n").await;
        let hold = if is_slow { Some(app.hold_writes().await) } else { None };
        app.press_keys("c1\ta1\nc2\ta2\tb2\tc3\t\t\t\ta4\tb4\na5\n");
        drop(hold);

        app.expect_stored(&["c1|a1|x", "c2|a2|b2", "c3||", "|a4|b4", "|a5|"]).await;
        app.until(&page("grid.editor.addsRecord"), true).await;
    }
}

#[tokio::test]
async fn typing_on_after_a_new_record_adds_another_wherever_the_sort_has_put_it() {
    let app = App::with_csv("name,a\nm,x\nz,x\n").await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.until(&page("selection.isOutdated"), false).await;
    app.press_new_record();

    for (keys, names) in [("b\t", &["b", "m", "z"][..]), ("1\nc\t", &["b", "c", "m", "z"])] {
        app.press_keys(keys);
        app.expect_names(names).await;
    }
    app.press_keys("2\td\t3\n");

    app.expect_stored(&["m|x", "z|x", "b|1", "c|2", "d|3"]).await;
}

#[tokio::test]
async fn the_last_record_can_still_be_corrected_after_enter() {
    let app = App::with_csv("code,a\nc0,x\n").await;
    app.press_keys("c1\n");
    app.run("grid.editor.begin", json!([])).await;
    app.press_keys("2\n");
    app.expect_stored(&["c12|x"]).await;

    app.type_cell(0, 1, "y").await;
    app.expect_stored(&["c12|y"]).await;
}

#[tokio::test]
async fn a_refused_value_shows_in_its_cell_until_it_is_corrected_or_discarded() {
    let app = with_unique_codes().await;
    for row in [0, 1] {
        app.type_cell(row, 0, "taken").await;
    }
    let problem = "Not saved. Must be unique, and another record has it.";
    app.expect_cell(1, 0, json!({ "unsaved": "taken", "problem": problem })).await;
    assert_eq!(app.get(&page("grid.saver.unsaved.0.place")), "“code” of “c0”");

    app.run("grid.editUnsaved", json!([])).await;
    assert_eq!(app.get(&page("grid.editor.draft")), "taken");
    app.press_letters("2");
    app.press_tab();
    app.expect_cell(0, 0, json!("taken2")).await;

    app.run("grid.saver.discard", json!([])).await;
    app.expect_cell(1, 0, json!("c1")).await;
    assert!(app.quit().await);
}

#[tokio::test]
async fn ones_own_unfinished_writes_are_no_change_from_elsewhere() {
    let app = App::with_fruit().await;
    let hold = app.hold_writes().await;
    app.type_cell(0, 0, "first").await;
    app.run("grid.editor.begin", json!([])).await;
    app.press_letters(" and second");
    app.press_tab();
    drop(app.call(&page("range.clear"), json!([])));
    app.press_letters("4");
    app.press_tab();
    for _ in 0..2 {
        app.run("grid.editor.activate", json!([])).await;
    }
    app.type_cell(1, 0, "last").await;
    drop(hold);

    app.expect_stored(&["first and second|4|true", "last|10|false", "fig|7|true"]).await;
    assert_eq!(app.unsaved_texts(), [""; 0]);
}

#[tokio::test]
async fn a_value_that_was_saved_while_typing_is_not_overwritten_unasked() {
    let app = App::with_fruit().await;

    app.press_letters("mine");
    app.run("records.openWindow", json!([])).await;
    let record = app.window("record-1").await;
    record.until(&page("form.inputs.0.text"), "pear").await;
    record.set(&page("form.inputs.0.text"), "from the window");
    record.until(&page("save.canExecute"), true).await;
    record.run("save", json!([])).await;
    app.go_to(1, 0).await;

    app.press_letters("mine too");
    app.set_elsewhere(1, 0, "from outside").await;
    app.type_cell(2, 0, "last").await;

    app.expect_stored(&["from the window|3|true", "from outside|10|false", "last|7|true"]).await;
    eventually(|| app.unsaved_texts() == ["mine", "mine too"]).await;
    let reason = app.get(&page("grid.saver.unsaved.0.reason"));
    assert_eq!(reason, "It was changed elsewhere to “from the window” meanwhile.");
    app.run("grid.saver.saveAgain", json!([])).await;
    app.run("grid.saver.discard", json!([])).await;
    app.expect_stored(&["mine|3|true", "from outside|10|false", "last|7|true"]).await;
}

#[tokio::test]
async fn the_last_table_asked_for_is_shown_and_takes_the_paste_while_writes_are_waiting() {
    let app = App::with_fruit().await;
    for name in ["second", "third"] {
        app.import(app.machine.write(&format!("{name}.csv"), "name\nold\n")).await;
    }
    let app = app.restart().await.showing("third").await;
    let go = |index: usize| {
        let route = app.get(&format!("page.sidebar.tables.{index}.link.route"));
        drop(app.call("navigator.go", json!([route])));
    };

    let hold = app.hold_writes().await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    go(0);
    go(1);
    app.until(&page("name"), "second").await;

    // A cell that is still being saved keeps its page, which takes nothing more meanwhile.
    app.until(&page("grid.cursor.row"), 0).await;
    app.press_letters("typed");
    go(0);
    app.until(&page("range.paste.canExecute"), false).await;
    app.run("grid.editor.commit", json!([])).await;
    assert_eq!(app.get(&page("range.paste.canExecute")), false);
    drop(hold);
    app.until(&page("name"), "fruit").await;
    assert!(!app.notices().contains("Another program"), "{}", app.notices());
}

#[tokio::test]
async fn clicks_and_enter_wait_for_a_duplicate_that_shifts_the_lines() {
    let app = App::with_fruit().await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.expect_names(&["apple", "fig", "pear"]).await;
    let hold = app.hold_writes().await;

    drop(app.call(&page("records.duplicate"), json!([])));
    app.run("grid.editor.activate", json!([])).await;
    app.press_letters("s");
    app.press_closing("grid.moveCursor", json!([{ "to": { "row": 2, "column": 1 } }, false]));
    app.press_letters("4");
    app.press_tab();
    drop(hold);

    app.expect_stored(&["pear|4|true", "apple|10|false", "fig|7|true", "apples|10|false"]).await;
}

#[tokio::test]
async fn a_page_that_was_left_while_a_record_was_being_added_takes_keys_again() {
    let app = App::with_fruit().await;
    app.import(app.machine.write("other.csv", "name\nold\n")).await;
    let app = app.showing("other").await;
    let hold = app.hold_writes().await;
    app.press_new_record();
    app.call("navigator.back", json!([])).await;
    drop(hold);
    app.call("navigator.forward", json!([])).await;

    app.expect_names(&["old", ""]).await;
    app.press_letters("new");
    app.press_tab();
    app.expect_names(&["new", ""]).await;
    assert!(app.quit().await);
}

#[tokio::test]
async fn a_change_behind_a_refused_value_is_not_overwritten_by_its_correction() {
    let app = with_unique_codes().await;
    app.type_cell(0, 0, "taken").await;
    eventually(|| app.unsaved_texts() == ["taken"]).await;
    app.set_elsewhere(0, 0, "theirs").await;

    app.type_cell(0, 0, "free").await;

    app.until(&page("grid.saver.unsaved.0.isConflict"), true).await;
    assert_eq!(app.stored()[0], "theirs|x|x");
}

#[tokio::test]
async fn a_value_that_is_pasted_over_before_its_refusal_is_not_left_unsaved() {
    let app = with_unique_codes().await;
    let hold = app.hold_writes().await;
    app.type_cell(0, 0, "taken").await;
    app.type_cell(1, 0, "taken").await;
    app.go_to(0, 0).await;
    let pasting = app.call(&page("range.paste"), json!(["free"]));
    drop(hold);

    assert!(pasting.await.is_done());
    app.expect_stored(&["free|x|x", "c1|x|x", "c2|x|x", "taken|x|x"]).await;
    app.until(&page("grid.saver.unsaved.0.place"), "“code” of “c1”").await;
    assert_eq!(app.unsaved_texts(), ["taken"]);
}

#[tokio::test]
async fn leaving_waits_for_a_save_that_an_export_is_already_waiting_for() {
    let app = with_unique_codes().await;
    app.import(app.machine.write("other.csv", "name\nold\n")).await;
    let app = app.showing("other").await;
    app.call("navigator.back", json!([])).await;
    let app = app.showing("fruit").await;
    let hold = app.hold_writes().await;
    app.type_cell(0, 0, "taken").await;

    drop(app.call(&page("records.export"), json!([])));
    drop(app.call("navigator.forward", json!([])));
    // A page takes no more input while it waits to be left.
    app.until(&page("range.paste.canExecute"), false).await;
    drop(hold);

    app.until(&dialog("accept.canExecute"), true).await;
    assert_eq!(app.get(&page("name")), "fruit");
    assert_eq!(app.unsaved_texts(), ["taken"]);
}

#[tokio::test]
async fn closing_the_editor_on_a_conflicting_value_does_not_overwrite_the_other_change() {
    let app = App::with_fruit().await;
    app.press_letters("mine");
    app.set_elsewhere(0, 0, "theirs").await;
    app.run("grid.editor.commit", json!([])).await;
    app.until(&page("grid.saver.unsaved.0.isConflict"), true).await;

    // A click on "Keep theirs" first takes the focus from the editor, which commits.
    app.run("grid.editUnsaved", json!([])).await;
    app.until(&page("grid.editor.draft"), "mine").await;
    app.run("grid.editor.commit", json!([])).await;
    assert_eq!(app.unsaved_texts(), ["mine"]);
    app.run("grid.saver.discard", json!([])).await;

    app.type_cell(2, 0, "last").await;
    app.expect_stored(&["theirs|3|true", "apple|10|false", "last|7|true"]).await;
}

#[tokio::test]
async fn a_conflict_stays_undecided_however_its_value_was_spelled() {
    let cases = [
        (0, " 7 ", "2"),
        (0, "1,200", "2"),
        (1, "5 March 2024", "2020-02-02"),
        (1, "tomorrow", "2020-02-02"),
        (2, "$7", "2.25"),
        (2, "7.5", "2.25"),
    ];
    for (column, typed, theirs) in cases {
        let app = App::with_csv("count,day,fee\n1,2020-01-01,$1.25\n").await;
        app.go_to(0, column).await;
        app.press_letters(typed);
        app.set_elsewhere(0, column as usize, theirs).await;
        app.run("grid.editor.commit", json!([])).await;
        app.until(&page("grid.saver.unsaved.0.isConflict"), true).await;

        app.run("grid.editUnsaved", json!([])).await;
        eventually(|| app.get(&page("grid.editor.draft")).is_string()).await;
        app.run("grid.editor.commit", json!([])).await;

        assert_eq!(app.unsaved_texts().len(), 1, "{typed}");
    }
}
