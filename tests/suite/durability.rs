//! What happens to a database when its process, disk or file fails.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::Result;
use kartei_tests::{Finished, Sandbox, binary};

const KILLS: usize = 8;
const NOBODY: u32 = 65_534;

fn orders() -> Result<Sandbox> {
    let home = Sandbox::new()?;
    home.write(
        "t.csv",
        format!("id,n\n{}", String::from_iter((0..4_000).map(|id| format!("{id},{}\n", id % 50)))),
    )?;
    home.cli(&["import", "d.kartei", "t.csv"])?;
    home.cli(&["set", "d.kartei", "t", "--where", "n<25", "n=99"])?;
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

/// Runs a command on copies of `d.kartei`, and kills it at moments all over the time that it takes.
fn is_all_or_nothing(home: &Sandbox, command: &str, arguments: &[&str]) -> Result<()> {
    let start = |copy: &str| -> Result<_> {
        fs::copy(home.home().join("d.kartei"), home.home().join(copy))?;
        Ok(home
            .cli_command(&[&[command, copy], arguments].concat())?
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?)
    };
    let (mut whole, clock) = (start("whole.kartei")?, Instant::now());
    assert!(whole.wait()?.success());
    let (duration, after) = (clock.elapsed(), contents(home, "whole.kartei")?);
    fs::copy(home.home().join("d.kartei"), home.home().join("before.kartei"))?;
    let before = contents(home, "before.kartei")?;

    let (mut dice, mut cut_short) = (fastrand::Rng::with_seed(1), 0);
    for kill in 0..KILLS {
        let copy = format!("{kill}.kartei");
        let mut process = start(&copy)?;
        // No wait for a condition, but the moment of the fault.
        std::thread::sleep(duration.mul_f64((kill as f64 + dice.f64()) / KILLS as f64));
        process.kill()?;
        let (was_acknowledged, now) = (process.wait()?.success(), contents(home, &copy)?);
        assert!(now == after || (now == before && !was_acknowledged), "kill {kill} of {command}");
        cut_short += usize::from(!was_acknowledged);
    }
    assert!(cut_short > 0);
    Ok(())
}

#[test]
fn an_edit_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(&orders()?, "set", &["t", "--where", "id>=0", "n=1", "id=2"])
}

#[test]
fn an_import_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(&orders()?, "import", &["t.csv", "--table", "u"])?;
    is_all_or_nothing(&orders()?, "import", &["t.csv", "--append"])
}

#[test]
fn retyping_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(
        &orders()?,
        "field",
        &["t", "n", "--type", "link", "--to", "t", "--key", "id"],
    )
}

#[test]
fn undo_outlasts_a_kill() -> Result<()> {
    is_all_or_nothing(&orders()?, "undo", &[])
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
