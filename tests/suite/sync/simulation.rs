//! Three devices, the real server, and seeded misfortune. `KARTEI_SEEDS=0..500` tries more seeds.
//!
//! Most values that are written are unique. In the end each has to be in the data or in a conflict,
//! unless some device's user has removed it from before their own eyes. The others are the few
//! [`KINDS`], which links and choices match. No conflict may come of a cell that was only converted.

use std::collections::BTreeSet;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::Router;
use axum::body::{Body, Bytes, to_bytes};
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use fastrand::Rng;
use kartei_core::{
    Catalogue, CellEdit, Choice, Edit, Error, Field, FieldType, Http, Layout, Link, Origin,
    Patience, SavedView, Side, Step, Table, Value, View,
};
use kartei_server::Store;
use kartei_tests::{SyncServer, binary, serve};
use parking_lot::Mutex;
use tempfile::TempDir;
use tower::ServiceExt;

use super::device::{Device, converge};
use super::entries::{Entries, cells_on};

const STEPS: usize = 150;
const KINDS: [&str; 3] = ["apple", "pear", "plum"];
const BASKETS: &str = "name,kind,other\na,apple,plum\nb,pear,apple\nc,plum,pear\nd,apple,apple\n";
const PICTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../icons/32x32.png");

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn devices_converge_and_no_edit_is_lost() -> Result<()> {
    let seeds = std::env::var("KARTEI_SEEDS").unwrap_or("0..8".to_owned());
    let (first, end) = seeds.split_once("..").context("KARTEI_SEEDS is not a range")?;
    for seed in first.parse()?..end.parse()? {
        println!("seed {seed}");
        World::new(seed).await?.run().await?;
    }
    Ok(())
}

struct World {
    dice: Rng,
    devices: Vec<Device>,
    wire: Arc<Mutex<Wire>>,
    store: Store,
    folder: TempDir,
    /// The server's file and its backups, by their numbers.
    server_file: usize,
    backups: Vec<usize>,
    may_restore: bool,
    written: BTreeSet<String>,
    given_up: BTreeSet<String>,
    entries: Entries,
    words: usize,
}

/// The network between the devices and the server.
struct Wire {
    server: Router,
    /// None while it works.
    dice: Option<Rng>,
    /// Requests that arrive late, or again.
    strays: Vec<(Parts, Bytes)>,
}

async fn carry(wire: Arc<Mutex<Wire>>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let sent = (head, to_bytes(body, usize::MAX).await.unwrap());
    let (server, fate, stray) = {
        let Wire { server, dice, strays } = &mut *wire.lock();
        let fate = dice.as_mut().map_or(9, |dice| dice.u8(..20));
        let stray = (fate >= 15 && !strays.is_empty()).then(|| strays.remove(0));
        strays.extend(matches!(fate, 0 | 1).then(|| sent.clone()));
        (server.clone(), fate, stray)
    };
    let deliver = async |(head, body): (Parts, Bytes)| {
        server.clone().oneshot(Request::from_parts(head, Body::from(body))).await.unwrap()
    };
    if let Some(stray) = stray {
        deliver(stray).await;
    }
    let reply = if matches!(fate, 1 | 2) { None } else { Some(deliver(sent).await) };
    reply.filter(|_| !matches!(fate, 3 | 4)).unwrap_or(StatusCode::BAD_GATEWAY.into_response())
}

impl World {
    async fn new(seed: u64) -> Result<Self> {
        let (folder, mut dice) = (TempDir::new()?, Rng::with_seed(seed));
        let (store, server) = start_server(&folder, 0).await?;
        let (wire, token) = (
            Arc::new(Mutex::new(Wire { server, dice: None, strays: Vec::new() })),
            store.create_token("shop", false).await?,
        );
        let carrier = wire.clone();
        let url = format!(
            "http://{}",
            serve(Router::new().fallback(move |request| carry(carrier.clone(), request))).await?
        );
        let mut devices = Vec::new();
        for retries in [0, 0, 1] {
            let http = Http::new(Patience {
                retries,
                pause: Duration::ZERO,
                rest: Duration::ZERO,
                ..Patience::default()
            });
            devices.push(Device { http, ..Device::at(&url, "shop", &token).await? });
        }
        devices[0].import("t.csv", BASKETS).await?;
        devices[0].import("kinds.csv", &format!("kind\n{}\n", KINDS.join("\n"))).await?;
        converge(&Vec::from_iter(&devices)).await?;
        wire.lock().dice = Some(dice.fork());
        Ok(Self {
            dice,
            devices,
            wire,
            store,
            folder,
            server_file: 0,
            backups: Vec::new(),
            may_restore: seed % 2 == 1,
            written: BTreeSet::new(),
            given_up: BTreeSet::new(),
            entries: Entries::default(),
            words: 0,
        })
    }

