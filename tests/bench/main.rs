//! `cargo xtask bench`. `docs/performance.md` has the method.

mod engine;
#[cfg(target_os = "linux")]
mod memory;
mod orders;
mod peer;
mod report;
#[cfg(target_os = "linux")]
mod stream;
#[cfg(target_os = "linux")]
mod sync;
#[cfg(target_os = "linux")]
mod toolkit;
#[cfg(target_os = "linux")]
mod window;

use anyhow::Result;

const USUAL_RECORDS: u32 = 1_000_000;

#[tokio::main]
async fn main() -> Result<()> {
    let mut arguments: Vec<_> = std::env::args().skip(1).collect();
    #[cfg(target_os = "linux")]
    if let [first, write, database] = &arguments[..]
        && first == memory::CHILD_ARGUMENT
    {
        return memory::write_in_child(write, database.as_ref()).await;
    }
    let part = arguments
        .extract_if(.., |word| {
            ["engine", "memory", "window", "sync", "stream", "toolkit"].contains(&word.as_str())
        })
        .next();
    #[cfg(target_os = "linux")]
    if part.as_deref() == Some("toolkit") {
        return toolkit::run().await;
    }

    // On the target folder's disk, since a temporary folder may be in memory.
    let folder = tempfile::tempdir_in(std::env::current_exe()?.with_file_name(""))?;
    let csv = match arguments.first().map(|word| (word, word.parse())) {
        Some((path, Err(_))) => std::path::absolute(path)?,
        Some((_, Ok(records))) => orders::write(folder.path(), records)?,
        None => orders::write(folder.path(), USUAL_RECORDS)?,
    };
    let is_wanted = |name| part.as_deref().is_none_or(|part| part == name);
    if is_wanted("engine") {
        engine::run(&csv, folder.path()).await?;
    }
    #[cfg(target_os = "linux")]
    {
        if is_wanted("memory") {
            memory::run(&csv, folder.path()).await?;
        }
        if is_wanted("window") {
            window::run(&csv, folder.path()).await?;
        }
        if is_wanted("sync") {
            sync::run(&csv, folder.path()).await?;
        }
        if is_wanted("stream") {
            stream::run().await?;
        }
    }
    Ok(())
}
