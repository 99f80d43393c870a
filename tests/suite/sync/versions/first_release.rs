//! The first release goes on syncing while a database uses nothing new, and is stopped once it does.
//!
//! `first-release.jsonl` is a log that the first release's `kartei-cli` has written, a body to a
//! line. It has every kind of body, field type and conflict. Never change it.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use axum::http::StatusCode;
use kartei_core::{
    Choice, Condition, DateOrder, Edit, FieldType, Layout, Link, Operator, Query, SavedView,
    Template, View, find_damage,
};
use kartei_protocol::Footprint;
use kartei_tests::SyncServer;
use serde_json::Value;

use super::{Log, kind_of};
use crate::sync::device::{Device, converge, pair};

const RECORDED_LOG: &str = include_str!("first-release.jsonl");

/// The keys that the first release skips without harm. `docs/protocol.md` has the reasons.
const HARMLESS_KEYS: [&str; 3] =
    ["/records/converted", "/conflicts/opened/link", "/conflicts/opened/choices"];

fn recorded_bodies() -> Result<Vec<Value>> {
    RECORDED_LOG.lines().map(|line| Ok(serde_json::from_str(line)?)).collect()
}

async fn device_with_recorded_log() -> Result<(SyncServer, Device)> {
    let server = SyncServer::start().await?;
    let log = Log::of(&server).await?;
    for body in RECORDED_LOG.lines() {
        log.append(body).await?;
    }
    let device = Device::of(&server).await?;
    let report = device.sync().await?;
    assert_eq!(report.sent, 0, "the log is taken as it is");
    Ok((server, device))
}

/// The tables, views and open conflicts that `bodies` add up to, by their ids.
fn final_state(bodies: &[Value]) -> BTreeMap<String, Value> {
    let items = |list: &Value| list.as_array().cloned().unwrap_or_default();
    let mut state = BTreeMap::new();
    for body in bodies {
        for list in ["tables", "views"] {
            for pair in items(&body["definitions"][list]) {
                state.insert(pair[0].to_string(), pair[1].clone());
            }
        }
        for conflict in items(&body["conflicts"]["opened"]) {
            state.insert(conflict["id"].to_string(), conflict);
        }
        for id in items(&body["conflicts"]["settled"]) {
            state.remove(&id.to_string());
        }
    }
    state.retain(|_, definition| !definition.is_null());
    state
}

/// The path of each key in `json`, such as `/definitions/tables/fields/name`.
fn add_key_paths(json: &Value, path: &str, paths: &mut BTreeSet<String>) {
    match json {
        // The keys of `widths` are ids.
        Value::Object(members) if !path.ends_with("/widths") => {
            for (key, value) in members {
                let key_path = format!("{path}/{key}");
                add_key_paths(value, &key_path, paths);
                paths.insert(key_path);
            }
        }
        Value::Array(items) => {
            for item in items {
                add_key_paths(item, path, paths);
            }
        }
        _ => {}
    }
}

/// The keys in `bodies` that the recorded log lacks, without those within a harmless key.
fn new_keys_in(bodies: &[Value]) -> Result<Vec<String>> {
    let mut recorded = BTreeSet::new();
    add_key_paths(&Value::from(recorded_bodies()?), "", &mut recorded);
    let mut written = BTreeSet::new();
    add_key_paths(&Value::from(bodies), "", &mut written);

    let is_within_harmless_key =
        |path: &str| HARMLESS_KEYS.iter().any(|key| path.starts_with(&format!("{key}/")));
    Ok(written
        .difference(&recorded)
        .filter(|path| !is_within_harmless_key(path))
        .cloned()
        .collect())
}

#[tokio::test]
async fn its_log_is_read_as_it_reads_it_itself() -> Result<()> {
    let (_server, device) = device_with_recorded_log().await?;

    assert_eq!(
        device.lines_of("fruit").await?,
        [
            "apple|1.20|8||2024-03-25|Kent",
            "fig|3.10|2|||",
            "pear|2.00|3||2024-04-01|",
            "plum|0.80|2|ripe||"
        ]
    );
    assert_eq!(device.lines_of("rates").await?, ["EUR|1", "USD|1.08"]);
    assert_eq!(device.lines_of("crates").await?, ["crate"]);
    assert_eq!(
        device.lines_of("t").await?[0],
        "Zoë|two\nlines|-7|1234.50|true|2024-12-31|2024-12-31T23:59:00+01:00|red|red, blue|\
         a@example.com|example.com/a|32x32.png|北京"
    );
    let gallery = "gallery, filters: 1, sort keys: 1, hidden fields: 1";
    let stock = "stock: integer, by default 1, from 0";
    assert_eq!(
        device.clashes()?,
        [
            &format!("definition: Stock of crates: {gallery} / Stock of boxes: {gallery}"),
            "definition: crates / boxes",
            &format!("definition: {stock}, up to 60 / {stock}, up to 50"),
            "deletion: 3 / (record deleted)",
            "deletion: Kent / (field deleted)",
            &format!("deletion: Reserve: {gallery} / (view deleted)"),
            "deletion: crate / (table deleted)",
            "retyping: ripe (as date) / ripe (as text)",
            "value: 8 / 6",
        ]
    );
    assert_eq!(find_damage(&device.database.reader())?, [""; 0]);
    Ok(())
}