    async fn run(mut self) -> Result<()> {
        for _ in 0..STEPS {
            let who = self.dice.usize(..self.devices.len());
            match self.dice.u8(..100) {
                0..28 => self.sync(who).await?,
                28..30 => self.devices[who].restart().await?,
                30..34 => self.upset_server().await?,
                34 if self.devices.len() == 3 => {
                    let copy = self.devices[who].copy().await?;
                    self.entries.note_copy(who, self.devices.len());
                    self.devices.push(copy);
                }
                _ => self.act(who).await?,
            }
        }
        self.wire.lock().dice = None;
        converge(&Vec::from_iter(&self.devices)).await?;
        self.check_conflicts(0)?;
        let kept = values_on(&self.devices[0]).await?;
        let lost: Vec<_> = self
            .written
            .iter()
            .filter(|value| !kept.contains(*value) && !self.given_up.contains(*value))
            .collect();
        assert!(
            lost.is_empty() && self.written.len() > 10,
            "of {} values, {lost:?} are lost",
            self.written.len()
        );
        for device in &self.devices {
            assert_eq!(device.database.reader().check()?, [""; 0]);
            check_images(device).await?;
            device.database.close().await?;
        }
        Ok(self.store.close().await?)
    }

    async fn sync(&mut self, who: usize) -> Result<()> {
        println!("{who} syncs");
        if self.dice.u8(..12) == 0 {
            let remote = &self.devices[who].remote;
            return self
                .on_a_wrong_clock(
                    who,
                    &["sync", "d.kartei", "--server", remote.server(), "--remote", remote.name()]
                        .map(String::from),
                )
                .await;
        }
        match self.devices[who].sync().await {
            Err(error) if !error.is_passing() => Err(error.into()),
            _ => self.check_conflicts(who),
        }
    }

    /// A restored server has lost the order of changes, so any difference may be a conflict then.
    fn check_conflicts(&self, who: usize) -> Result<()> {
        if self.server_file == 0 {
            assert_eq!(self.entries.needless_conflicts(&self.devices[who])?, []);
        }
        Ok(())
    }

    /// Restarts it, backs it up, or restores it.
    async fn upset_server(&mut self) -> Result<()> {
        let path = |number: usize| self.folder.path().join(number.to_string());
        self.store.close().await?;
        self.words += 1;
        match self.dice.choice(&self.backups).filter(|_| self.may_restore && self.dice.bool()) {
            Some(&backup) => {
                println!("the server is restored");
                self.server_file = self.words;
                std::fs::copy(path(backup), path(self.server_file))?;
            }
            None => {
                rusqlite::Connection::open(path(self.server_file))?
                    .execute("VACUUM INTO ?", [path(self.words).to_str()])?;
                self.backups.push(self.words);
            }
        }
        (self.store, self.wire.lock().server) =
            start_server(&self.folder, self.server_file).await?;
        Ok(())
    }

