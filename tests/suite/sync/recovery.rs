//! Copied files, restored servers, and what a server refuses.

use anyhow::Result;
use kartei_core::{Edit, Remote, Step, sync};
use kartei_server::Limits;
use kartei_tests::SyncServer;

use super::device::{Device, converge, pair, pair_on};

/// Returns a function that restores the server's log to its present state.
fn back_up(server: &SyncServer) -> Result<impl FnOnce() -> Result<()>> {
    let log = rusqlite::Connection::open(server.folder.path().join("server.sqlite"))?;
    let head: i64 = log.query_row("SELECT head FROM kartei_remotes", [], |row| row.get(0))?;
    let restore = format!(
        "DELETE FROM kartei_entries WHERE number > {head}; UPDATE kartei_remotes SET head = {head}"
    );
    Ok(move || Ok(log.execute_batch(&restore)?))
}

#[derive(Debug, Clone, Copy)]
enum LostChange {
    EditCell,
    DeleteRecord,
    DeleteField,
    DeleteTable,
}

#[tokio::test]
async fn after_a_restore_a_stale_device_does_not_silently_repeat_what_was_taken_back() -> Result<()>
{
    use LostChange::{DeleteField, DeleteRecord, DeleteTable, EditCell};
    for change in [EditCell, DeleteRecord, DeleteField, DeleteTable] {
        for is_stale_first in [false, true] {
            let (server, a, stale) = pair().await?;
            let restore = back_up(&server)?;
            match change {
                EditCell => a.set("apple", "count", "5").await?,
                DeleteRecord => a.delete("pear").await?,
                DeleteField => a.delete_field("count").await?,
                DeleteTable => a.write(Edit::DeleteTable { table: a.table()?.id }).await?,
            }
            converge(&[&a, &stale]).await?;
            a.database.step(Step::Undo).await?;
            a.sync().await?;
            restore()?;

            let order = if is_stale_first { [&stale, &a] } else { [&a, &stale] };
            converge(&order).await?;

            let clashes = a.clashes()?;
            let is_still_undone = a.lines().await? == ["apple|1|", "pear|2|"];
            assert!(!clashes.is_empty(), "{change:?}");
            assert!(is_still_undone || clashes == ["value: 5 / 1"], "{change:?}");
        }
    }
    Ok(())
}

#[tokio::test]
async fn a_copy_is_recognised_and_merges_like_any_device() -> Result<()> {
    let (_server, mut a, b) = pair().await?;
    a.import("t.csv", "name\nfig\n").await?;
    a.set("apple", "count", "5").await?;
    let copy = a.copy().await?;
    assert_eq!(
        [&a, &copy].map(|device| sync::connection(&device.database).unwrap().unwrap().is_copy),
        [false, true]
    );

    a.set("fig", "count", "9").await?;
    copy.set("fig", "note", "dried").await?;
    converge(&[&a, &copy, &b]).await?;
    assert_eq!(b.lines().await?, ["apple|5|", "fig|9|dried", "pear|2|"]);
    assert_eq!(b.conflicts()?, []);
    Ok(())
}

#[tokio::test]
async fn a_restored_server_gets_back_what_it_lost_even_after_it_has_moved_on() -> Result<()> {
    let (server, a, b) = pair().await?;
    let restore = back_up(&server)?;
    a.import("t.csv", "name,extra\nfig,new\n").await?;
    a.set("apple", "count", "5").await?;
    a.delete("pear").await?;
    a.sync().await?;
    restore()?;
    for note in ["a", "b", "red"] {
        b.set("apple", "note", note).await?;
        assert!(!b.sync().await?.has_recovered);
    }

    assert!(a.sync().await?.has_recovered);
    converge(&[&a, &b, &Device::of(&server).await?]).await?;
    assert_eq!(b.lines().await?, ["apple|5|red|", "fig|||new"]);
    assert_eq!(b.conflicts()?, []);
    Ok(())
}

#[tokio::test]
async fn devices_can_move_to_an_empty_server_one_after_another() -> Result<()> {
    let (_old, mut a, mut b) = pair().await?;
    let new = SyncServer::start().await?;
    b.set("apple", "note", "red").await?;
    for device in [&mut a, &mut b] {
        device.remote = Remote::new(&new.url, SyncServer::REMOTE, false)?;
        device.token = new.token.clone();
        sync::connect(&device.database, device.remote.clone()).await?;
    }
    converge(&[&a, &b]).await?;
    assert_eq!(a.lines().await?, ["apple|1|red", "pear|2|"]);
    assert_eq!(a.conflicts()?, []);
    Ok(())
}

#[tokio::test]
async fn a_record_that_is_too_large_is_set_aside_and_blocks_nothing() -> Result<()> {
    let limits = Limits { body_bytes: 5_000, ..SyncServer::generous() };
    let server = SyncServer::with(None, limits, |routes| routes).await?;
    let (a, b) = pair_on(&server).await?;
    let figs: String = (0..500).map(|number| format!("fig {number}\n")).collect();
    a.import("t.csv", &format!("name\n{figs}")).await?;
    a.set("apple", "note", &"x".repeat(6_000)).await?;
    let report = a.sync().await?;
    assert!(
        matches!(&report.set_aside[..], [only] if only.contains("“apple”") && only.contains("5000")),
        "{report:?}"
    );
    assert_eq!(b.sync().await?.received, 500);
    assert_eq!(a.pending()?, 1);

    a.set("apple", "note", "short").await?;
    converge(&[&a, &b]).await
}

#[tokio::test]
async fn a_read_only_device_follows_and_keeps_its_own_edits_to_itself() -> Result<()> {
    let (server, a, mut reader) = pair().await?;
    reader.token = server.store.create_token(SyncServer::REMOTE, true).await?;
    reader.set("pear", "note", "mine").await?;
    a.set("apple", "count", "5").await?;
    a.sync().await?;
    assert!(reader.sync().await?.set_aside[0].contains("may only read"));
    assert_eq!(reader.lines().await?, ["apple|5|", "pear|2|mine"]);
    assert_eq!(a.sync().await?.received, 0);

    reader.database.step(Step::Undo).await?;
    converge(&[&a, &reader]).await
}
