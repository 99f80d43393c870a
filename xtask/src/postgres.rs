//! Runs a temporary PostgreSQL server for the tests of the sync server.

use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{self, Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::process::{CommandExt, command, is_root_user, path_folders};

/// A running server on a free port, with its data in a temporary folder. Dropping the value stops
/// the server and deletes the folder.
pub(crate) struct Postgres {
    pub(crate) url: String,
    data_folder: PathBuf,
}

impl Postgres {
    pub(crate) fn start() -> Result<Self> {
        let port = free_port()?;
        let folder_name = format!("kartei-postgres-{}-{port}", process::id());
        let postgres = Self {
            url: format!("postgres://kartei@127.0.0.1:{port}"),
            data_folder: env::temp_dir().join(folder_name),
        };

        postgres
            .command("initdb")?
            .args(["--username", "kartei", "--auth", "trust", "--encoding", "UTF8"])
            .args(["--no-locale", "--no-sync"])
            .run()?;

        // `-k ''` turns the Unix socket off, so the server listens only on the loopback port.
        let options = format!("-h 127.0.0.1 -p {port} -k '' -c fsync=off -c max_connections=300");
        postgres
            .command("pg_ctl")?
            .args(["start", "--options", &options, "--log"])
            .arg(postgres.data_folder.join("log"))
            .run()?;
        Ok(postgres)
    }

    fn stop(&self) -> Result<()> {
        self.command("pg_ctl")?.args(["stop", "--mode", "immediate"]).run()
    }

    /// Stops the server, and deletes its folder even if stopping fails.
    fn clean_up(&self) -> Result<()> {
        let stop_result = self.stop();
        let delete_result = fs::remove_dir_all(&self.data_folder);
        stop_result?;
        Ok(delete_result?)
    }

    /// A command that runs one of PostgreSQL's programs on this server's data folder.
    fn command(&self, program: &str) -> Result<Command> {
        let program = program_folder().context("PostgreSQL is not installed")?.join(program);
        // PostgreSQL refuses to run as root. For any other user, `env` just starts the program.
        let launcher = if is_root_user() { "runuser -u nobody --" } else { "env" };

        let mut command = command(launcher);
        command.arg(program).arg("--pgdata").arg(&self.data_folder);
        // The user `nobody` may not be allowed into the workspace.
        command.current_dir("/");
        command.stdout(Stdio::null());
        Ok(command)
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        if let Err(error) = self.clean_up() {
            let folder = self.data_folder.display();
            eprintln!("PostgreSQL in {folder} has not been cleared away: {error}");
        }
    }
}

/// The folder with PostgreSQL's server programs, or `None` if they are not installed.
pub(crate) fn program_folder() -> Option<PathBuf> {
    let mut candidates = Vec::new();
    // Debian keeps the programs off the `PATH`, in a folder for each version.
    if let Ok(versions) = fs::read_dir("/usr/lib/postgresql") {
        for version in versions.flatten() {
            candidates.push(version.path().join("bin"));
        }
    }
    candidates.extend(path_folders());
    candidates.into_iter().find(|folder| folder.join("initdb").is_file())
}

/// Asks the system for an unused port, and releases the port again.
fn free_port() -> Result<u16> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    Ok(listener.local_addr()?.port())
}
