//! `kartei-cli sync` and `conflicts`.

use anyhow::Result;
use kartei_tests::{Finished, Instance, Sandbox};
use serde_json::{Value, json};

use super::device::FRUIT;

pub(crate) fn sync(home: &Sandbox, token: &str, line: &str) -> Result<Finished> {
    Ok(home
        .cli_command(&Vec::from_iter(["sync"].into_iter().chain(line.split(' '))))?
        .env("KARTEI_TOKEN", token)
        .output()?
        .into())
}

/// `a.kartei` has the fruit, and has synced. Gives the token and the flags that name the remote.
pub(crate) async fn shared(home: &Sandbox) -> Result<(Instance, String, String)> {
    let (instance, token) = (
        Instance::start(home, "server.sqlite", &[]).await?,
        home.server("server.sqlite", &["token", "create", "shop"])?,
    );
    home.write("t.csv", FRUIT)?;
    home.cli(&["import", "a.kartei", "t.csv"])?;
    let remote = format!("--server {} --remote shop", instance.url);
    assert_eq!(
        sync(home, &token, &format!("a.kartei {remote}"))?.stdout,
        "Sent 3 and received 0 changes.\n"
    );
    Ok((instance, token, remote))
}

#[tokio::test]
async fn two_databases_sync_clash_and_settle() -> Result<()> {
    let home = Sandbox::new()?;
    let (_instance, token, remote) = shared(&home).await?;
    sync(&home, &token, &format!("b.kartei {remote}"))?;
    for (database, count) in [("a.kartei", "count=5"), ("b.kartei", "count=7")] {
        home.cli(&["set", database, "t", "--where", "name=apple", count])?;
    }
    sync(&home, &token, "a.kartei")?;
    let second = sync(&home, &token, "b.kartei")?;
    assert!(second.code == Some(0) && second.stderr.contains("Conflicts: 1"), "{second:?}");
    sync(&home, &token, "a.kartei")?;

    let listed: Value =
        serde_json::from_str(&home.cli(&["conflicts", "a.kartei", "--format", "json"])?)?;
    let members =
        ["kind", "table", "record", "field", "kept", "other"].map(|name| &listed[0][name]);
    assert_eq!(json!(members), json!(["value", "t", "apple", "count", "7", "5"]));
    assert!(home.cli(&["conflicts", "a.kartei"])?.contains("apple   count  7     5"));
    home.cli(&["conflicts", "a.kartei", "--take-other", listed[0]["id"].as_str().unwrap()])?;
    sync(&home, &token, "a.kartei")?;
    sync(&home, &token, "b.kartei")?;
    assert_eq!(home.cli(&["conflicts", "b.kartei"])?, "No conflicts.\n");
    assert_eq!(home.cli(&["query", "b.kartei", "t", "--where", "count=5", "--count"])?, "1\n");

    let file = std::fs::read(home.home().join("a.kartei"))?;
    assert!(!String::from_utf8_lossy(&file).contains(&token[9..]));
    Ok(())
}

#[tokio::test]
async fn a_sync_that_cannot_start_says_why_and_creates_nothing() -> Result<()> {
    let home = Sandbox::new()?;
    let (instance, token, remote) = shared(&home).await?;
    home.cli(&["import", "unlinked.kartei", "t.csv"])?;
    let fails = |token: &str, line: &str, cause: &str| {
        let finished = sync(&home, token, line)?;
        assert!(finished.code == Some(1) && finished.stderr.contains(cause), "{finished:?}");
        anyhow::Ok(())
    };
    fails("", &format!("new.kartei {remote}"), "KARTEI_TOKEN")?;
    fails("wrong", &format!("new.kartei {remote}"), "does not accept this token")?;
    fails(&token, &format!("new.kartei {remote}/x"), "A remote's name")?;
    fails(&token, "new.kartei --server localhost --remote shop", "has to start with")?;
    fails(&token, "unlinked.kartei", "--server")?;
    instance.stop().await?;
    fails(&token, &format!("new.kartei {remote}"), "cannot be reached")?;
    assert!(!home.home().join("new.kartei").exists());
    Ok(())
}

#[tokio::test]
async fn a_copy_syncs_for_its_owner_but_takes_no_strangers_token() -> Result<()> {
    let (home, stranger) = (Sandbox::new()?, Sandbox::new()?);
    let (_instance, token, _) = shared(&home).await?;
    for sandbox in [&home, &stranger] {
        std::fs::copy(home.home().join("a.kartei"), sandbox.home().join("copy.kartei"))?;
    }
    let (own, foreign) =
        (sync(&home, &token, "copy.kartei")?, sync(&stranger, "their-own", "copy.kartei")?);
    assert!(own.code == Some(0) && own.stderr.contains("is a copy"), "{own:?}");
    assert!(
        foreign.code == Some(1) && foreign.stderr.contains("name that with --server"),
        "{foreign:?}"
    );
    assert_eq!(sync(&home, &token, "copy.kartei")?.stderr, "");
    Ok(())
}