    async fn act(&mut self, who: usize) -> Result<()> {
        let before = values_on(&self.devices[who]).await?;
        let (database, conflicts) =
            (self.devices[who].database.clone(), self.devices[who].conflicts()?);
        let cells_before = cells_on(&self.devices[who]).await?;
        let table = self.dice.choice(database.catalogue().tables.clone());
        let mut action = String::new();
        let outcome = match (self.dice.u8(..100), table) {
            (0..10, _) => database.step(Step::Undo).await.map(|undone| {
                println!("{who} undoes {undone}");
                action = undone;
            }),
            (10..14, _) => database.step(Step::Redo).await.map(|redone| {
                println!("{who} redoes {redone}");
                action = redone;
            }),
            (14..18, _) if !conflicts.is_empty() => {
                let (conflict, side) = (
                    &conflicts[self.dice.usize(..conflicts.len())],
                    if self.dice.bool() { Side::Kept } else { Side::Other },
                );
                println!("{who} takes {side:?} of {conflict:?}");
                database.resolve(conflict.id, side).await
            }
            (18..21, Some(table)) => {
                let (field, value) = (&table.fields[0].name, self.value());
                let line = [
                    "set",
                    "d.kartei",
                    &table.name,
                    "--where",
                    &format!("{field}~{}", self.dice.u8(..10)),
                    &format!("{field}={value}"),
                ]
                .map(String::from);
                self.on_a_wrong_clock(who, &line).await?;
                self.devices[who].restart().await.map(Ok)?
            }
            (_, None) | (21..23, _) => database
                .write(Origin::Window, Edit::CreateTable { name: self.name() })
                .await
                .map(drop),
            (_, Some(table)) => {
                let edit = self.edit(who, &table).await?;
                println!("{who} does {edit:?}");
                database.write(Origin::Window, edit).await.map(|written| action = written.action)
            }
        };
        match outcome {
            Ok(())
            | Err(
                Error::NothingTo(_)
                | Error::Overtaken { .. }
                | Error::NameTaken { .. }
                | Error::LastField
                | Error::Deleted(_),
            ) => {}
            Err(error) => return Err(error.into()),
        }
        if !action.starts_with("Change a field") {
            self.entries.note(who, &cells_before, &cells_on(&self.devices[who]).await?);
        }
        let after = values_on(&self.devices[who]).await?;
        self.given_up.extend(before.difference(&after).cloned());
        self.written.extend(after);
        Ok(())
    }

    async fn edit(&mut self, who: usize, own: &Table) -> Result<Edit> {
        let (table, catalogue) = (own.id, self.devices[who].database.catalogue());
        let row = self.dice.choice(self.devices[who].records(own).await?).map(|record| record.row);
        let [field, other] =
            [(); 2].map(|()| own.fields[self.dice.usize(..own.fields.len())].clone());
        let view = self.dice.choice(Vec::from_iter(catalogue.views_of(table).cloned()));
        let define = |field| Edit::DefineField { table, field, renamed_choices: Vec::new() };
        Ok(match (self.dice.u8(..100), row, view) {
            (0..6, ..) if let Some(target) = link_target(&catalogue, own) => {
                let mut field = field;
                field.format.kind = FieldType::Link;
                field.settings.link = Some(Link { table: target.id, key: target.fields[0].id });
                define(field)
            }
            (6..14, ..) => self.make_or_rename_choice(own, field),
            (14..22, Some(row), _) => {
                let text = KINDS[self.dice.usize(..KINDS.len())].to_owned();
                Edit::SetCells { table, cells: vec![CellEdit { row, field: field.id, text }] }
            }
            (22..25, Some(row), _) => {
                let text = self.image(who).await?;
                Edit::SetCells { table, cells: vec![CellEdit { row, field: field.id, text }] }
            }
            (25..45, Some(row), _) => Edit::SetCells {
                table,
                cells: vec![CellEdit { row, field: field.id, text: self.value() }],
            },
            (45..48, Some(row), _) => Edit::SetCells {
                table,
                cells: vec![CellEdit { row, field: field.id, text: String::new() }],
            },
            (48..56, Some(row), _) => Edit::DeleteRecords { table, rows: vec![row] },
            (56..61, ..) => define(Field::new(self.name(), FieldType::Text)),
            (61..64, ..) => define(Field { name: self.name(), ..field }),
            (64..68, ..) => define(Field {
                format: kartei_core::Format::of(
                    [FieldType::Text, FieldType::Integer, FieldType::Date, FieldType::Image]
                        [self.dice.usize(..4)],
                ),
                ..field
            }),
            (68..72, ..) => Edit::DeleteField { table, field: field.id },
            (72..74, ..) => Edit::MoveField { table, field: field.id, to: other.id },
            (74..76, ..) if own.name != "kinds" => Edit::RenameTable { table, name: self.name() },
            (76..78, ..) => Edit::DeleteTable { table },
            (78..80, _, Some(view)) => Edit::DeleteView(view.id),
            (80..82, _, Some(view)) => Edit::SaveView(SavedView {
                name: self.name(),
                view: View { layout: Layout::List, ..View::default() },
                ..view
            }),
            (78..84, ..) => Edit::SaveView(SavedView::new(table, self.name(), View::default())),
            _ => Edit::AddRecord {
                table,
                cells: vec![(field.id, self.value()), (other.id, self.value())],
            },
        })
    }

