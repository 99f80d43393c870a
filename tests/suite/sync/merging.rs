//! What the offline changes of two devices add up to, and the conflicts that they cause.

use anyhow::Result;
use kartei_core::{
    Choice, Edit, Error, FieldType, Link, Monitor, Query, RecordSyncStatus, SavedView, Side, Step,
    Template, Value, View, find_damage, images, sync,
};

use super::device::{Device, converge, pair};

/// Runs two offline changes, once for each order in which the devices come back.
pub(super) async fn both_ways(
    one: impl AsyncFn(&Device) -> Result<()>,
    other: impl AsyncFn(&Device) -> Result<()>,
    check: impl AsyncFn(&Device, &Device) -> Result<()>,
) -> Result<()> {
    both_ways_from(async |_, _| Ok(()), one, other, check).await
}

/// Like `both_ways`, after `prepare` has run on the two devices.
pub(super) async fn both_ways_from(
    prepare: impl AsyncFn(&Device, &Device) -> Result<()>,
    one: impl AsyncFn(&Device) -> Result<()>,
    other: impl AsyncFn(&Device) -> Result<()>,
    check: impl AsyncFn(&Device, &Device) -> Result<()>,
) -> Result<()> {
    for is_swapped in [false, true] {
        let (_server, a, b) = pair().await?;
        prepare(&a, &b).await?;
        one(&a).await?;
        other(&b).await?;
        let order = if is_swapped { [&b, &a] } else { [&a, &b] };
        converge(&order).await?;
        check(&a, &b).await?;
    }
    Ok(())
}

/// Resolves the first conflict on `device` by taking the other side, which has to settle all on `peer`.
pub(super) async fn take_other(device: &Device, peer: &Device) -> Result<()> {
    sync::resolve_conflict(&device.database, device.conflicts()?[0].id, Side::Other).await?;
    converge(&[device, peer]).await?;
    assert_eq!(peer.conflicts()?, []);
    Ok(())
}

#[tokio::test]
async fn tables_links_views_and_images_reach_a_new_device() -> Result<()> {
    let (server, a, _) = pair().await?;
    a.write(Edit::AddTemplate(Template::ALL[0])).await?;
    a.write(Edit::AddTemplate(Template::ALL[1])).await?;
    a.set("apple", "note", "\"quoted\"\n\0\\ 北京 🍎").await?;
    let c = Device::of(&server).await?;
    converge(&[&a, &c]).await?;
    assert_eq!(c.lines().await?[0], "apple|1|\"quoted\"\n\0\\ 北京 🍎");

    let mut image_count = 0;
    for table in &c.database.catalogue().tables {
        for record in c.records(table).await? {
            for (field, value) in table.fields.iter().zip(table.values(&record)) {
                if field.kind() == FieldType::Image
                    && let Value::Reference(reference) = value
                {
                    let received = images::preview(&c.database.reader(), reference.image())?;
                    let sent = images::preview(&a.database.reader(), reference.image())?;
                    assert_eq!(received.0, sent.0);
                    image_count += 1;
                }
            }
        }
    }
    assert!(image_count > 0);
    assert_eq!(find_damage(&c.database.reader())?, [""; 0]);
    Ok(())
}

#[tokio::test]
async fn edits_to_different_fields_or_to_the_same_value_are_no_conflict() -> Result<()> {
    both_ways(
        async |a| {
            a.set("apple", "count", "5").await?;
            a.set("pear", "note", "ripe").await
        },
        async |b| {
            b.set("apple", "note", "red").await?;
            b.set("pear", "note", "ripe").await
        },
        async |a, _| {
            assert_eq!(a.lines().await?, ["apple|5|red", "pear|2|ripe"]);
            assert_eq!(a.clashes()?, [""; 0]);
            Ok(())
        },
    )
    .await
}

