//! Three devices, the real server, and seeded misfortune. `KARTEI_SEEDS=0..500` tries more seeds.
//!
//! Most values that are written are unique. In the end each has to be in the data or in a conflict,
//! unless some device's user has removed it from before their own eyes. The others are the few
//! [`KINDS`], which links and choices match. No conflict may come of a cell that was only converted.

mod edits;
mod entries;
mod wire;

use std::collections::BTreeSet;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::Router;
use fastrand::Rng;
use kartei_core::{
    Action, ConflictKind, Edit, Error, FieldType, Http, Origin, RetryPolicy, Side, Step, Value,
    find_damage, images, sync,
};
use kartei_server::Store;
use kartei_tests::{SyncServer, binary, serve};
use parking_lot::Mutex;
use tempfile::TempDir;

use self::entries::{Entries, cells_on};
use self::wire::{Wire, carry};
use super::device::{Device, converge};

const STEPS: usize = 150;
const KINDS: [&str; 3] = ["apple", "pear", "plum"];
const BASKETS: &str = "name,kind,other\na,apple,plum\nb,pear,apple\nc,plum,pear\nd,apple,apple\n";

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
    /// The unique values that have been written.
    written: BTreeSet<String>,
    /// The written values that a user has seen and removed.
    given_up: BTreeSet<String>,
    entries: Entries,
    /// Counts up, to make unique values and file names.
    counter: usize,
}

impl World {
    async fn new(seed: u64) -> Result<Self> {
        let folder = TempDir::new()?;
        let mut dice = Rng::with_seed(seed);
        let (store, server) = start_server(&folder, 0).await?;
        let token = store.create_token("shop", false).await?;
        let wire = Arc::new(Mutex::new(Wire { server, dice: None, strays: Vec::new() }));
        let carrier = wire.clone();
        let routes = Router::new().fallback(move |request| carry(carrier.clone(), request));
        let url = format!("http://{}", serve(routes).await?);

        let mut devices = Vec::new();
        for retries in [0, 0, 1] {
            let http = Http::new(RetryPolicy {
                retries,
                pause: Duration::ZERO,
                rest: Duration::ZERO,
                ..RetryPolicy::default()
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
            counter: 0,
        })
    }

    async fn run(mut self) -> Result<()> {
        for _ in 0..STEPS {
            let who = self.dice.usize(..self.devices.len());
            match self.dice.u8(..100) {
                0..28 => self.sync(who).await?,
                28..30 => self.devices[who].restart().await?,
                30..34 => self.disturb_server().await?,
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
            assert_eq!(find_damage(&device.database.reader())?, [""; 0]);
            check_images(device).await?;
            device.database.close().await?;
        }
        Ok(self.store.close().await?)
    }

    async fn sync(&mut self, who: usize) -> Result<()> {
        println!("{who} syncs");
        if self.dice.u8(..12) == 0 {
            let remote = &self.devices[who].remote;
            let line = ["sync", "d.kartei", "--server", remote.server(), "--remote", remote.name()];
            let line = line.map(String::from);
            return self.on_a_wrong_clock(who, &line).await;
        }
        match self.devices[who].sync().await {
            Err(error) if !error.is_temporary() => Err(error.into()),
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

    /// Restarts the server, and either backs it up or restores it meanwhile.
    async fn disturb_server(&mut self) -> Result<()> {
        let path = |number: usize| self.folder.path().join(number.to_string());
        self.store.close().await?;
        self.counter += 1;
        match self.dice.choice(&self.backups).filter(|_| self.may_restore && self.dice.bool()) {
            Some(&backup) => {
                println!("the server is restored");
                self.server_file = self.counter;
                std::fs::copy(path(backup), path(self.server_file))?;
            }
            None => {
                rusqlite::Connection::open(path(self.server_file))?
                    .execute("VACUUM INTO ?", [path(self.counter).to_str()])?;
                self.backups.push(self.counter);
            }
        }
        let (store, server) = start_server(&self.folder, self.server_file).await?;
        self.store = store;
        self.wire.lock().server = server;
        Ok(())
    }

    async fn act(&mut self, who: usize) -> Result<()> {
        let before = values_on(&self.devices[who]).await?;
        let database = self.devices[who].database.clone();
        let conflicts = self.devices[who].conflicts()?;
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
                let conflict = &conflicts[self.dice.usize(..conflicts.len())];
                let side = if self.dice.bool() { Side::Kept } else { Side::Other };
                println!("{who} takes {side:?} of {conflict:?}");
                sync::resolve_conflict(&database, conflict.id, side).await
            }
            (18..21, Some(table)) => {
                let field = &table.fields[0].name;
                let value = self.value();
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
                self.devices[who].restart().await?;
                Ok(())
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
        // An undo or redo tells only the label of its action.
        let redefinitions = [Action::ChangeField.label(), Action::ChangeFieldType.label()];
        if !redefinitions.contains(&action.as_str()) {
            self.entries.note(who, &cells_before, &cells_on(&self.devices[who]).await?);
        }
        let after = values_on(&self.devices[who]).await?;
        self.given_up.extend(before.difference(&after).cloned());
        self.written.extend(after);
        Ok(())
    }

    /// Runs the command line, years off, beside the open database.
    async fn on_a_wrong_clock(&mut self, who: usize, arguments: &[String]) -> Result<()> {
        let device = &self.devices[who];
        let mut command = Command::new("faketime");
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
        self.counter += 1;
        format!("v{}", self.counter)
    }

    /// One of only a few names, so that they collide.
    fn name(&mut self) -> String {
        format!("n{}", self.dice.u8(..5))
    }
}

async fn start_server(folder: &TempDir, file: usize) -> Result<(Store, Router)> {
    let store = Store::open(&folder.path().join(file.to_string()).to_string_lossy()).await?;
    let routes =
        kartei_server::router(store.clone(), SyncServer::generous(), Default::default()).await?;
    Ok((store, routes))
}

/// The values that a user can see.
async fn values_on(device: &Device) -> Result<BTreeSet<String>> {
    let mut values: BTreeSet<_> = device
        .conflicts()?
        .into_iter()
        .filter(|conflict| conflict.category == ConflictKind::Value)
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
    let reader = device.database.reader();
    for cell in cells_on(device).await?.values() {
        let Value::Reference(reference) = as_image.read(cell) else { continue };
        // A link to a record that is named like an image looks just like an image.
        let mut tables = reader.catalogue().tables.iter();
        let is_link = tables.any(|table| reader.row_of(table.id, reference.record()).is_ok());
        if reference.label.ends_with(".png") && !is_link {
            images::preview(&reader, reference.image())?;
        }
    }
    Ok(())
}
