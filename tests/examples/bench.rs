//! The toolkit's benchmark, in the real window: `cargo xtask bench`.

#[cfg(target_os = "linux")]
#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let desktop = kartei_tests::Desktop::start()?;
    let window = desktop.launch_program(&kartei_tests::binary("kartei-probe")?, &[]).await?;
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

#[cfg(not(target_os = "linux"))]
fn main() {
    eprintln!("The benchmark drives WebKitWebDriver, which needs Linux.");
}