#[tokio::test]
async fn two_values_for_one_cell_are_a_conflict_that_either_device_resolves() -> Result<()> {
    let (_server, a, b) = pair().await?;
    a.set("apple", "count", "5").await?;
    b.set("apple", "count", "7").await?;
    let statuses = async |device: &Device| {
        let table = device.table()?;
        let records = device.records(&table).await?;
        anyhow::Ok(sync::record_statuses(&device.database.reader(), &table, &records)?)
    };
    assert_eq!(statuses(&a).await?, [Some(RecordSyncStatus::Pending), None]);
    assert_eq!(a.pending()?, 1);

    converge(&[&a, &b]).await?;
    assert_eq!(a.clashes()?, ["value: 7 / 5"]);
    assert_eq!(statuses(&a).await?, [Some(RecordSyncStatus::Conflict), None]);
    assert_eq!(a.conflicts()?[0].own, Some(Side::Other));
    assert_eq!(b.conflicts()?[0].own, Some(Side::Kept));

    take_other(&a, &b).await?;
    assert_eq!(b.lines().await?[0], "apple|5|");
    assert_eq!(statuses(&b).await?, [None, None]);
    Ok(())
}

#[tokio::test]
async fn a_value_that_two_devices_overrule_is_one_conflict() -> Result<()> {
    let (server, a, b) = pair().await?;
    let reader = server.store.create_token(kartei_tests::SyncServer::REMOTE, true).await?;
    let mut c = Device { token: reader, ..Device::of(&server).await? };
    c.sync().await?;
    for (device, count) in [(&a, "5"), (&b, "6"), (&c, "7")] {
        device.set("apple", "count", count).await?;
    }
    // The third merges the first one's value, but does not get to push before the second has.
    a.sync().await?;
    c.sync().await?;
    c.token = server.token.clone();
    converge(&[&b, &c, &a]).await?;
    assert_eq!(a.clashes()?, ["value: 7 / 5", "value: 7 / 6"]);
    Ok(())
}

#[tokio::test]
async fn an_edit_outweighs_the_deletion_of_its_record() -> Result<()> {
    both_ways(
        async |a| a.set("apple", "note", "red").await,
        async |b| b.delete("apple").await,
        async |a, b| {
            assert_eq!(a.lines().await?.len(), 2);
            assert_eq!(a.clashes()?, ["deletion: red / (record deleted)"]);
            take_other(a, b).await?;
            assert_eq!(b.lines().await?, ["pear|2|"]);
            Ok(())
        },
    )
    .await
}

#[tokio::test]
async fn an_edit_or_a_new_record_outweighs_the_deletion_of_its_field() -> Result<()> {
    both_ways(
        async |a| {
            a.set("apple", "count", "5").await?;
            a.import("t.csv", "name,count\nfig,9\n").await
        },
        async |b| b.delete_field("count").await,
        async |a, b| {
            assert_eq!(a.lines().await?, ["apple|5|", "fig|9|", "pear|2|"]);
            assert_eq!(
                a.clashes()?,
                ["deletion: 5 / (field deleted)", "deletion: 9 / (field deleted)"]
            );
            take_other(a, b).await?;
            assert_eq!(b.lines().await?, ["apple|", "fig|", "pear|"]);
            Ok(())
        },
    )
    .await
}

#[tokio::test]
async fn an_edit_outweighs_the_deletion_of_its_table() -> Result<()> {
    both_ways(
        async |a| a.set("apple", "count", "5").await,
        async |b| b.write(Edit::DeleteTable { table: b.table()?.id }).await,
        async |a, b| {
            assert_eq!(b.lines().await?.len(), 2);
            assert_eq!(b.clashes()?, ["deletion: 5 / (table deleted)"]);
            take_other(b, a).await?;
            assert!(a.table().is_err());
            Ok(())
        },
    )
    .await
}

