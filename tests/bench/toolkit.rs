//! The toolkit's round trips, in the real window.

use anyhow::Result;
use kartei_tests::{Desktop, binary};

pub(crate) async fn run() -> Result<()> {
    let desktop = Desktop::start()?;
    let window = desktop.launch_program(&binary("kartei-probe")?, &[], &[]).await?;
    window.expect("'probe' in window", true).await?;
    println!(
        "| Items in the list | Bare `invoke` | Command that changes a property | Command that changes an item |\n|---|---|---|---|"
    );
    for call in ["roundTrips(100)", "roundTrips(10000)", "roundTrips(100000)", "flood()"] {
        println!(
            "{}",
            window.script(&format!("return probe.{call}")).await?.as_str().unwrap_or_default()
        );
    }
    Ok(())
}
