//! Sync on loopback, through the real server on SQLite.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use futures_util::future::try_join_all;
use kartei_core::{
    CellEdit, Consents, Database, Edit, Http, Monitor, Network, Origin, Query, Record, Remote,
    Secret, Secrets, SyncState, Syncer, record_history, sync,
};
use kartei_tests::{Instance, Sandbox, wait_until};

use crate::memory::measure_process;
use crate::report::{milliseconds, peak_memory, quantile, verdict};

const SERVER_FILE: &str = "server.sqlite";
const EDITS_TO_TIME: usize = 100;
const CLIENTS: usize = 100;
const EDITS_PER_CLIENT: usize = 10;

pub(crate) async fn run(csv: &Path, folder: &Path) -> Result<()> {
    let home = Sandbox::within(folder)?;
    let server = Instance::start(&home, SERVER_FILE, &[]).await?;
    first_sync(&home, &server, csv).await?;
    latency(&home, &server).await?;
    crowd(&home, &server).await
}

async fn first_sync(home: &Sandbox, server: &Instance, csv: &Path) -> Result<()> {
    let token = home.server(SERVER_FILE, &["token", "create", "large"])?;
    let (import, memory) =
        timed(home, &token, &["import", "a.kartei", &csv.to_string_lossy(), "--table", "t"])
            .await?;
    println!(
        "\n| First sync | Seconds | Peak MB | Against the import | Target |\n|---|---|---|---|---|\n| Local import | {import:.1} | {memory:.0} | | |"
    );
    for (work, database) in [("Push", "a.kartei"), ("Pull", "b.kartei")] {
        let (time, memory) =
            timed(home, &token, &["sync", database, "--server", &server.url, "--remote", "large"])
                .await?;
        println!(
            "| {work} | {time:.1} | {memory:.0} | {:.2}× | 5×: {} |",
            time / import,
            verdict(time <= 5.0 * import)
        );
    }
    let [a, b] = ["a.kartei", "b.kartei"]
        .map(|database| home.cli(&["query", database, "t", "--format", "csv"]));
    ensure!(a? == b?, "the two databases differ");
    println!("\nThe server's peak is {:.0} MB.", peak_memory(&server.process_id().to_string())?);
    Ok(())
}

/// The seconds and the megabytes that a command of `kartei-cli` takes.
async fn timed(home: &Sandbox, token: &str, arguments: &[&str]) -> Result<(f64, f64)> {
    let mut command = home.cli_command(arguments)?;
    let usage = measure_process(command.env("KARTEI_TOKEN", token)).await?;
    Ok((usage.seconds, usage.peak_megabytes))
}