#[tokio::test]
async fn an_edit_against_a_retyping_keeps_both_and_is_listed() -> Result<()> {
    both_ways(
        async |a| a.set("apple", "note", "red").await,
        async |b| b.define("note", |field| field.format.kind = FieldType::Date).await,
        async |a, b| {
            assert_eq!(a.clashes()?, ["retyping: red (as date) / red (as text)"]);
            take_other(a, b).await?;
            assert_eq!(b.table()?.field_named("note")?.kind(), FieldType::Text);
            Ok(())
        },
    )
    .await
}

#[tokio::test]
async fn definitions_merge_part_by_part_and_names_stay_distinct() -> Result<()> {
    let make = async |device: &Device, choice: &str| {
        device.import("new.csv", "x\n1\n").await?;
        let view = SavedView::new(device.table()?.id, "Mine".into(), View::default());
        device.write(Edit::SaveView(view)).await?;
        device.define("extra", |_| ()).await?;
        device.define("note", |field| field.settings.choices.push(Choice::nth(0, choice))).await
    };
    both_ways(
        async |a| {
            make(a, "red").await?;
            let renaming = a.define("count", |field| {
                field.name = "amount".into();
                field.settings.rules.min = "0".into();
            });
            renaming.await
        },
        async |b| {
            make(b, "green").await?;
            let adding_bar = b.define("count", |field| {
                field.settings.is_bar = true;
                field.settings.rules.max = "9".into();
            });
            adding_bar.await
        },
        async |a, _| {
            let catalogue = a.database.catalogue();
            let table = a.table()?;
            assert!(catalogue.table_named("new").is_ok() && catalogue.table_named("new 2").is_ok());
            assert_eq!(
                Vec::from_iter(table.fields.iter().map(|field| field.name.as_str())),
                ["name", "amount", "note", "extra", "extra 2"]
            );
            assert!(table.fields[1].settings.is_bar && table.fields[2].settings.choices.len() == 2);
            assert!(catalogue.views_of(table.id).any(|view| view.name == "Mine 2"));
            assert_eq!(a.conflicts()?, []);
            Ok(())
        },
    )
    .await
}

#[tokio::test]
async fn two_names_for_one_field_are_a_conflict() -> Result<()> {
    let (_server, a, b) = pair().await?;
    a.define("note", |field| field.name = "remark".into()).await?;
    b.define("note", |field| field.name = "comment".into()).await?;
    converge(&[&a, &b]).await?;
    assert_eq!(a.clashes()?, ["definition: comment: text / remark: text"]);
    take_other(&a, &b).await?;
    assert!(b.table()?.field_named("remark").is_ok());
    Ok(())
}

#[tokio::test]
async fn tables_can_swap_names_and_link_to_a_later_one() -> Result<()> {
    let (_server, a, b) = pair().await?;
    let first = a.table()?.id;
    a.import("u.csv", "kind\nred\n").await?;
    let kinds = a.database.table_named("u")?;
    a.set("apple", "note", "red").await?;
    a.define("note", |field| {
        field.format.kind = FieldType::Link;
        field.settings.link = Some(Link { table: kinds.id, key: kinds.fields[0].id });
    })
    .await?;
    converge(&[&a, &b]).await?;
    for (table, name) in [(first, "x"), (kinds.id, "t"), (first, "u")] {
        a.write(Edit::RenameTable { table, name: name.into() }).await?;
    }
    converge(&[&a, &b]).await?;
    let note: String = rusqlite::Connection::open(b.path())?.query_row(
        "SELECT note FROM u WHERE name = 'apple'",
        [],
        |row| row.get(0),
    )?;
    assert_eq!(note, "red");
    Ok(())
}

