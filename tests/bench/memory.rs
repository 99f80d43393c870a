//! The memory and time that writes to every record take, each as a process of its own.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use kartei_core::{CellBlock, Database, Edit, Monitor, Origin, Query};
use kartei_tests::Sandbox;

use crate::report::{peak_memory, verdict};

const TARGET_MEGABYTES: f64 = 200.0;
const DATABASE: &str = "memory.kartei";

/// The argument with which the benchmark starts itself, for a write that `kartei-cli` has no command for.
pub(crate) const CHILD_ARGUMENT: &str = "write-in-child";

pub(crate) struct Usage {
    pub(crate) seconds: f64,
    pub(crate) peak_megabytes: f64,
}

/// `csv` has to have the fields of the generated orders.
pub(crate) async fn run(csv: &Path, folder: &Path) -> Result<()> {
    let home = Sandbox::within(folder)?;
    let csv = csv.to_string_lossy();
    let cli = |command: &str, arguments: &[&str]| {
        home.cli_command(&[&[command, DATABASE], arguments].concat())
    };
    let child = |write: &str| -> Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args([CHILD_ARGUMENT, write]).arg(home.home().join(DATABASE));
        Ok(command)
    };
    let set =
        |assignments: &[&str]| cli("set", &[&["t", "--where", "order>0"], assignments].concat());
    let update_by_key = || cli("import", &[&csv, "--table", "t", "--key", "order"]);

    println!("\n| Write | Seconds | Peak MB | Its undo, seconds | Peak MB | Target |");
    println!("|---|---|---|---|---|---|");
    print("Import", &measure_process(&mut cli("import", &[&csv, "--table", "t"])?).await?, None);
    print("Update by key, no value differs", &measure_process(&mut update_by_key()?).await?, None);
    ensure!(cli("import", &[&csv, "--table", "u"])?.output()?.status.success(), "import failed");

    let writes = [
        ("Clear a column", set(&["customer="])?),
        ("Set three fields", set(&["city=Ulm", "quantity=1", "note=none"])?),
        ("Paste two columns", child("paste")?),
        ("Delete all records", cli("delete", &["t", "--where", "order>0"])?),
        (
            "Make a link to as many records",
            cli("field", &["t", "order", "--type", "link", "--to", "u"])?,
        ),
    ];
    for (name, mut command) in writes {
        let write = measure_process(&mut command).await?;
        print(name, &write, Some(&measure_process(&mut cli("undo", &[])?).await?));
    }

    measure_process(&mut set(&["city=Ulm", "quantity=1", "note=none"])?).await?;
    let write = measure_process(&mut update_by_key()?).await?;
    let undo = measure_process(&mut cli("undo", &[])?).await?;
    print("Update by key, three fields differ", &write, Some(&undo));

    // This comes last, since the copies stay in the file as deleted records after their undo.
    let write = measure_process(&mut child("duplicate")?).await?;
    let undo = measure_process(&mut cli("undo", &[])?).await?;
    print("Duplicate all records", &write, Some(&undo));
    Ok(())
}

/// Pastes into all records of the table `t`, or duplicates them.
pub(crate) async fn write_in_child(write: &str, path: &Path) -> Result<()> {
    let database = Database::open(path).await?;
    let table = database.table_named("t")?;
    let rows = database.select(table.id, Query::default(), Monitor::default()).await?.rows.to_vec();

    let edit = if write == "paste" {
        let mut block = CellBlock::default();
        for line in 0..rows.len() {
            block.push_line([format!("Customer {line}"), format!("user{line}@example.org")]);
        }
        let fields = vec![table.field_named("customer")?.id, table.field_named("email")?.id];
        Edit::PasteBlock { table: table.id, rows, fields, block }
    } else {
        Edit::DuplicateRecords { table: table.id, rows }
    };
    database.write(Origin::CommandLine, edit).await?;
    Ok(database.close().await?)
}

/// Runs a command, which has to succeed.
pub(crate) async fn measure_process(command: &mut Command) -> Result<Usage> {
    let start = Instant::now();
    let mut process = command.stdout(Stdio::null()).spawn()?;
    let mut peak_megabytes = 0.0;
    while process.try_wait()?.is_none() {
        // The process may end between the two calls.
        if let Ok(megabytes) = peak_memory(&process.id().to_string()) {
            peak_megabytes = megabytes;
        }
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    ensure!(process.wait()?.success(), "{:?} failed", command.get_args());
    Ok(Usage { seconds: start.elapsed().as_secs_f64(), peak_megabytes })
}

fn print(name: &str, write: &Usage, undo: Option<&Usage>) {
    let columns = |usage: &Usage| format!("{:.1} | {:.0}", usage.seconds, usage.peak_megabytes);
    let is_met = |usage: &Usage| usage.peak_megabytes < TARGET_MEGABYTES;
    let undo_columns = undo.map_or("|".to_owned(), columns);
    let verdict = verdict(is_met(write) && undo.is_none_or(is_met));
    println!("| {name} | {} | {undo_columns} | {TARGET_MEGABYTES} MB: {verdict} |", columns(write));
}