/// This fails if a new key is written while it is unused. Give that key a `skip_serializing_if`.
#[tokio::test]
async fn the_same_content_is_written_as_it_writes_it() -> Result<()> {
    let (_old_server, mut device) = device_with_recorded_log().await?;

    let (_new_server, log) = Log::filled_by(&mut device).await?;

    let written = log.bodies().await?;
    let kinds: BTreeSet<&str> = written.iter().map(kind_of).collect();
    assert_eq!(kinds, ["conflicts", "definitions", "images", "records"].into());
    assert_eq!(new_keys_in(&written)?, [""; 0]);
    let recorded = recorded_bodies()?;
    assert_eq!(final_state(&written), final_state(&recorded));
    let images = |bodies: &[Value]| bodies.iter().find_map(|body| body.get("images")).cloned();
    assert_eq!(images(&written), images(&recorded));
    Ok(())
}

#[tokio::test]
async fn conversions_and_their_conflicts_add_only_harmless_keys() -> Result<()> {
    let (server, a, b) = pair().await?;
    let table = a.table()?;
    let link = Link { table: table.id, key: table.fields[0].id };
    a.set("pear", "note", "apple").await?;
    converge(&[&a, &b]).await?;
    let make_link = a.define("note", |field| {
        field.format.kind = FieldType::Link;
        field.settings.link = Some(link);
    });
    make_link.await?;
    let make_choices = a.define("count", |field| {
        field.format.kind = FieldType::Choice;
        field.settings.choices = vec![Choice::nth(0, "few"), Choice::nth(1, "many")];
    });
    make_choices.await?;
    converge(&[&a, &b]).await?;
    for (device, note, count) in [(&a, "pear", "few"), (&b, "apple", "many")] {
        device.set("apple", "note", note).await?;
        device.set("apple", "count", count).await?;
    }

    converge(&[&a, &b]).await?;

    let mut expected = HARMLESS_KEYS;
    expected.sort_unstable();
    assert_eq!(new_keys_in(&Log::of(&server).await?.bodies().await?)?, expected);
    Ok(())
}

#[tokio::test]
async fn what_it_has_too_stays_in_version_1() -> Result<()> {
    let (server, a, b) = pair().await?;
    a.write(Edit::AddTemplate(Template::ALL[0])).await?;
    a.write(Edit::AddTemplate(Template::ALL[1])).await?;
    let with_date_rules = a.define("due", |field| {
        field.format.kind = FieldType::Date;
        field.settings.default = "today".into();
        field.settings.rules.min = "2024-01-01".into();
    });
    with_date_rules.await?;
    save_filter(&a, "note", "today").await?;

    converge(&[&a, &b]).await?;

    for body in Log::of(&server).await?.bodies().await? {
        assert_ne!(kind_of(&body), "version-2", "{body}");
    }
    Ok(())
}

async fn save_filter(device: &Device, field: &str, operand: &str) -> Result<()> {
    let table = device.table()?;
    let condition = Condition::new(table.field_named(field)?.id, Operator::AtLeast, operand);
    let view =
        View { query: Query::matching([condition]), layout: Layout::List, ..View::default() };
    device.write(Edit::SaveView(SavedView::new(table.id, "Filtered".into(), view))).await
}

/// After `use_something_new`, the log has an entry that the first release can neither read nor push past.
async fn expect_version_2(use_something_new: impl AsyncFn(&Device) -> Result<()>) -> Result<()> {
    let (server, a, b) = pair().await?;
    a.define("due", |field| field.format.kind = FieldType::Date).await?;
    converge(&[&a, &b]).await?;
    let log = Log::of(&server).await?;
    let before = log.end().await?;

    use_something_new(&a).await?;
    converge(&[&a, &b]).await?;

    let bodies = log.bodies().await?;
    assert_eq!(bodies.last().map(kind_of), Some("version-2"));
    let harmless_body = r#"{"images":[]}"#;
    let status = log.push(before, Footprint::Records(Vec::new()), harmless_body).await?;
    assert_eq!(status, StatusCode::CONFLICT);
    Ok(())
}

#[tokio::test]
async fn a_date_order_that_it_would_erase_stops_it() -> Result<()> {
    expect_version_2(async |device| {
        device.define("due", |field| field.format.date_order = Some(DateOrder::YearFirst)).await
    })
    .await
}

#[tokio::test]
async fn a_relative_date_that_it_would_ignore_stops_it() -> Result<()> {
    expect_version_2(async |device| save_filter(device, "due", "today").await).await?;
    expect_version_2(async |device| {
        device.define("due", |field| field.settings.rules.max = "tomorrow".into()).await
    })
    .await
}
