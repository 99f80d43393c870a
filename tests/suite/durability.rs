//! What happens to a database when its process, disk or file fails.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::Result;
use kartei_tests::{Finished, Sandbox, binary};

const KILLS: usize = 8;
const NOBODY: u32 = 65_534;

/// Writes go in strides of 8,192 rows, and a kill has to be able to fall between two.
const RECORDS_FOR_KILLS: usize = 20_000;

fn orders() -> Result<Sandbox> {
    orders_of(4_000, "")
}

/// More than SQLite's cache of 2 MB holds, so that a write reaches the log before it is committed.
fn many_orders() -> Result<Sandbox> {
    orders_of(RECORDS_FOR_KILLS, &"note ".repeat(30))
}

fn orders_of(count: usize, note: &str) -> Result<Sandbox> {
    let home = Sandbox::new()?;
    let lines: String = (0..count).map(|id| format!("{id},{},{note}\n", id % 50)).collect();
    home.write("t.csv", format!("id,n,note\n{lines}"))?;
    home.cli(&["import", "d.kartei", "t.csv"])?;
    home.cli(&["set", "d.kartei", "t", "--where", "n<45", "n=99"])?;
    Ok(home)
}

/// All that a user could see of a database, after it has passed the check.
fn contents(home: &Sandbox, database: &str) -> Result<[String; 2]> {
    assert_eq!(home.cli(&["check", database])?, "ok\n");
    Ok([
        home.cli(&["schema", database, "--format", "json"])?,
        home.try_cli(&["query", database, "t", "--format", "csv"])?.stdout,
    ])
}

/// Waits until `process` holds the write lock of a database. False if it has ended before that was seen.
fn wait_for_write(process: &mut Child, database: &Path) -> Result<bool> {
    while process.try_wait()?.is_none() {
        let probe = rusqlite::Connection::open(database)?;
        probe.busy_timeout(Duration::ZERO)?;
        // Reading also fails while the file is only being opened or closed.
        let is_readable = probe.execute_batch("SELECT 1 FROM sqlite_schema WHERE false").is_ok();
        if is_readable && probe.execute_batch("BEGIN IMMEDIATE").is_err() {
            return Ok(true);
        }
        drop(probe);
        // Gives the process its chance at the lock.
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(false)
}

/// Runs a command on copies of `d.kartei`, and kills it at moments from the start of its write to its end.
fn is_all_or_nothing(home: &Sandbox, command: &str, arguments: &[&str]) -> Result<()> {
    let start = |copy: &str| -> Result<_> {
        fs::copy(home.home().join("d.kartei"), home.home().join(copy))?;
        Ok(home
            .cli_command(&[&[command, copy], arguments].concat())?
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?)
    };
    let mut whole = start("whole.kartei")?;
    wait_for_write(&mut whole, &home.home().join("whole.kartei"))?;
    let clock = Instant::now();
    assert!(whole.wait()?.success());
    let (duration, after) = (clock.elapsed(), contents(home, "whole.kartei")?);
    fs::copy(home.home().join("d.kartei"), home.home().join("before.kartei"))?;
    let before = contents(home, "before.kartei")?;

    let mut rolled_back = 0;
    for kill in 0..KILLS {
        let copy = format!("{kill}.kartei");
        let mut process = start(&copy)?;
        let was_writing = wait_for_write(&mut process, &home.home().join(&copy))?;
        // No wait for a condition, but the moment of the fault.
        std::thread::sleep(duration.mul_f64(kill as f64 / KILLS as f64));
        process.kill()?;
        let (was_acknowledged, now) = (process.wait()?.success(), contents(home, &copy)?);
        assert!(now == after || (now == before && !was_acknowledged), "kill {kill} of {command}");
        rolled_back += usize::from(was_writing && !was_acknowledged && now == before);
    }
    assert!(rolled_back > 0, "no kill has met {command} in the middle of its write");
    Ok(())
}

#[test]
fn an_edit_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(&many_orders()?, "set", &["t", "--where", "id>=0", "n=1", "id=2"])
}

