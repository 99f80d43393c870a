//! `kartei-server`. `docs/server.md` is its manual.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroU32;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use axum::serve::ListenerExt;
use clap::{Parser, Subcommand};
use kartei_server::{Limits, Store};
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

/// How long requests may take to finish once the server is told to stop.
const GRACE: Duration = Duration::from_secs(10);

/// The server through which Kartei syncs.
#[derive(Parser)]
#[command(name = "kartei-server", version)]
struct Arguments {
    /// postgres://…, sqlite://… or the path of an SQLite file
    #[arg(
        long,
        global = true,
        value_name = "URL",
        env = "KARTEI_DATABASE",
        hide_env_values = true,
        default_value = "kartei-server.sqlite"
    )]
    database: String,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Serve until Ctrl+C or SIGTERM
    Serve {
        #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:7468")]
        listen: String,
        /// The most bytes in one push
        #[arg(long, value_name = "BYTES", default_value_t = Limits::default().body_bytes)]
        max_body: usize,
        /// The most requests a second with one token
        #[arg(long, value_name = "N", default_value_t = Limits::default().rate)]
        max_rate: NonZeroU32,
    },
    /// Create, list and revoke tokens
    #[command(subcommand)]
    Token(TokenCommand),
}

#[derive(Subcommand)]
enum TokenCommand {
    /// Print a new token for a remote, which is made if need be
    Create {
        remote: String,
        /// Let it pull but not push
        #[arg(long)]
        read_only: bool,
    },
    /// Print each token's id, remote, access and time of creation
    List,
    /// Make a token useless at once
    Revoke {
        /// The token, or its id
        token: String,
    },
}

#[tokio::main]
async fn main() -> ExitCode {
    match run(Arguments::parse()).await {
        Err(error)
            if error.downcast_ref().map(io::Error::kind) != Some(io::ErrorKind::BrokenPipe) =>
        {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

async fn run(Arguments { database, command }: Arguments) -> Result<()> {
    if matches!(command, Command::Token(TokenCommand::List | TokenCommand::Revoke { .. })) {
        ensure!(
            database.contains(':') || std::path::Path::new(&database).exists(),
            "“{database}” does not exist."
        );
    }
    // The driver's errors quote the URL, which may hold a password.
    let discreet =
        |error: kartei_server::Error| anyhow!(error.to_string().replace(&database, "--database"));
    let store = Store::open(&database).await.map_err(discreet)?;
    let result = match command {
        Command::Serve { listen, max_body, max_rate } => {
            serve(store.clone(), &listen, Limits { body_bytes: max_body, rate: max_rate }).await
        }
        Command::Token(command) => manage_tokens(&store, command).await,
    };
    result.and(store.close().await.map_err(Into::into))
}

async fn manage_tokens(store: &Store, command: TokenCommand) -> Result<()> {
    match command {
        TokenCommand::Create { remote, read_only } => {
            writeln!(io::stdout(), "{}", store.create_token(&remote, read_only).await?)?
        }
        TokenCommand::List => {
            for token in store.tokens().await? {
                let access = if token.read_only { "read-only" } else { "read-write" };
                writeln!(
                    io::stdout(),
                    "{}\t{}\t{access}\t{}",
                    token.id,
                    token.remote,
                    token.created
                )?;
            }
        }
        TokenCommand::Revoke { token } => store.revoke_token(&token).await?,
    }
    Ok(())
}

async fn serve(store: Store, address: &str, limits: Limits) -> Result<()> {
    let logs = tracing_subscriber::fmt().with_writer(io::stderr).with_target(false);
    if io::stderr().is_terminal() {
        logs.init()
    } else {
        logs.json().flatten_event(true).init()
    }

    let (stopping, stop) =
        (CancellationToken::new(), stop_signal().context("cannot listen for signals")?);
    let router = kartei_server::router(store, limits, stopping.clone()).await?;
    let listener = TcpListener::bind(address)
        .await
        .map_err(|cause| anyhow!("Cannot listen on {address}: {cause}."))?;
    tracing::info!(address = %listener.local_addr()?, "listening");
    // Otherwise small answers wait for an acknowledgement. A socket that refuses is only slower.
    let listener = listener.tap_io(|socket| _ = socket.set_nodelay(true));

    let serving =
        axum::serve(listener, router).with_graceful_shutdown(stopping.clone().cancelled_owned());
    let out_of_patience = async {
        stop.await;
        tracing::info!("stopping");
        stopping.cancel();
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        served = serving => served?,
        () = out_of_patience => tracing::warn!("some requests were cut off"),
    }
    Ok(())
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { _ = interrupt.recv().await })
}
