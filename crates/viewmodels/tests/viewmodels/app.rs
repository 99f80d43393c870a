//! The whole app without its window: real view-models on real SQLite, and a scripted user.

use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;

use kartei_mvvm::testing::{TestHost, TestView, TestWindows};
use kartei_viewmodels::{Activation, AppState, WindowEvent};
use serde_json::{Value, json};

use crate::machine::Machine;

pub(crate) const FRUIT: &str = "name,count,ripe\npear,3,true\napple,10,false\nfig,7,true\n";

/// The app, as seen through one of its windows.
pub(crate) struct App {
    view: TestView,
    key: &'static str,
    pub(crate) state: Arc<AppState>,
    pub(crate) windows: TestWindows,
    pub(crate) machine: Arc<Machine>,
}

impl App {
    pub(crate) fn start(machine: Arc<Machine>, paths: Vec<PathBuf>) -> Self {
        Self::launch(machine, paths.into_iter().map(Activation::Path).collect())
    }

    pub(crate) fn launch(machine: Arc<Machine>, activations: Vec<Activation>) -> Self {
        let windows = TestWindows::default();
        let key = "window-1";
        let state =
            AppState::start(&TestHost::new(), machine.services(&windows), activations).unwrap();
        Self { view: windows.view(key), key, state, windows, machine }
    }

    /// Another window, once it is open.
    pub(crate) async fn window(&self, key: &'static str) -> Self {
        eventually(|| self.windows.keys().iter().any(|open| open == key)).await;
        Self {
            view: self.windows.view(key),
            key,
            state: self.state.clone(),
            windows: self.windows.clone(),
            machine: self.machine.clone(),
        }
    }

    pub(crate) fn happen(&self, event: WindowEvent) {
        self.state.window_event(self.key, event);
    }

    pub(crate) fn drop_file(&self, path: PathBuf) {
        self.drop_files(vec![path]);
    }

    pub(crate) fn drop_files(&self, paths: Vec<PathBuf>) {
        self.happen(WindowEvent::Dropped(paths));
    }

    pub(crate) async fn with_fruit() -> Self {
        Self::with_csv(FRUIT).await
    }

    pub(crate) async fn with_csv(content: &str) -> Self {
        let machine = Machine::new();
        let csv = machine.write("fruit.csv", content);
        let app = Self::start(machine, vec![csv]);
        app.answer("accept").await;
        app.showing("fruit").await
    }

    pub(crate) async fn with_template(template: &str, table: &str) -> Self {
        let app = Self::start(Machine::new(), Vec::new());
        app.until("page.recent", json!([])).await;
        app.call("useTemplate", json!([template])).await;
        let tables = app.get("page.sidebar.tables");
        let entry = tables.as_array().unwrap().iter().find(|entry| entry["name"] == table).unwrap();
        app.call("navigator.go", json!([entry["link"]["route"]])).await;
        app.showing(table).await
    }

    pub(crate) async fn showing(self, table: &str) -> Self {
        self.until(&page("name"), table).await;
        self.until(&page("grid.cursor.row"), 0).await;
        self.show(&page("grid.lines"), 0..50);
        self.until("load.isRunning", false).await;
        self
    }

    /// Drops a file on the window, and accepts its preview.
    pub(crate) async fn import(&self, path: PathBuf) {
        self.drop_file(path);
        self.answer("accept").await;
        self.until("load.isRunning", false).await;
    }

    pub(crate) async fn quit(&self) -> bool {
        self.windows.close(self.key).await
    }

    /// The file that `with_csv` has made.
    pub(crate) fn file(&self) -> PathBuf {
        self.machine.path("Kartei/fruit.kartei")
    }

    /// Keeps every write waiting until the result is dropped, as a slow disk would.
    pub(crate) async fn hold_writes(&self) -> rusqlite::Connection {
        let other_program = rusqlite::Connection::open(self.file()).unwrap();
        // A write that is under way needs this thread to end.
        other_program.busy_timeout(std::time::Duration::ZERO).unwrap();
        eventually(|| other_program.execute_batch("BEGIN IMMEDIATE").is_ok()).await;
        other_program
    }

    /// The records of `fruit` as they are in the file, with `|` between their cells.
    pub(crate) fn stored(&self) -> Vec<String> {
        let connection = rusqlite::Connection::open(self.file()).unwrap();
        let mut statement = connection.prepare("SELECT * FROM fruit").unwrap();
        let width = statement.column_count();
        let records = statement.query_map([], |record| {
            let cells = (0..width).map(|index| match record.get_unwrap(index) {
                rusqlite::types::Value::Text(text) => text,
                rusqlite::types::Value::Integer(number) => number.to_string(),
                _ => String::new(),
            });
            Ok(cells.collect::<Vec<_>>().join("|"))
        });
        records.unwrap().map(Result::unwrap).collect()
    }

    /// Opens the dialog of the field in this position.
    pub(crate) async fn edit_field(&self, position: u32) {
        drop(self.call(&page("fields.edit"), json!([self.field(position)])));
        self.until(&dialog("isNew"), false).await;
    }