/// Between the two large databases, from the call that edits one until the other announces it.
async fn latency(home: &Sandbox, server: &Instance) -> Result<()> {
    let (a, b) = (
        device(home, server, "large", "a.kartei").await?,
        device(home, server, "large", "b.kartei").await?,
    );
    let (table, mut times) = (a.table_named("t")?, Vec::new());
    let rows = a.select(table.id, Query::default(), Monitor::default()).await?.rows;
    for (edit, &row) in rows.iter().step_by(rows.len().div_ceil(EDITS_TO_TIME)).enumerate() {
        let (mut notices, text, start) = (b.subscribe(), format!("edit {edit}"), Instant::now());
        set(&a, row, 0, &text).await?;
        while b.reader().record(&table, row)?.cell(0) != text {
            tokio::time::timeout(Duration::from_secs(30), notices.recv()).await??;
        }
        times.push(start.elapsed().as_secs_f64() * 1e3);
        // As a person would, which keeps below the server's rate limit.
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    let [median, slow] = [0.5, 0.95].map(|share| quantile(times.clone(), share));
    println!(
        "\nAn edit reaches the other device in {} ms, and 95% within {}. 200: {}.",
        milliseconds(median),
        milliseconds(slow),
        verdict(slow < 200.0)
    );
    Ok(a.close().await.and(b.close().await)?)
}

/// Each client edits a record of its own again and again, and all write once to one cell.
async fn crowd(home: &Sandbox, server: &Instance) -> Result<()> {
    home.write("t.csv", format!("own,common\n{}", "start,start\n".repeat(CLIENTS)))?;
    home.cli(&["import", "0.kartei", "t.csv"])?;
    let mut clients = Vec::new();
    for client in 0..CLIENTS {
        clients.push(device(home, server, "crowd", &format!("{client}.kartei")).await?);
    }
    let (rows, start) = (
        Vec::from_iter(records(&clients[0]).await?.iter().map(|record| record.row)),
        Instant::now(),
    );
    let working = clients.iter().zip(&rows).enumerate().map(async |(client, (database, &row))| {
        set(database, rows[0], 1, &format!("client {client}")).await?;
        for edit in 1..=EDITS_PER_CLIENT {
            set(database, row, 0, &format!("{client}.{edit}")).await?;
        }
        anyhow::Ok(())
    });
    try_join_all(working).await?;

    let has_converged = async || {
        for client in &clients {
            ensure!(sync::counts(&client.reader())?.pending == 0, "a client has changes pending");
        }
        let (first, conflicts) =
            (records(&clients[0]).await?, sync::conflicts(&clients[0].reader(), usize::MAX)?);
        for client in &clients {
            ensure!(
                records(client).await? == first
                    && sync::counts(&client.reader())?.conflicts == conflicts.len(),
                "two clients differ"
            );
        }
        Ok((first, conflicts))
    };
    let (records, conflicts) = loop {
        tokio::time::sleep(Duration::from_millis(500)).await;
        match has_converged().await {
            Err(_) if start.elapsed() < Duration::from_secs(600) => {}
            outcome => break outcome?,
        }
    };
    let seconds = start.elapsed().as_secs_f64();
    let (mut lost, mut overwritten) = (0, 0);
    for (client, record) in records.iter().enumerate() {
        let common = format!("client {client}");
        lost += usize::from(record.cell(0) != format!("{client}.{EDITS_PER_CLIENT}"));
        if records[0].cell(1) != common && conflicts.iter().all(|conflict| conflict.other != common)
        {
            // Unless some user has typed over it, in which case that device's history says so.
            let is_typed_over = |database: &Database| -> Result<bool> {
                let events =
                    record_history(&database.reader(), &*database.table_named("t")?, rows[0])?;
                Ok(events.iter().any(|event| {
                    event.origin == "window" && event.cells.iter().any(|cell| cell.1 == common)
                }))
            };
            let counter =
                if clients.iter().map(is_typed_over).collect::<Result<Vec<_>>>()?.contains(&true) {
                    &mut overwritten
                } else {
                    &mut lost
                };
            *counter += 1;
        }
    }
    let edits = CLIENTS * (EDITS_PER_CLIENT + 1);
    println!(
        "\n{CLIENTS} clients make {edits} edits and converge in {seconds:.0} s, with {} conflicts, {overwritten} values knowingly overwritten and {lost} lost: {}.",
        conflicts.len(),
        verdict(lost == 0)
    );
    Ok(try_join_all(clients.iter().map(Database::close)).await.map(drop)?)
}

/// A database with the app's background service, and a token and a connection of its own.
async fn device(home: &Sandbox, server: &Instance, remote: &str, file: &str) -> Result<Database> {
    let (path, token) =
        (home.home().join(file), home.server(SERVER_FILE, &["token", "create", remote])?);
    let database =
        if path.exists() { Database::open(&path).await } else { Database::create(&path).await }?;
    let network = Network {
        http: Http::default(),
        secrets: Secrets::default(),
        consents: Consents::new(home.home().join("consents")),
    };
    let syncer = Syncer::start(database.clone(), network);
    syncer.connect(Remote::new(&server.url, remote, false)?, Secret::new(&token)?).await?;
    wait_until(async || {
        matches!(*syncer.state().borrow(), SyncState::Synced { .. })
            .then_some(())
            .context("it has not synced")
    })
    .await?;
    Ok(database)
}

async fn records(database: &Database) -> Result<Vec<Record>> {
    let table = database.table_named("t")?;
    Ok(database.reader().records(
        &table,
        &database.select(table.id, Query::default(), Monitor::default()).await?.rows,
    )?)
}

async fn set(database: &Database, row: kartei_core::RowId, field: usize, text: &str) -> Result<()> {
    let table = database.table_named("t")?;
    let cells = vec![CellEdit { row, field: table.fields[field].id, text: text.to_owned() }];
    Ok(database.write(Origin::Window, Edit::SetCells { table: table.id, cells }).await.map(drop)?)
}