#[tokio::test]
async fn a_merge_that_breaks_a_unique_rule_flags_both_and_drops_neither() -> Result<()> {
    let (_server, a, b) = pair().await?;
    a.define("note", |field| field.settings.rules.unique = true).await?;
    converge(&[&a, &b]).await?;
    a.set("apple", "note", "best").await?;
    b.set("pear", "note", "best").await?;
    converge(&[&a, &b]).await?;
    let query = Query { only_flagged: true, ..Query::default() };
    let flagged = b.database.select(b.table()?.id, query, Monitor::default()).await?;
    assert_eq!(flagged.rows.len(), 2);
    assert_eq!(b.lines().await?, ["apple|1|best", "pear|2|best"]);
    Ok(())
}

#[tokio::test]
async fn undo_takes_back_only_this_devices_changes() -> Result<()> {
    let (_server, a, b) = pair().await?;
    a.define("count", |field| field.name = "amount".into()).await?;
    a.set("pear", "note", "mine").await?;
    a.set("apple", "note", "mine").await?;
    converge(&[&a, &b]).await?;
    b.set("apple", "note", "theirs").await?;
    b.define("extra", |_| ()).await?;
    converge(&[&b, &a]).await?;

    assert!(matches!(a.database.step(Step::Undo).await, Err(Error::Overtaken { .. })));
    a.database.step(Step::Undo).await?;
    a.database.step(Step::Undo).await?;
    assert!(
        matches!(a.database.step(Step::Undo).await, Err(Error::Overtaken { .. })),
        "the import has been built on"
    );
    converge(&[&a, &b]).await?;
    assert_eq!(b.lines().await?, ["apple|1|theirs|", "pear|2||"]);
    assert!(b.table()?.field_named("count").is_ok());
    a.database.step(Step::Redo).await?;
    assert!(a.table()?.field_named("amount").is_ok() && a.table()?.field_named("extra").is_ok());
    Ok(())
}

#[tokio::test]
async fn undo_does_not_take_back_a_value_that_another_device_has_entered_too() -> Result<()> {
    let set = async |device: &Device| device.set("apple", "count", "9").await;
    both_ways(set, set, async |a, b| {
        let undone = [a.database.step(Step::Undo).await, b.database.step(Step::Undo).await];
        // The server never hears of the later one, so only its device knows.
        assert!(undone.iter().any(|undone| matches!(undone, Err(Error::Overtaken { .. }))));
        Ok(())
    })
    .await
}

#[tokio::test]
async fn what_was_deleted_before_it_was_shared_stays_here_until_it_comes_back() -> Result<()> {
    let (server, a, b) = pair().await?;
    a.import("t.csv", "name,salary\nfig,hidden field\nplum,\n").await?;
    a.set("plum", "note", "hidden record").await?;
    a.delete("plum").await?;
    a.delete_field("salary").await?;
    converge(&[&a, &b]).await?;
    let log = rusqlite::Connection::open(server.folder.path().join("server.sqlite"))?;
    assert!(!log.prepare("SELECT 1 FROM kartei_entries WHERE body LIKE '%hidden %'")?.exists([])?);

    a.database.step(Step::Undo).await?;
    a.database.step(Step::Undo).await?;
    converge(&[&a, &b]).await?;
    assert_eq!(
        b.lines().await?,
        ["apple|1||", "fig|||hidden field", "pear|2||", "plum||hidden record|"]
    );
    Ok(())
}

#[tokio::test]
async fn a_field_whose_column_was_retired_merges_like_any_deleted_one() -> Result<()> {
    let use_up_columns = async |a: &Device| {
        a.import("t.csv", "name,note\nplum,unsent\n").await?;
        a.delete_field("note").await?;
        for prefix in ["a", "b", "c"] {
            let names: String = (0..700).map(|number| format!(",{prefix}{number}")).collect();
            a.import("t.csv", &format!("name{names}\nfig\n")).await?;
            a.database.step(Step::Undo).await?;
        }
        Ok(())
    };
    both_ways(
        use_up_columns,
        async |b| b.set("apple", "note", "red").await,
        async |_, b| {
            assert_eq!(b.lines().await?, ["apple|1|red", "pear|2|", "plum||unsent"]);
            Ok(())
        },
    )
    .await
}