    pub(crate) async fn restart(self) -> Self {
        assert!(self.quit().await);
        Self::start(self.machine, Vec::new())
    }

    /// Runs a command of the table's page.
    pub(crate) async fn run(&self, command: &str, arguments: Value) {
        let outcome = self.call(&page(command), arguments).await;
        assert!(outcome.is_done(), "{command}: {outcome:?}");
    }

    /// Chooses an action from the menu, once it is enabled. Choosing a disabled one does nothing.
    pub(crate) async fn choose_action(&self, id: &str) {
        eventually(|| self.is_action_enabled(id)).await;
        self.call("actions.run", json!([id])).await;
    }

    fn is_action_enabled(&self, id: &str) -> bool {
        let sections: Vec<Vec<Value>> =
            serde_json::from_value(self.get("actions.sections")).unwrap();
        sections.iter().flatten().any(|item| item["id"] == id && item["isEnabled"] == true)
    }

    /// Clicks a cell of the grid, or a tile of the list or the gallery.
    pub(crate) async fn go_to(&self, row: u32, column: u32) {
        self.click(row, column, false).await;
    }

    pub(crate) async fn extend_to(&self, row: u32, column: u32) {
        self.click(row, column, true).await;
    }

    async fn click(&self, row: u32, column: u32, with_shift: bool) {
        if self.shows_grid() {
            let cell = json!({ "row": row, "column": column });
            self.run("grid.moveCursor", json!([{ "to": cell }, with_shift])).await;
        } else {
            self.run("layout.tiles.moveCursor", json!([{ "to": row }, with_shift])).await;
        }
    }

    fn shows_grid(&self) -> bool {
        self.get(&page("layout")) == self.get(&page("grid"))
    }

    /// Scrolls to the first records of the layout that is shown, and gives the path to their list.
    fn show_first_records(&self) -> String {
        let list = page(if self.shows_grid() { "grid.lines" } else { "layout.tiles.records" });
        self.show(&list, 0..50);
        list
    }

    pub(crate) async fn type_cell(&self, row: u32, column: u32, text: &str) {
        self.go_to(row, column).await;
        self.set(&page("grid.editor.draft"), text);
        self.run("grid.editor.commit", json!([])).await;
    }

    /// Presses a button of the open dialog, once there is one and it can be pressed.
    pub(crate) async fn answer(&self, button: &str) {
        self.until(&dialog(&format!("{button}.canExecute")), true).await;
        self.call(&dialog(button), json!([])).await;
        self.until("dialogs.stack", json!([])).await;
    }

    pub(crate) fn field(&self, position: u32) -> Value {
        self.get(&page(&format!("arrangement.fields.{position}.id")))
    }

    pub(crate) fn ascending(&self, position: u32) -> Value {
        json!({ "field": self.field(position), "direction": "ascending" })
    }

    /// A record is given by its first cell, and a group as `value: count`.
    pub(crate) async fn expect_lines(&self, lines: &[&str]) {
        self.until(&page("grid.lines.count"), lines.len()).await;
        for (index, line) in lines.iter().enumerate() {
            let value = |text: &str| {
                serde_json::from_str(text)
                    .unwrap_or(json!(Some(text).filter(|text| !text.is_empty())))
            };
            let member = |name| page(&format!("grid.lines.items.{index}.{name}"));
            if let Some((group, count)) = line.split_once(": ") {
                self.until(&member("value"), value(group)).await;
                self.until(&member("count"), value(count)).await;
            } else {
                self.until(&member("cells.0"), value(line)).await;
            }
        }
    }

    pub(crate) async fn expect_names(&self, names: &[&str]) {
        self.until(&page("counts.shown"), names.len()).await;
        self.show_first_records();
        for (row, name) in names.iter().enumerate() {
            self.expect_cell(row, 0, if name.is_empty() { Value::Null } else { json!(name) }).await;
        }
    }

    pub(crate) async fn expect_cell(&self, row: usize, column: usize, cell: Value) {
        let list = self.show_first_records();
        self.until(&format!("{list}.items.{row}.cells.{column}"), cell).await;
    }

    pub(crate) async fn expect_notice(&self, part: &str) {
        eventually(|| self.notices().contains(part)).await;
    }

    pub(crate) fn notices(&self) -> String {
        self.get("toasts.items").to_string()
    }
}

impl Deref for App {
    type Target = TestView;

    fn deref(&self) -> &TestView {
        &self.view
    }
}

/// The path to a member of the table's page.
pub(crate) fn page(member: &str) -> String {
    format!("page.current.{member}")
}

/// The path to a member of the open dialog.
pub(crate) fn dialog(member: &str) -> String {
    format!("dialogs.stack.0.content.{member}")
}

/// The path to a member of one of the form's inputs.
pub(crate) fn input(position: u32, member: &str) -> String {
    page(&format!("pane.form.inputs.{position}.{member}"))
}

/// Waits for something that no view shows.
pub(crate) async fn eventually(is_so: impl Fn() -> bool) {
    let waiting = async {
        while !is_so() {
            tokio::task::yield_now().await;
        }
    };
    tokio::time::timeout(std::time::Duration::from_secs(30), waiting).await.unwrap();
}
