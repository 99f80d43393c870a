//! `check`: looks for damage in a database.

use anyhow::{Result, bail};
use kartei_core::{Database, find_damage};

use crate::output::{say, tell};

pub(crate) async fn run(database: &Database, _no_arguments: ()) -> Result<()> {
    let problems = database.read(find_damage).await?;
    if problems.is_empty() {
        return say("ok");
    }
    for problem in problems {
        tell(format_args!("{problem}"));
    }
    bail!("“{}” is damaged. Restore it from a backup.", database.path().display());
}
