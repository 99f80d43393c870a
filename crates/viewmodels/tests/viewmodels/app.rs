//! The whole app without its window: real view-models on real SQLite, and a scripted user.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_trait::async_trait;
use kartei_mvvm::testing::{TestHost, TestView};
use kartei_mvvm::{Result, Root, Vm};
use kartei_viewmodels::{FilePicker, PreferenceStore, Preferences, Services, Shell};
use parking_lot::Mutex;
use serde_json::{Value, json};
use tempfile::TempDir;

pub(crate) const FRUIT: &str = "name,count,ripe\npear,3,true\napple,10,false\nfig,7,true\n";

/// What outlives a run of the app.
pub(crate) struct Machine {
    folder: TempDir,
    preferences: Mutex<Preferences>,
    pub(crate) picked: Mutex<Option<PathBuf>>,
}

impl Machine {
    pub(crate) fn new() -> Arc<Self> {
        Arc::new(Self {
            folder: TempDir::new().unwrap(),
            preferences: Mutex::default(),
            picked: Mutex::default(),
        })
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: &str) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

#[async_trait]
impl FilePicker for Machine {
    async fn database_to_open(&self) -> Option<PathBuf> {
        self.picked.lock().take()
    }

    async fn database_to_create(&self, _: &Path) -> Option<PathBuf> {
        self.picked.lock().take()
    }

    async fn file_to_import(&self) -> Option<PathBuf> {
        self.picked.lock().take()
    }
}

impl PreferenceStore for Machine {
    fn load(&self) -> Preferences {
        self.preferences.lock().clone()
    }

    fn save(&self, preferences: &Preferences) -> Result<()> {
        *self.preferences.lock() = preferences.clone();
        Ok(())
    }
}

pub(crate) struct App {
    view: TestView,
    pub(crate) host: TestHost,
    pub(crate) shell: Vm<Shell>,
    pub(crate) machine: Arc<Machine>,
}

impl App {
    pub(crate) fn start(machine: Arc<Machine>, paths: Vec<PathBuf>) -> Self {
        let host = TestHost::new();
        let services = Services {
            picker: machine.clone(),
            preferences: machine.clone(),
            home_folder: machine.path("Kartei"),
        };
        let shell = Shell::start(&host, services, paths);
        Self { view: host.bind(&shell), host, shell, machine }
    }

    pub(crate) async fn with_fruit() -> Self {
        let machine = Machine::new();
        let csv = machine.write("fruit.csv", FRUIT);
        let app = Self::start(machine, vec![csv]);
        app.expect_names(&["pear", "apple", "fig"]).await;
        app
    }

    pub(crate) async fn quit(&self) -> bool {
        Root::from(self.shell.clone()).request_close().await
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

    pub(crate) async fn go_to(&self, row: u32, column: u32) {
        self.run("grid.moveCursor", json!([{ "to": { "row": row, "column": column } }, false]))
            .await;
    }

    pub(crate) fn field(&self, column: u32) -> Value {
        self.get(&page(&format!("columns.{column}.id")))
    }

    pub(crate) async fn expect_names(&self, names: &[&str]) {
        self.until(&page("counts.shown"), names.len()).await;
        self.show(&page("grid.rows"), 0..50);
        for (row, name) in names.iter().enumerate() {
            self.expect_cell(row, 0, if name.is_empty() { Value::Null } else { json!(name) }).await;
        }
    }

    pub(crate) async fn expect_cell(&self, row: usize, column: usize, cell: Value) {
        self.until(&page(&format!("grid.rows.items.{row}.cells.{column}")), cell).await;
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
