//! A PostgreSQL of the tests' own, on a free port and in a temporary folder.

use std::fs;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use crate::process::{Run, command, is_root};

/// It is stopped and removed on drop.
pub(crate) struct Postgres {
    pub(crate) url: String,
    folder: PathBuf,
}

/// Debian keeps them off the path, in a folder for each version.
pub(crate) fn programs() -> Option<PathBuf> {
    let versions = fs::read_dir("/usr/lib/postgresql")
        .into_iter()
        .flatten()
        .flatten()
        .map(|version| version.path().join("bin"));
    versions
        .chain(std::env::split_paths(&std::env::var_os("PATH")?))
        .find(|folder| folder.join("initdb").is_file())
}

impl Postgres {
    pub(crate) fn start() -> Result<Self> {
        let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port();
        let folder =
            std::env::temp_dir().join(format!("kartei-postgres-{}-{port}", std::process::id()));
        let postgres = Self { url: format!("postgres://kartei@127.0.0.1:{port}"), folder };
        postgres
            .command("initdb")?
            .args("--username kartei --auth trust --encoding UTF8 --no-locale --no-sync".split(' '))
            .run()?;
        let options = format!("-h 127.0.0.1 -p {port} -k '' -c fsync=off -c max_connections=300");
        postgres
            .command("pg_ctl")?
            .args(["start", "--options", &options, "--log"])
            .arg(postgres.folder.join("log"))
            .run()?;
        Ok(postgres)
    }

    fn command(&self, program: &str) -> Result<Command> {
        // It refuses to run as root.
        let mut command = command(if is_root() { "runuser -u nobody --" } else { "env" });
        command
            .arg(programs().context("PostgreSQL is not installed")?.join(program))
            .arg("--pgdata")
            .arg(&self.folder);
        command.current_dir(Path::new("/")).stdout(Stdio::null());
        Ok(command)
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        let stopped = self
            .command("pg_ctl")
            .and_then(|mut command| command.args(["stop", "--mode", "immediate"]).run());
        if let Err(error) = stopped.and(fs::remove_dir_all(&self.folder).map_err(Into::into)) {
            eprintln!("PostgreSQL in {} has not been cleared away: {error}", self.folder.display());
        }
    }
}
