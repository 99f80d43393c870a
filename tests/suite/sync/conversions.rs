//! Making a link or renaming a choice rewrites cells, but enters no value: it outweighs nobody's edit.

use anyhow::Result;
use kartei_core::{
    Choice, ConflictKind, Destination, Edit, FieldType, Import, ImportOptions, ImportSource, Link,
    Monitor, Query, Reference, Step, find_damage,
};

use super::device::{Device, converge, pair};
use super::merging::{both_ways, both_ways_from, take_other};

/// Like `both_ways`, after a `start` that both devices know of. Every fruit's note is "Ann" by then.
async fn both_ways_after(
    start: impl AsyncFn(&Device) -> Result<()>,
    one: impl AsyncFn(&Device) -> Result<()>,
    other: impl AsyncFn(&Device) -> Result<()>,
    check: impl AsyncFn(&Device, &Device) -> Result<()>,
) -> Result<()> {
    let prepare = async |a: &Device, b: &Device| {
        a.import("people.csv", "name\nAnn\nBob\n").await?;
        a.import("t.csv", "name,count,note\nfig,3,Ann\n").await?;
        a.set("apple", "note", "Ann").await?;
        a.set("pear", "note", "Ann").await?;
        start(a).await?;
        converge(&[a, b]).await
    };
    both_ways_from(prepare, one, other, check).await
}

async fn nothing(_: &Device) -> Result<()> {
    Ok(())
}

async fn make_link(device: &Device) -> Result<()> {
    let people = device.database.table_named("people")?;
    let link = Link { table: people.id, key: people.fields[0].id };
    let defining = device.define("note", |field| {
        field.format.kind = FieldType::Link;
        field.settings.link = Some(link);
    });
    defining.await
}

async fn make_choices(device: &Device) -> Result<()> {
    let defining = device.define("note", |field| {
        field.format.kind = FieldType::MultipleChoice;
        field.settings.choices = vec![Choice::nth(0, "Ann"), Choice::nth(1, "Bob")];
    });
    defining.await
}

async fn rename_ann(device: &Device) -> Result<()> {
    let table = device.table()?;
    let mut field = table.field_named("note")?.clone();
    field.settings.choices[0].name = "Anna".into();
    let renamed_choices = vec![("Ann".into(), "Anna".into())];
    device.write(Edit::DefineField { table: table.id, field, renamed_choices }).await
}

async fn undo(device: &Device) -> Result<()> {
    device.database.step(Step::Undo).await?;
    Ok(())
}

/// The table has these records, none of them flagged, and there is no conflict.
async fn expect_clean(device: &Device, lines: &[&str]) -> Result<()> {
    assert_eq!(device.lines().await?, lines);
    assert_eq!(device.clashes()?, [""; 0]);
    let flagged = Query { only_flagged: true, ..Query::default() };
    let flagged = device.database.select(device.table()?.id, flagged, Monitor::default()).await?;
    assert_eq!(flagged.rows.len(), 0);
    Ok(())
}

#[tokio::test]
async fn a_new_link_takes_in_edits_deletions_and_new_records() -> Result<()> {
    let edit = async |b: &Device| {
        b.set("apple", "note", "Bob").await?;
        b.delete("pear").await?;
        b.import("t.csv", "name,count,note\nplum,4,Cy\n").await?;
        b.import("people.csv", "name\nCy\n").await
    };
    both_ways_after(nothing, make_link, edit, async |a, _| {
        expect_clean(a, &["apple|1|Bob", "fig|3|Ann", "plum|4|Cy"]).await
    })
    .await
}

#[tokio::test]
async fn a_new_link_meets_the_same_link_or_the_same_value() -> Result<()> {
    let link_and_edit = async |a: &Device| {
        make_link(a).await?;
        a.set("apple", "note", "Bob").await
    };
    let check = async |a: &Device, _: &Device| {
        expect_clean(a, &["apple|1|Bob", "fig|3|Ann", "pear|2|Ann"]).await
    };
    both_ways_after(nothing, link_and_edit, make_link, check).await?;
    both_ways_after(nothing, link_and_edit, async |b| b.set("apple", "note", "Bob").await, check)
        .await
}

