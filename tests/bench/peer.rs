//! The shells of SQLite and DuckDB, which take the same commands.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, bail};

const END: &str = "~end~";

pub(crate) struct Peer {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Peer {
    pub(crate) fn open(program: &str, database: &Path) -> Result<Self> {
        let mut command = Command::new(program);
        command
            .args(["-bail", "-batch", "-list", "-noheader"])
            .arg(database)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut process = command
            .spawn()
            .with_context(|| format!("cannot start {program}: use `cargo xtask bench`"))?;
        let (input, output) =
            process.stdin.take().zip(process.stdout.take()).context("no pipes")?;
        let mut peer = Self { process, input, output: BufReader::new(output) };
        peer.ask("SELECT 1;")?;
        Ok(peer)
    }

    /// The first cell of each row.
    pub(crate) fn ask(&mut self, commands: &str) -> Result<Vec<String>> {
        self.input.write_all(format!("{commands}\n.print {END}\n").as_bytes())?;
        let mut cells = Vec::new();
        for line in (&mut self.output).lines() {
            match line? {
                line if line == END => return Ok(cells),
                line => cells.extend(line.split('|').next().map(str::to_owned)),
            }
        }
        bail!("the shell refused: {commands}")
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // It has ended already if it has refused something.
        writeln!(self.input, ".quit").ok();
        self.process.wait().ok();
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}