#[test]
fn an_import_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(&many_orders()?, "import", &["t.csv", "--table", "u"])?;
    is_all_or_nothing(&many_orders()?, "import", &["t.csv", "--append"])
}

#[test]
fn retyping_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(
        &many_orders()?,
        "field",
        &["t", "n", "--type", "link", "--to", "t", "--key", "id"],
    )
}

#[test]
fn undo_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(&many_orders()?, "undo", &[])
}

#[test]
fn a_migration_outlasts_a_kill() -> Result<()> {
    let home = Sandbox::new()?;
    rusqlite::Connection::open(home.home().join("d.kartei"))?.pragma_update(
        None,
        "application_id",
        0x4B72_7469,
    )?;
    is_all_or_nothing(&home, "schema", &[])
}

/// A limit on the size of files stands in for the full disk, which only root could make.
#[test]
fn a_disk_that_takes_no_more_harms_nothing() -> Result<()> {
    let home = orders()?;
    let before = contents(&home, "d.kartei")?;
    for arguments in
        ["import d.kartei t.csv --append", "set d.kartei t --where 'id>=0' n=1", "undo d.kartei"]
    {
        let line = format!("trap '' XFSZ; ulimit -f 128; exec \"$0\" {arguments}");
        let finished = Finished::from(
            Command::new("sh")
                .args(["-c", &line])
                .arg(binary("kartei-cli")?)
                .current_dir(home.home())
                .output()?,
        );
        assert!(finished.code == Some(1) && finished.stderr.contains("has room"), "{finished:?}");
        assert_eq!(contents(&home, "d.kartei")?, before);
    }
    Ok(())
}

#[test]
fn a_read_only_file_can_be_read_and_refuses_edits() -> Result<()> {
    let home = orders()?;
    let (path, program) = (home.home().join("d.kartei"), home.home().join("kartei-cli"));
    let before = fs::read(&path)?;
    fs::set_permissions(&path, Permissions::from_mode(0o444))?;
    fs::set_permissions(home.home(), Permissions::from_mode(0o777))?;
    // Permissions do not hold for root, and nobody else may be able to reach the target folder.
    let user = Some(path.metadata()?.uid()).filter(|&user| user != 0).unwrap_or(NOBODY);
    Command::new("cp").arg(binary("kartei-cli")?).arg(&program).status()?;
    let run = |line: &str| {
        Command::new(&program)
            .args(line.split(' '))
            .current_dir(home.home())
            .uid(user)
            .output()
            .map(Finished::from)
    };

    assert_eq!(run("query d.kartei t --count")?.stdout, "4000\n");
    for line in ["set d.kartei t --where id=1 n=2", "import d.kartei t.csv --append"] {
        let finished = run(line)?;
        assert!(finished.code == Some(1) && finished.stderr.contains("read-only"), "{finished:?}");
    }
    assert_eq!(fs::read(&path)?, before);

    fs::set_permissions(&path, Permissions::from_mode(0o666))?;
    assert_eq!(run("set d.kartei t --where id=1 n=2")?.stderr, "");
    Ok(())
}

#[test]
fn damage_is_found_and_named_and_not_made_worse() -> Result<()> {
    let home = orders()?;
    let whole = fs::read(home.home().join("d.kartei"))?;
    let overwritten =
        |start: usize| [&whole[..start], &[0xa5; 20_000], &whole[start + 20_000..]].concat();
    for bytes in
        [whole[..whole.len() / 2].to_vec(), overwritten(100), overwritten(whole.len() * 3 / 4)]
    {
        let path = home.write("broken.kartei", &bytes)?;
        let finished = home.try_cli(&["check", "broken.kartei"])?;
        assert!(finished.code == Some(1) && finished.stderr.contains("damaged"), "{finished:?}");
        assert!(fs::read(path)? == bytes);
    }
    Ok(())
}