#[tokio::test]
async fn an_edit_that_was_undone_after_linking_outweighs_nothing() -> Result<()> {
    let link_and_regret = async |a: &Device| {
        make_link(a).await?;
        a.set("apple", "note", "").await?;
        undo(a).await
    };
    let edit = async |b: &Device| b.set("apple", "note", "Bob").await;
    both_ways_after(nothing, link_and_regret, edit, async |a, _| {
        expect_clean(a, &["apple|1|Bob", "fig|3|Ann", "pear|2|Ann"]).await
    })
    .await
}

#[tokio::test]
async fn an_undone_link_leaves_names_and_no_ids() -> Result<()> {
    let edit = async |b: &Device| {
        b.set("apple", "note", "Bob").await?;
        b.import("t.csv", "name,count,note\nplum,4,Bob\n").await
    };
    let lines = ["apple|1|Bob", "fig|3|Ann", "pear|2|Ann", "plum|4|Bob"];
    both_ways_after(make_link, undo, edit, async |a, _| expect_clean(a, &lines).await).await?;

    // Also when the edits have arrived before the undo.
    both_ways_after(make_link, nothing, edit, async |a, b| {
        undo(a).await?;
        converge(&[a, b]).await?;
        assert_eq!(b.table()?.field_named("note")?.kind(), FieldType::Text);
        expect_clean(b, &lines).await
    })
    .await
}

#[tokio::test]
async fn a_deletion_can_be_undone_after_another_device_has_made_a_link() -> Result<()> {
    both_ways_after(
        nothing,
        make_link,
        async |b| b.delete("pear").await,
        async |a, b| {
            undo(b).await?;
            converge(&[a, b]).await?;
            expect_clean(a, &["apple|1|Ann", "fig|3|Ann", "pear|2|Ann"]).await
        },
    )
    .await
}