    fn make_or_rename_choice(&mut self, table: &Table, field: Field) -> Edit {
        let with_choices = table.fields.iter().find(|field| field.kind().has_choices());
        let mut field = with_choices.cloned().unwrap_or(field);
        let mut renamed_choices = Vec::new();
        if field.kind().has_choices() {
            let index = self.dice.usize(..field.settings.choices.len());
            let new_name = format!("kind {}", self.value());
            let old_name =
                std::mem::replace(&mut field.settings.choices[index].name, new_name.clone());
            renamed_choices.push((old_name, new_name));
        } else {
            field.format.kind = FieldType::Choice;
            let names = KINDS.into_iter().enumerate();
            field.settings.choices = names.map(|(index, name)| Choice::nth(index, name)).collect();
        }
        Edit::DefineField { table: table.id, field, renamed_choices }
    }

    /// The cell of a new image, whose file is named like a value.
    async fn image(&mut self, who: usize) -> Result<String> {
        let name = format!("{}.png", self.value());
        let path = self.folder.path().join(&name);
        // What follows the end of a PNG is ignored, but makes it another image.
        std::fs::write(&path, [std::fs::read(PICTURE)?, name.into_bytes()].concat())?;
        Ok(self.devices[who].database.store_image(path).await?)
    }

    /// Runs the command line, years off, beside the open database.
    async fn on_a_wrong_clock(&mut self, who: usize, arguments: &[String]) -> Result<()> {
        let (device, mut command) = (&self.devices[who], Command::new("faketime"));
        println!("{who} runs {arguments:?}");
        command
            .args(["-f", &format!("{:+}d", self.dice.i32(-4_000..4_000))])
            .arg(binary("kartei-cli")?)
            .args(arguments);
        command
            .current_dir(device.folder.path())
            .env("HOME", device.folder.path())
            .env_remove("XDG_DATA_HOME");
        command.envs([
            ("KARTEI_TOKEN", device.token.as_str()),
            ("DONT_FAKE_MONOTONIC", "1"),
            ("NO_FAKE_STAT", "1"),
        ]);
        let output = tokio::task::spawn_blocking(move || command.output())
            .await?
            .context("cannot start faketime: use `cargo xtask test`")?;
        assert!(
            output.status.success() || String::from_utf8_lossy(&output.stderr).contains("502"),
            "{output:?}"
        );
        self.devices[who].restart().await
    }

    fn value(&mut self) -> String {
        self.words += 1;
        format!("v{}", self.words)
    }

    /// Few, so that they collide.
    fn name(&mut self) -> String {
        format!("n{}", self.dice.u8(..5))
    }
}

/// The table of kinds, which never links itself: a key that is a link would show no value of its own.
fn link_target<'a>(catalogue: &'a Catalogue, from: &Table) -> Option<&'a Arc<Table>> {
    catalogue.table_named("kinds").ok().filter(|kinds| kinds.id != from.id)
}

async fn start_server(folder: &TempDir, file: usize) -> Result<(Store, Router)> {
    let store = Store::open(&folder.path().join(file.to_string()).to_string_lossy()).await?;
    Ok((
        store.clone(),
        kartei_server::router(store, SyncServer::generous(), Default::default()).await?,
    ))
}

/// The values that a user can see.
async fn values_on(device: &Device) -> Result<BTreeSet<String>> {
    let mut values: BTreeSet<_> = device
        .conflicts()?
        .into_iter()
        .filter(|conflict| conflict.kind == "value")
        .map(|conflict| conflict.other)
        .collect();
    for table in &device.database.catalogue().tables {
        values.extend(
            device.records(table).await?.into_iter().flat_map(|record| record.cells).flatten(),
        );
    }
    // An image or a link has more after its name.
    let names = values.iter().filter_map(|value| value.split([' ', '.']).next());
    Ok(names.filter(|name| name.starts_with('v')).map(str::to_owned).collect())
}

/// Fails unless the device has each image that one of its cells names, whatever the field's type.
async fn check_images(device: &Device) -> Result<()> {
    let as_image = kartei_core::Format::of(FieldType::Image);
    for cell in cells_on(device).await?.values() {
        if let Value::Reference(image) = as_image.read(cell)
            && image.label.ends_with(".png")
            && device
                .database
                .catalogue()
                .tables
                .iter()
                .all(|table| device.database.reader().row_of(table.id, image.record()).is_err())
        {
            device.database.reader().preview(image.image())?;
        }
    }
    Ok(())
}
