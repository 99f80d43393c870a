use std::path::PathBuf;

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use kartei_tests::{Desktop, Site, Window, binary};
use minisign::KeyPair;
use serde_json::json;

/// The plugin installs only what starts like a program.
const RELEASE: &[u8] = b"\x7fELF, and then enough of the next version to fill the header of one";

/// Announces version 99, signed by `signer`.
fn publish(site: &Site, signer: &KeyPair) -> Result<String> {
    let signature = minisign::sign(None, &signer.sk, RELEASE, None, None)?.into_string();
    let (url, signature) = (site.serve("/kartei", RELEASE), BASE64_STANDARD.encode(signature));
    Ok(site.serve(
        "/latest.json",
        json!({ "version": "99.0.0", "url": url, "signature": signature }).to_string(),
    ))
}

/// Runs a copy of the app, which an update replaces as it would an AppImage.
async fn launch<'a>(
    desktop: &'a Desktop,
    endpoint: &str,
    trusted: &KeyPair,
) -> Result<(Window<'a>, PathBuf)> {
    let program = desktop.home().join("kartei");
    // By another process, since a file that one of ours still has open for writing cannot be run.
    std::process::Command::new("cp").arg(binary("kartei")?).arg(&program).status()?;
    let key = BASE64_STANDARD.encode(trusted.pk.to_box()?.into_string());
    let config = json!({ "endpoints": [endpoint], "pubkey": key }).to_string();
    Ok((desktop.launch_program(&program, &[], &[("KARTEI_TEST_UPDATER", config)]).await?, program))
}

#[tokio::test]
async fn a_newer_version_is_offered_and_installed_only_on_consent_and_with_our_signature()
-> Result<()> {
    let (desktop, site) = (Desktop::start()?, Site::start()?);
    let (ours, theirs) =
        (KeyPair::generate_unencrypted_keypair()?, KeyPair::generate_unencrypted_keypair()?);
    let (app, program) = launch(&desktop, &publish(&site, &theirs)?, &ours).await?;
    app.expect_texts("[aria-label=Update] p", &["Kartei 99.0.0 is available"]).await?;
    app.screenshot("update").await?;
    assert_eq!(site.requests(), ["/latest.json"]);

    app.press("Install").await?;
    app.expect_alert("its signature is not Kartei's").await?;
    assert_eq!(program.metadata()?.len(), binary("kartei")?.metadata()?.len());

    publish(&site, &ours)?;
    app.press("Later").await?;
    app.run_command("Check for updates").await?;
    app.press("Install").await?;
    app.expect("document.body.textContent.includes('The update is installed')", true).await?;
    assert_eq!(std::fs::read(program)?, RELEASE);
    Ok(())
}
