//! Lines for the user. Results go to standard output, and warnings and errors to standard error.

use std::io::{self, Write};

use anyhow::Result;

/// Writes a line to standard output.
pub(crate) fn say(line: &str) -> Result<()> {
    writeln!(io::stdout(), "{}", printable(line))?;
    Ok(())
}

/// Writes a line to standard error. A failure is ignored, since there is nowhere to report it.
pub(crate) fn tell(line: std::fmt::Arguments) {
    writeln!(io::stderr(), "{}", printable(&line.to_string())).ok();
}

pub(crate) fn warn(warning: &str) {
    tell(format_args!("warning: {warning}"));
}

/// Escapes control characters, which could break a line or be interpreted by the terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            printable.extend(character.escape_debug());
        } else {
            printable.push(character);
        }
    }
    printable
}

/// "1 record" or "2 records".
pub(crate) fn format_record_count(count: u64) -> String {
    let noun = if count == 1 { "record" } else { "records" };
    format!("{count} {noun}")
}
