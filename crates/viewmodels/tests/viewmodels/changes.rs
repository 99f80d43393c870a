//! After a write, a page runs its query only if the result may differ, and still shows all that has changed.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kartei_core::{CellEdit, Database, Edit, Origin};
use serde_json::json;
use tracing::span::{Attributes, Id, Record};
use tracing::subscriber::DefaultGuard;
use tracing::{Event, Metadata, Subscriber};

use crate::app::{App, dialog, page};

/// Counts the queries that tables' pages start on this thread, by the spans of their commands.
struct QueryCounter {
    count: Arc<AtomicUsize>,
    _installed: DefaultGuard,
}

struct RefreshSpans(Arc<AtomicUsize>);

impl QueryCounter {
    async fn start(app: &App) -> Self {
        app.until(&page("refresh.isRunning"), false).await;
        let count = Arc::new(AtomicUsize::new(0));
        Self { _installed: tracing::subscriber::set_default(RefreshSpans(count.clone())), count }
    }

    fn count(&self) -> usize {
        self.count.load(Relaxed)
    }
}

impl Subscriber for RefreshSpans {
    fn new_span(&self, span: &Attributes<'_>) -> Id {
        let fields = format!("{:?}", span.values());
        if fields.contains("TablePage") && fields.contains("\"refresh\"") {
            self.0.fetch_add(1, Relaxed);
        }
        Id::from_u64(1)
    }

    fn enabled(&self, _: &Metadata<'_>) -> bool {
        true
    }

    fn record(&self, _: &Id, _: &Record<'_>) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn event(&self, _: &Event<'_>) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}

/// Sets a cell as another program would, in the first record whose cell holds `old`.
async fn replace_elsewhere(app: &App, table: &str, field: &str, old: &str, new: &str) {
    let folder = std::fs::read_dir(app.machine.path("Kartei")).unwrap();
    let mut files = folder.map(|entry| entry.unwrap().path());
    let file = files.find(|path| path.extension().is_some_and(|ending| ending == "kartei"));
    let database = Database::open(&file.unwrap()).await.unwrap();

    let catalogue = database.catalogue();
    let table = catalogue.tables.iter().find(|other| other.name == table).unwrap();
    let index = table.fields.iter().position(|other| other.name == field).unwrap();
    let found = database.select(table.id, Default::default(), Default::default()).await.unwrap();
    let records = database.reader().records(table, &found.rows).unwrap();
    let row = records.iter().find(|record| record.cell(index) == old).unwrap().row;

    let cells = vec![CellEdit { row, field: table.fields[index].id, text: new.to_owned() }];
    database.write(Origin::CommandLine, Edit::SetCells { table: table.id, cells }).await.unwrap();
}

#[tokio::test]
async fn only_a_write_to_a_field_that_the_query_uses_runs_it_again() {
    let app = App::with_fruit().await;
    app.run("arrangement.toggleSort", json!([app.field(0), false])).await;
    app.expect_names(&["apple", "fig", "pear"]).await;
    app.run("grid.toggleLine", json!([0])).await;
    let queries = QueryCounter::start(&app).await;

    app.type_cell(0, 1, "11").await;
    app.expect_cell(0, 1, json!("11")).await;
    app.until(&page("grid.details.items.1.cell"), "11").await;
    assert_eq!(queries.count(), 0);

    app.type_cell(0, 0, "quince").await;
    app.expect_names(&["fig", "pear", "quince"]).await;
    assert_eq!(queries.count(), 1);
}

#[tokio::test]
async fn a_write_to_another_table_runs_no_query() {
    let app = App::with_fruit().await;
    let queries = QueryCounter::start(&app).await;

    let database = Database::open(&app.file()).await.unwrap();
    database.write(Origin::CommandLine, Edit::CreateTable { name: "nuts".into() }).await.unwrap();

    app.until("page.sidebar.tables.1.name", "nuts").await;
    assert_eq!(queries.count(), 0);
}

#[tokio::test]
async fn a_link_shows_its_new_label_without_a_query() {
    let app = App::with_template("shop", "Orders").await;
    app.expect_cell(1, 1, json!({ "link": "Corner Pantry" })).await;
    let queries = QueryCounter::start(&app).await;

    replace_elsewhere(&app, "Customers", "Name", "Corner Pantry", "Larder").await;

    app.expect_cell(1, 1, json!({ "link": "Larder" })).await;
    assert_eq!(queries.count(), 0);
}

#[tokio::test]
async fn the_backlinks_in_the_form_follow_a_write_to_their_table() {
    let app = App::with_template("shop", "Orders").await;
    app.go_to(1, 1).await;
    app.run("grid.editor.openValue", json!([])).await;
    let first_backlink = page("pane.related.backlinks.0.records.items.0.title");
    app.until(&first_backlink, "1002").await;
    let queries = QueryCounter::start(&app).await;

    replace_elsewhere(&app, "Orders", "Number", "1002", "2002").await;

    app.until(&first_backlink, "2002").await;
    assert_eq!(queries.count(), 0);
}

#[tokio::test]
async fn totals_and_repeats_follow_their_fields() {
    let app = App::with_fruit().await;
    app.run("arrangement.setTotal", json!([app.field(1), "sum"])).await;
    app.edit_field(0).await;
    app.set(&dialog("rules.unique"), true);
    app.answer("save").await;
    app.until(&page("grid.columns.1.total"), "20").await;

    app.type_cell(0, 1, "4").await;
    app.until(&page("grid.columns.1.total"), "21").await;

    app.go_to(0, 0).await;
    app.run("range.paste", json!(["fig"])).await;
    app.until(&page("grid.lines.items.2.cells.0.flagged"), "fig").await;
}

#[tokio::test]
async fn a_record_that_stops_matching_stays_until_a_write_after_the_user_has_left_it() {
    let app = App::with_fruit().await;
    app.run("arrangement.filter.add", json!([app.field(2)])).await;
    app.expect_names(&["pear", "fig"]).await;

    app.type_cell(0, 2, "false").await;
    app.expect_cell(0, 2, json!(false)).await;
    app.type_cell(0, 1, "4").await;
    app.expect_cell(0, 1, json!("4")).await;
    app.expect_names(&["pear", "fig"]).await;

    app.type_cell(1, 1, "8").await;
    app.expect_names(&["fig"]).await;
}
