use std::io::{self, Write};

use anyhow::{Result, ensure};
use kartei_core::Database;

pub(crate) async fn run(database: &Database, (): ()) -> Result<()> {
    let problems = database.read(kartei_core::find_damage).await?;
    problems.iter().for_each(|problem| crate::tell(format_args!("{problem}")));
    ensure!(
        problems.is_empty(),
        "“{}” is damaged. Restore it from a backup.",
        database.path().display()
    );
    Ok(writeln!(io::stdout(), "ok")?)
}
