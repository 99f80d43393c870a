//! The grid's cursor and editor.

use kartei_core::{Edit, Origin};
use serde_json::json;

use crate::app::{App, dialog, page};

#[tokio::test]
async fn the_cursor_stays_within_the_grid() {
    let app = App::with_fruit().await;
    let steps = [
        (json!({ "rows": -1 }), (0, 0)),
        (json!("lastColumn"), (0, 2)),
        (json!({ "cells": 1 }), (1, 0)),
        (json!({ "rows": 50 }), (2, 0)),
        (json!({ "cells": 9 }), (2, 2)),
    ];
    for (movement, (row, column)) in steps {
        app.run("grid.moveCursor", json!([movement, false])).await;
        assert_eq!(app.get(&page("grid.cursor")), json!({ "row": row, "column": column }));
    }
}

#[tokio::test]
async fn a_draft_is_saved_by_moving_on_or_quitting_and_dropped_by_cancelling() {
    let app = App::with_fruit().await;
    app.run("grid.editor.begin", json!([])).await;
    assert_eq!(app.get(&page("grid.editor.draft")), "pear");
    app.set(&page("grid.editor.draft"), "dropped");
    app.set(&page("grid.editor.draft"), json!(null));

    app.go_to(0, 1).await;
    app.set(&page("grid.editor.draft"), "lots");
    app.go_to(1, 0).await;
    app.set(&page("grid.editor.draft"), "quince");

    let app = app.restart().await;
    app.expect_names(&["pear", "quince", "fig"]).await;
    app.expect_cell(0, 1, json!({ "flagged": "lots", "problem": "Must be a whole number." })).await;
}

#[tokio::test]
async fn the_cursor_and_the_draft_follow_their_record_when_an_edit_moves_it() {
    let app = App::with_fruit().await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.expect_names(&["apple", "fig", "pear"]).await;

    app.set(&page("grid.editor.draft"), "plum");
    app.go_to(0, 1).await;
    app.set(&page("grid.editor.draft"), "99");
    app.expect_names(&["fig", "pear", "plum"]).await;
    app.run("grid.editor.commit", json!([])).await;

    app.expect_cell(2, 1, json!("99")).await;
    assert_eq!(app.get(&page("grid.cursor.row")), 2);
}

#[tokio::test]
async fn a_new_record_shows_in_a_filtered_view_while_it_is_being_filled_in() {
    let app = App::with_fruit().await;
    app.set(&page("arrangement.filter.search"), "fig");
    app.expect_names(&["fig"]).await;

    app.run("records.add", json!([])).await;
    app.expect_names(&["fig", ""]).await;
    app.set(&page("grid.editor.draft"), "lime");
    app.go_to(1, 2).await;
    app.run("grid.editor.activate", json!([])).await;

    app.expect_cell(1, 2, json!(true)).await;
    app.expect_names(&["fig", "lime"]).await;
}

#[tokio::test]
async fn text_that_cannot_be_saved_is_kept_and_asked_about_before_quitting() {
    let app = App::with_fruit().await;
    let other =
        kartei_core::Database::open(&app.machine.path("Kartei/fruit.kartei")).await.unwrap();
    let table = other.catalogue().tables[0].id;
    let rows = other.select(table, Default::default(), Default::default()).await.unwrap().rows;
    other.write(Origin::Window, Edit::DeleteRecords { table, rows: vec![rows[0]] }).await.unwrap();

    app.set(&page("grid.editor.draft"), "precious");
    app.go_to(1, 1).await;

    app.until(&page("grid.saver.unsaved.0.reason"), "That record has been deleted.").await;
    assert_eq!(app.get(&page("grid.saver.unsaved.0.text")), "precious");
    let (has_quit, ()) = tokio::join!(app.quit(), app.answer("cancel"));
    assert!(!has_quit);
    let (has_quit, ()) = tokio::join!(app.quit(), async {
        app.until(&dialog("title"), "Discard 1 value that could not be saved?").await;
        app.call(&dialog("accept"), json!([])).await;
    });
    assert!(has_quit);
}

#[test]
fn the_rows_of_an_earlier_search_take_no_edits() {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().max_blocking_threads(1).build();
    runtime.unwrap().block_on(async {
        let app = App::with_fruit().await;
        // Takes the only blocking thread, so that the query has to wait.
        let (release, held) = std::sync::mpsc::channel::<()>();
        tokio::task::spawn_blocking(move || held.recv());

        app.set(&page("arrangement.filter.search"), "fig");
        app.set(&page("grid.editor.draft"), "too early");
        assert_eq!(
            (app.get(&page("grid.editor.draft")), app.get(&page("range.clear.canExecute"))),
            (json!(null), json!(false))
        );

        drop(release);
        app.expect_names(&["fig"]).await;
        assert_eq!(app.get(&page("selection.isOutdated")), false);
    });
}

#[tokio::test]
async fn enter_returns_to_the_column_in_which_tabbing_began() {
    let app = App::with_fruit().await;
    for movement in [json!({ "cells": 1 }), json!({ "cells": 1 }), json!("nextRecord")] {
        app.run("grid.moveCursor", json!([movement, false])).await;
    }
    assert_eq!(app.get(&page("grid.cursor")), json!({ "row": 1, "column": 0 }));
}
