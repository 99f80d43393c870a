//! The command line of `kartei-server`. The doc comments below are the text of `--help`.

use std::num::NonZeroU32;

use clap::{Parser, Subcommand};
use kartei_server::Limits;

/// The server through which Kartei syncs.
#[derive(Parser)]
#[command(name = "kartei-server", version)]
pub(crate) struct Arguments {
    /// postgres://…, sqlite://… or the path of an SQLite file
    #[arg(
        long,
        global = true,
        value_name = "URL",
        env = "KARTEI_DATABASE",
        hide_env_values = true,
        default_value = "kartei-server.sqlite"
    )]
    pub(crate) database: String,
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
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
pub(crate) enum TokenCommand {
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
