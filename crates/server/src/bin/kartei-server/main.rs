//! The program `kartei-server`. `docs/server.md` is its manual.
//!
//! `arguments` defines the command line, and `serve` runs the HTTP server. This file opens the
//! database and runs the `token` commands.

mod arguments;
mod serve;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::Parser;
use kartei_server::{Limits, Store, Token};

use crate::arguments::{Arguments, Command, TokenCommand};

#[tokio::main]
async fn main() -> ExitCode {
    match run(Arguments::parse()).await {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has closed the pipe early, as in `kartei-server token list | head`.
        Err(error) if is_broken_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

async fn run(Arguments { database, command }: Arguments) -> Result<()> {
    // Opening creates a missing SQLite file, which would hide a mistyped path from these commands.
    if matches!(command, Command::Token(TokenCommand::List | TokenCommand::Revoke { .. })) {
        ensure_database_exists(&database)?;
    }
    let store = open_store(&database).await?;

    let command_result = match command {
        Command::Serve { listen, max_body, max_rate } => {
            let limits = Limits { body_bytes: max_body, rate: max_rate };
            serve::serve(store.clone(), &listen, limits).await
        }
        Command::Token(command) => run_token_command(&store, command).await,
    };

    // The store is closed even if the command failed. The command's error is the one to report.
    let close_result = store.close().await;
    command_result?;
    Ok(close_result?)
}

/// Fails if `database` is the path of a file that does not exist. A URL is not checked.
fn ensure_database_exists(database: &str) -> Result<()> {
    let may_be_url = database.contains(':');
    if !may_be_url && !Path::new(database).exists() {
        bail!("“{database}” does not exist.");
    }
    Ok(())
}

async fn open_store(database: &str) -> Result<Store> {
    match Store::open(database).await {
        Ok(store) => Ok(store),
        // The driver's errors quote the URL, which may hold a password.
        Err(error) => bail!(error.to_string().replace(database, "--database")),
    }
}

async fn run_token_command(store: &Store, command: TokenCommand) -> Result<()> {
    match command {
        TokenCommand::Create { remote, read_only } => {
            let secret = store.create_token(&remote, read_only).await?;
            writeln!(io::stdout(), "{secret}")?;
        }
        TokenCommand::List => {
            for Token { id, remote, read_only, created, .. } in store.tokens().await? {
                let access = if read_only { "read-only" } else { "read-write" };
                writeln!(io::stdout(), "{id}\t{remote}\t{access}\t{created}")?;
            }
        }
        TokenCommand::Revoke { token } => store.revoke_token(&token).await?,
    }
    Ok(())
}
