use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command};

use anyhow::{Context, Result, ensure};

use crate::{Finished, Sandbox, binary, wait_until};

/// A `kartei-server` process on a free port. Dropping this kills it.
pub struct Instance {
    pub url: String,
    process: Child,
    log: PathBuf,
}

impl Sandbox {
    /// The output of a `kartei-server` command that has to succeed, without its last line break.
    pub fn server(&self, database: &str, arguments: &[&str]) -> Result<String> {
        let finished = Finished::from(command(self, database)?.args(arguments).output()?);
        ensure!(finished.code == Some(0), "kartei-server {arguments:?}: {finished:?}");
        Ok(finished.stdout.trim_end().to_owned())
    }
}

impl Instance {
    pub async fn start(home: &Sandbox, database: &str, flags: &[&str]) -> Result<Self> {
        let (log, mut command) =
            (tempfile::NamedTempFile::new_in(home.home())?.keep()?.1, command(home, database)?);
        command.arg("serve").args(flags).stderr(File::create(&log)?);
        if !flags.contains(&"--listen") {
            command.args(["--listen", "127.0.0.1:0"]);
        }
        let mut instance = Self { url: String::new(), process: command.spawn()?, log };
        let address = wait_until(async || {
            let log = fs::read_to_string(&instance.log)?;
            let address =
                log.split_once(r#""address":""#).and_then(|(_, rest)| rest.split_once('"'));
            Ok(address.with_context(|| format!("the server has not started: {log}"))?.0.to_owned())
        });
        instance.url = format!("http://{}", address.await?);
        Ok(instance)
    }

    pub fn process_id(&self) -> u32 {
        self.process.id()
    }

    /// Asks it to stop, and gives its log.
    pub async fn stop(mut self) -> Result<String> {
        Command::new("kill").args(["-TERM", &self.process.id().to_string()]).status()?;
        let status =
            wait_until(async || self.process.try_wait()?.context("the server is still running"))
                .await?;
        ensure!(status.success(), "the server has ended with {status}");
        Ok(fs::read_to_string(&self.log)?)
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        if let Err(error) = self.process.kill().and_then(|()| self.process.wait()) {
            eprintln!("process {} may still be running: {error}", self.process.id());
        }
    }
}

fn command(home: &Sandbox, database: &str) -> Result<Command> {
    let mut command = Command::new(binary("kartei-server")?);
    command.args(["--database", database]).current_dir(home.home());
    Ok(command)
}