#[tokio::test]
async fn either_side_of_a_conflict_about_a_link_can_be_taken() -> Result<()> {
    let retype = async |a: &Device| {
        let defining = a.define("note", |field| {
            field.format.kind = FieldType::Date;
            field.settings.link = None;
        });
        defining.await
    };
    let edit = async |b: &Device| b.set("apple", "note", "Bob").await;
    both_ways_after(make_link, retype, edit, async |a, b| {
        assert_eq!(a.clashes()?, ["retyping: Bob (as date) / Bob (as link)"]);
        take_other(a, b).await?;
        expect_clean(b, &["apple|1|Bob", "fig|3|Ann", "pear|2|Ann"]).await
    })
    .await?;

    let unlink_and_edit = async |a: &Device| {
        undo(a).await?;
        a.set("apple", "note", "Zed").await
    };
    both_ways_after(make_link, unlink_and_edit, edit, async |a, b| {
        let conflict = a.conflicts()?.remove(0);
        let mut sides = [&conflict.kept, &conflict.other];
        sides.sort();
        assert_eq!(sides, ["Bob", "Zed"]);
        take_other(a, b).await?;
        assert_eq!(b.lines().await?[0], format!("apple|1|{}", conflict.other));
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_renamed_choice_takes_in_edits_and_deletions() -> Result<()> {
    let edit = async |b: &Device| {
        b.set("apple", "note", "Bob, Ann").await?;
        b.delete("pear").await?;
        b.import("t.csv", "name,count,note\nplum,4,Ann\n").await
    };
    both_ways_after(make_choices, rename_ann, edit, async |a, _| {
        expect_clean(a, &["apple|1|Bob, Anna", "fig|3|Anna", "plum|4|Anna"]).await
    })
    .await
}

#[tokio::test]
async fn choices_that_swap_their_names_keep_edits_and_conflicts_apart() -> Result<()> {
    let swap = async |a: &Device| {
        let table = a.table()?;
        let mut field = table.field_named("note")?.clone();
        field.settings.choices[0].name = "Bob".into();
        field.settings.choices[1].name = "Ann".into();
        let renamed_choices = vec![("Ann".into(), "Bob".into()), ("Bob".into(), "Ann".into())];
        a.write(Edit::DefineField { table: table.id, field, renamed_choices }).await
    };
    let edit = async |b: &Device| b.set("apple", "note", "Bob").await;
    both_ways_after(make_choices, swap, edit, async |a, _| {
        expect_clean(a, &["apple|1|Ann", "fig|3|Bob", "pear|2|Bob"]).await
    })
    .await?;

    let swap_and_edit = async |a: &Device| {
        swap(a).await?;
        a.set("apple", "note", "Zed").await
    };
    both_ways_after(make_choices, swap_and_edit, edit, async |a, _| {
        let conflict = a.conflicts()?.remove(0);
        let mut sides = [conflict.kept, conflict.other];
        sides.sort();
        assert_eq!(sides, ["Ann", "Zed"]);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_value_that_reads_the_same_under_a_new_type_is_no_conflict() -> Result<()> {
    both_ways(
        async |a| a.set("apple", "count", "5").await,
        async |b| b.define("count", |field| field.format.kind = FieldType::Decimal).await,
        async |a, _| expect_clean(a, &["apple|5|", "pear|2|"]).await,
    )
    .await
}

async fn update(device: &Device) -> Result<()> {
    let table = device.table()?;
    let file = ImportSource::in_memory("more.csv", "name,origin\napple,Kent\nplum,Agen\n");
    let import = Import::prepare(file, ImportOptions::default(), Monitor::default()).await?;
    let destination = Destination::Update { table: table.id, key: table.fields[0].id };
    import.to(destination).run(&device.database, Monitor::default()).await?;
    Ok(())
}

#[tokio::test]
async fn the_same_update_by_key_on_two_devices_is_one() -> Result<()> {
    both_ways(update, update, async |a, b| {
        expect_clean(a, &["apple|1||Kent", "pear|2||", "plum|||Agen"]).await?;

        // The ids that the first import took are not given out again.
        a.delete("plum").await?;
        a.delete_field("origin").await?;
        update(a).await?;
        converge(&[a, b]).await?;
        assert_eq!(find_damage(&b.database.reader())?, [""; 0]);
        expect_clean(b, &["apple|1||Kent", "pear|2||", "plum|||Agen"]).await
    })
    .await
}

#[tokio::test]
async fn undoing_an_update_by_key_does_not_delete_what_another_device_has_imported() -> Result<()> {
    let (_server, a, b) = pair().await?;
    update(&a).await?;
    a.sync().await?;
    undo(&a).await?;
    a.sync().await?;
    update(&b).await?;

    converge(&[&b, &a]).await?;

    assert!(a.lines().await?.contains(&"plum|||Agen".to_owned()), "{:?}", a.lines().await?);
    assert!(a.conflicts()?.iter().all(|conflict| conflict.category == ConflictKind::Deletion));
    Ok(())
}

#[tokio::test]
async fn links_that_an_import_has_made_arrive_as_links() -> Result<()> {
    let (_server, a, b) = pair().await?;
    let file = a.path().with_file_name("other.db");
    rusqlite::Connection::open(&file)?.execute_batch(
        "PRAGMA foreign_keys = OFF;
         CREATE TABLE pets (owner REFERENCES owners); CREATE TABLE owners (name TEXT PRIMARY KEY);
         INSERT INTO pets VALUES ('Ann'); INSERT INTO owners VALUES ('Ann');",
    )?;
    let import =
        Import::prepare(ImportSource::file(file), ImportOptions::default(), Monitor::default())
            .await?;
    import.all_sheets(|_| ImportOptions::default()).run(&a.database, Monitor::default()).await?;
    converge(&[&a, &b]).await?;

    let pets = b.database.table_named("pets")?;
    let owners = b.database.table_named("owners")?;
    let pet = b.records(&pets).await?.remove(0);
    let owner = b.records(&owners).await?.remove(0);
    assert_eq!(pet.cell(0), Reference::to_record("Ann", owner.id));
    Ok(())
}
