use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

/// A program of this workspace, built in the same profile as the running test.
pub fn binary(name: &str) -> Result<PathBuf> {
    let test = std::env::current_exe()?;
    let path = test
        .ancestors()
        .nth(2)
        .context("no target folder")?
        .join(name)
        .with_extension(std::env::consts::EXE_EXTENSION);
    ensure!(path.exists(), "{} is not built: use `cargo xtask test`", path.display());
    Ok(path)
}

/// A temporary home folder.
pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Finished {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Finished {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Sandbox {
    pub fn new() -> Result<Self> {
        Ok(Self(TempDir::new()?))
    }

    /// For work whose disk matters.
    pub fn within(folder: &Path) -> Result<Self> {
        Ok(Self(TempDir::new_in(folder)?))
    }

    pub fn home(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.home().join(name);
        fs::create_dir_all(path.parent().unwrap_or(self.home()))?;
        fs::write(&path, content)?;
        Ok(path)
    }

    /// The names in a folder, sorted.
    pub fn list(&self, folder: &str) -> Result<Vec<String>> {
        let entries = fs::read_dir(self.home().join(folder))?;
        let mut names = entries
            .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()))
            .collect::<Result<Vec<_>>>()?;
        names.sort();
        Ok(names)
    }

    pub fn cli_command(&self, arguments: &[&str]) -> Result<Command> {
        let mut command = Command::new(binary("kartei-cli")?);
        command
            .args(arguments)
            .current_dir(self.home())
            .env("HOME", self.home())
            .env_remove("XDG_DATA_HOME");
        Ok(command)
    }

    pub fn try_cli(&self, arguments: &[&str]) -> Result<Finished> {
        Ok(self.cli_command(arguments)?.output()?.into())
    }

    /// The standard output of a run that has to succeed.
    pub fn cli(&self, arguments: &[&str]) -> Result<String> {
        let finished = self.try_cli(arguments)?;
        ensure!(finished.code == Some(0), "kartei-cli {arguments:?}: {finished:?}");
        Ok(finished.stdout)
    }
}
