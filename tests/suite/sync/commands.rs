//! `kartei-cli sync` and `conflicts`.

use anyhow::Result;
use kartei_tests::{Finished, Instance, Sandbox};
use serde_json::{Value, json};

use super::device::FRUIT;

/// A sandbox's running server, with which its `a.kartei` has shared the fruit.
pub(crate) struct SharedFruit {
    pub(crate) instance: Instance,
    pub(crate) token: String,
    /// The flags of `kartei-cli sync` that name the remote.
    remote: String,
}

/// Runs `kartei-cli sync` with the arguments in `line`.
pub(crate) fn sync(home: &Sandbox, token: &str, line: &str) -> Result<Finished> {
    let mut arguments = vec!["sync"];
    arguments.extend(line.split(' '));
    let output = home.cli_command(&arguments)?.env("KARTEI_TOKEN", token).output()?;
    Ok(output.into())
}

pub(crate) async fn share_fruit(home: &Sandbox) -> Result<SharedFruit> {
    let instance = Instance::start(home, "server.sqlite", &[]).await?;
    let token = home.server("server.sqlite", &["token", "create", "shop"])?;
    home.write("t.csv", FRUIT)?;
    home.cli(&["import", "a.kartei", "t.csv"])?;

    let remote = format!("--server {} --remote shop", instance.url);
    let first_sync = sync(home, &token, &format!("a.kartei {remote}"))?;
    assert_eq!(first_sync.stdout, "Sent 3 and received 0 changes.\n");
    Ok(SharedFruit { instance, token, remote })
}

#[tokio::test]
async fn two_databases_sync_clash_and_settle() -> Result<()> {
    let home = Sandbox::new()?;
    let SharedFruit { instance: _instance, token, remote } = share_fruit(&home).await?;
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
    let SharedFruit { instance, token, remote } = share_fruit(&home).await?;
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
    let home = Sandbox::new()?;
    let stranger = Sandbox::new()?;
    let SharedFruit { instance: _instance, token, .. } = share_fruit(&home).await?;
    for sandbox in [&home, &stranger] {
        std::fs::copy(home.home().join("a.kartei"), sandbox.home().join("copy.kartei"))?;
    }
    let own = sync(&home, &token, "copy.kartei")?;
    let foreign = sync(&stranger, "their-own", "copy.kartei")?;
    assert!(own.code == Some(0) && own.stderr.contains("is a copy"), "{own:?}");
    assert!(
        foreign.code == Some(1) && foreign.stderr.contains("name that with --server"),
        "{foreign:?}"
    );
    assert_eq!(sync(&home, &token, "copy.kartei")?.stderr, "");
    Ok(())
}
