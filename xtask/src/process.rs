//! Helpers for finding and running other programs.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// The folders that the variable `PATH` lists.
pub(crate) fn path_folders() -> Vec<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).collect()
}

pub(crate) fn is_root_user() -> bool {
    command("id -u").stdout_if_successful().as_deref() == Some("0")
}

/// A command that runs in the workspace's root folder.
///
/// `line` is a program and its arguments, and is split at whitespace. Add an argument that may
/// contain a space with [`Command::arg`].
pub(crate) fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let program = words.next().unwrap_or_default();
    let mut command = Command::new(program);
    command.args(words).current_dir(workspace_root());
    command
}

/// A [`command`] that runs cargo with `arguments`.
pub(crate) fn cargo(arguments: &str) -> Command {
    let mut cargo = command(&format!("cargo {arguments}"));
    remove_xtask_variables(&mut cargo);
    cargo
}

/// Keeps `command` from inheriting the variables that `cargo run` has set for xtask itself.
///
/// Some build scripts watch those variables, and would run again whenever a build through xtask
/// follows a build without it.
pub(crate) fn remove_xtask_variables(command: &mut Command) {
    for (name, _value) in env::vars_os() {
        let Some(name) = name.to_str() else { continue };
        if name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
}

/// The two ways in which xtask runs a [`Command`].
pub(crate) trait CommandExt {
    /// Prints the command line and runs it. Fails if the program cannot start or exits with an
    /// error.
    fn run(&mut self) -> Result<()>;

    /// Runs the command silently, and gives its trimmed output. Gives `None` if the program cannot
    /// start or exits with an error.
    fn stdout_if_successful(&mut self) -> Option<String>;
}

impl CommandExt for Command {
    fn run(&mut self) -> Result<()> {
        let line = command_line(self);
        eprintln!("$ {line}");
        let status =
            self.status().with_context(|| format!("cannot start `{line}`; is it installed?"))?;
        ensure!(status.success(), "`{line}` failed");
        Ok(())
    }

    fn stdout_if_successful(&mut self) -> Option<String> {
        let output = self.stderr(Stdio::null()).output().ok()?;
        if !output.status.success() {
            return None;
        }
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

/// The program and its arguments as one line, for messages.
fn command_line(command: &Command) -> String {
    let mut words = vec![command.get_program().to_string_lossy()];
    for argument in command.get_args() {
        words.push(argument.to_string_lossy());
    }
    words.join(" ")
}
