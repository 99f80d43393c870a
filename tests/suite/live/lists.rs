use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use anyhow::{Result, ensure};
use axum::body::Body;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use kartei_core::{
    Activity, Edit, Error, FieldType, Followers, Http, RetryPolicy, Secret, Source, SourceError,
    Step, live,
};
use kartei_tests::{SyncServer, wait_until};

use super::site::{Service, keyed};
use crate::sync::device::{Device, converge};

type Failure = fn() -> Response;

const TWO: &str = r#"[{"id": 1, "price": 10}, {"id": 2, "price": 20}]"#;

async fn following(reply: &'static str) -> Result<(Service, Device)> {
    let (service, device) = (Service::start().await?, Device::alone().await?);
    device.follow(keyed(&service.put("/", reply))?, None).await?;
    Ok((service, device))
}

fn endless(chunk: &'static [u8], count: usize) -> Response {
    Body::from_stream(
        stream::repeat(chunk).map(Ok::<_, std::io::Error>).take(count).chain(stream::pending()),
    )
    .into_response()
}

#[tokio::test]
async fn a_refresh_adds_updates_and_marks_and_keeps_the_users_fields() -> Result<()> {
    let (service, device) = following(TWO).await?;
    device.define("note", |_| ()).await?;
    device.set("2", "note", "mine").await?;
    service.put("/", r#"[{"price": 10.50, "id": "1", "size": {"cm": 4}}, {"id": 3}]"#);
    let report = device.refresh().await?;
    assert_eq!((report.added, report.updated, report.gone), (1, 1, 1));
    assert_eq!(device.lines().await?, ["1|10.50||4|", "2|20|mine||true", "3||||"]);
    assert_eq!(device.table()?.field_named("price")?.kind(), FieldType::Decimal);

    device.define("price", |field| field.name = "cost".into()).await?;
    device.delete_field("size.cm").await?;
    service.put("/", "id,price,size.cm\n1,11,4\n2,21,5\n");
    device.refresh().await?;
    assert_eq!(device.lines().await?, ["1|11||", "2|21|mine|", "3|||true"]);
    assert_eq!(device.refresh().await?, Default::default());
    Ok(())
}

#[tokio::test]
async fn what_the_source_fills_cannot_be_edited_until_it_is_no_longer_followed() -> Result<()> {
    let (service, device) = following(TWO).await?;
    let table = device.table()?.id;
    assert!(
        device
            .set("1", "price", "5")
            .await
            .unwrap_err()
            .to_string()
            .contains("filled by the table's source")
    );
    assert!(
        device.write(Edit::AddBlankRecord { table }).await.is_err()
            && device.import("t.csv", "id\n9\n").await.is_err()
    );

    device.define("note", |_| ()).await?;
    service.put("/", r#"[{"id": 1, "price": 11, "more": "x"}, {"id": 2, "price": 20}]"#);
    device.refresh().await?;
    assert_eq!(device.database.step(Step::Undo).await?, "Add a field");
    device.write(Edit::SetSource { table, source: None }).await?;
    device.set("2", "price", "5").await?;
    assert_eq!(device.lines().await?, ["1|11|x", "2|5|"]);
    Ok(())
}

#[tokio::test]
async fn pages_are_followed_by_header_and_by_field() -> Result<()> {
    let (service, device) = (Service::start().await?, Device::alone().await?);
    let first = (
        [("link", r#"</list?page=9>; rel="last", </list?page=2>; title="a,b"; rel="prev next""#)],
        r#"{"tags": [{"a": 1}, {"a": 2}], "data": {"items": [{"id": 1}]}}"#,
    );
    service
        .put("/list?page=2", r#"{"data": {"items": [{"id": 2}]}, "links": {"next": "?page=3"}}"#);
    service.put("/list?page=3", r#"{"data": {"items": []}, "links": {"next": null}}"#);
    device.follow(keyed(&service.put("/list", first))?, None).await?;
    assert_eq!(
        (device.lines().await?, device.table()?.source.as_ref().unwrap().list.as_str()),
        (vec!["1".into(), "2".into()], "data.items")
    );

    let (other, url) =
        (Device::alone().await?, service.put("/odd", r#"{"rows": [{"id": 1}], "then": "odder"}"#));
    service.put("/odder", r#"{"rows": [{"id": 2}]}"#);
    assert_eq!(other.follow(Source { next: "then".into(), ..keyed(&url)? }, None).await?.added, 2);
    Ok(())
}

#[tokio::test]
async fn no_failure_on_any_page_changes_a_record() -> Result<()> {
    let (service, device) = following(TWO).await?;
    let (before, device) = (
        device.contents().await?,
        Device {
            http: Http::new(RetryPolicy {
                silence: Duration::from_millis(500),
                retries: 0,
                rest: Duration::ZERO,
                ..RetryPolicy::default()
            }),
            ..device
        },
    );
    let breaks_off = || {
        Body::from_stream(
            stream::iter([Ok("id,price\n1,5\n"), Err(std::io::Error::other("gone"))]).then(
                async |chunk| {
                    tokio::task::yield_now().await;
                    chunk
                },
            ),
        )
        .into_response()
    };
    let failures: [(_, Failure); 15] = [
        ("500", || StatusCode::INTERNAL_SERVER_ERROR.into_response()),
        ("404", || (StatusCode::NOT_FOUND, TWO).into_response()),
        ("web page", || {
            "<!DOCTYPE html><html><body><p>Down</p><p>Sorry</p></body></html>".into_response()
        }),
        ("quota", || r#"{"errors": [{"message": "quota"}], "data": []}"#.into_response()),
        ("without “id”", || "Service unavailable".into_response()),
        ("no list", || "null".into_response()),
        ("no list", || r#"{"id": "rate_limited", "message": "Slow down"}"#.into_response()),
        ("breaks off", || "id,price\n1,5\nFatal error: out of memory\n".into_response()),
        ("no records", || "".into_response()),
        ("JSON", || r#"[{"id": 1, "price": 5}, {"id": 2, "pri"#.into_response()),
        ("breaks off", || "id,price,note\n1,5,a\n2,6".into_response()),
        ("cut off", breaks_off),
        ("too long", || endless(b"id,price\n", 1)),
        ("64 MB", || endless(&[b' '; 1 << 20], 65)),
        ("circle", || ([("link", "</>; rel=next")], TWO).into_response()),
    ];
    service.put("/2", ([("link", "</3>; rel=next")], r#"[{"id": 7, "price": 1}]"#));
    for (cause, failure) in failures {
        for path in ["/3", "/"] {
            service.put("/", ([("link", "</2>; rel=next")], r#"[{"id": 1, "price": 5}]"#));
            service.answer(path, move |_| failure());
            let error = device.refresh().await.unwrap_err().to_string();
            assert!(error.contains(cause), "{cause} at {path}: {error}");
            assert_eq!(device.contents().await?, before);
        }
    }
    for empty in ["[]", "id,price\n"] {
        service.put("/", empty);
        assert!(
            matches!(device.refresh().await, Err(Error::Source(SourceError::NoRecords))),
            "{empty}"
        );
    }
    Ok(())
}

#[tokio::test]
async fn a_flaky_source_is_retried_and_an_unchanged_one_is_not_read() -> Result<()> {
    static REQUESTS: AtomicUsize = AtomicUsize::new(0);
    const DATE: &str = "Sun, 01 Mar 2026 10:00:00 GMT";
    let (service, device) = following(TWO).await?;
    service.answer("/", |asked| {
        match (
            REQUESTS.fetch_add(1, SeqCst),
            asked.get("if-none-match").zip(asked.get("if-modified-since")),
        ) {
            (0 | 1, _) => StatusCode::BAD_GATEWAY.into_response(),
            (2, _) => ([("etag", "\"a\""), ("last-modified", DATE)], "id,price\n1,5\n2,20\n")
                .into_response(),
            (_, Some((tag, date))) if tag == "\"a\"" && date == DATE => {
                StatusCode::NOT_MODIFIED.into_response()
            }
            _ => StatusCode::GONE.into_response(),
        }
    });
    assert_eq!(device.refresh().await?.updated, 1);
    for _ in 0..2 {
        assert_eq!(
            (device.refresh().await?, device.lines().await?),
            (Default::default(), vec!["1|5".into(), "2|20".into()])
        );
    }
    Ok(())
}

#[tokio::test]
async fn an_etag_is_not_trusted_once_the_records_have_changed_here() -> Result<()> {
    let (service, device) = following(TWO).await?;
    service.answer("/", |asked| {
        if asked.contains_key("if-none-match") {
            StatusCode::NOT_MODIFIED.into_response()
        } else {
            ([("etag", "\"a\"")], TWO).into_response()
        }
    });
    device.refresh().await?;
    device.delete("2").await?;
    assert_eq!(device.refresh().await?.added, 1);
    Ok(())
}

#[tokio::test]
async fn a_column_means_the_same_from_one_reply_to_the_next() -> Result<()> {
    let (service, device) = following(r#"[{"ID": 1, "p": "low", "P": "high", "day": "25/12/2024"}, {"ID": 2, "day": "03/04/2024"}]"#).await?;
    service.put("/", r#"[{"ID": 1, "P": "high", "p": "low", "day": "12/25/2024"}, {"ID": 2, "day": "03/04/2024"}]"#);
    device.refresh().await?;
    assert_eq!(device.lines().await?, ["1|low|high|12/25/2024", "2|||2024-04-03"]);
    Ok(())
}

#[tokio::test]
async fn nothing_is_marked_gone_while_pages_are_out_of_reach() -> Result<()> {
    let (service, device) = following(
        r#"{"data": [{"id": 1}, {"id": 2}], "included": [{"id": 7}, {"id": 8}, {"id": 9}]}"#,
    )
    .await?;
    for more in [r#""next": 2"#, r#""has_more": true"#, r#""next_cursor": "a.b""#] {
        service.put("/", format!("\u{feff}{{\"data\": [{{\"id\": 1}}], {more}}}"));
        assert!(device.refresh().await?.warnings[0].contains("further pages"));
        assert_eq!(device.lines().await?, ["1", "2"]);
    }
    Ok(())
}

#[tokio::test]
async fn a_secret_goes_only_to_the_sources_own_origin() -> Result<()> {
    for (header, sent) in [(Source::BEARER, "Bearer hush"), ("X-Key", "hush")] {
        let (own, other, device) =
            (Service::start().await?, Service::start().await?, Device::alone().await?);
        let last = other.put("/last", r#"[{"id": 3}]"#);
        let home = own.put("/home", ([("link", format!("<{last}>; rel=next"))], r#"[{"id": 2}]"#));
        let away =
            other.put("/away", ([("link", format!("<{home}>; rel=next"))], r#"[{"id": 1}]"#));
        let source = Source {
            header: header.into(),
            ..keyed(&own.put("/", (StatusCode::FOUND, [("location", away)])))?
        };
        assert_eq!(device.follow(source, Some(&Secret::new("hush")?)).await?.added, 3);

        let seen =
            |service: &Service| {
                Vec::from_iter(service.requests.lock().iter().map(|headers| {
                    headers.get(header).map(|value| value.to_str().unwrap().to_owned())
                }))
            };
        assert_eq!((seen(&own), seen(&other)), (vec![Some(sent.to_owned()); 2], vec![None; 2]));
        assert!(matches!(device.refresh().await, Err(Error::Source(SourceError::NeedsSecret(_)))));
        device.database.close().await?;
        assert!(!String::from_utf8_lossy(&std::fs::read(device.path())?).contains("hush"));
    }
    Ok(())
}

#[tokio::test]
async fn a_source_that_came_by_file_or_by_sync_is_not_contacted_without_consent() -> Result<()> {
    let (server, service) = (SyncServer::start().await?, Service::start().await?);
    let (mut a, b) = (Device::of(&server).await?, Device::of(&server).await?);
    a.follow(Source { minutes: 1, ..keyed(&service.put("/", TWO))? }, None).await?;
    converge(&[&a, &b]).await?;
    let (copy, table) = (a.copy().await?, a.table()?.id);
    let wait_for = async |followers: &Followers, activity| {
        wait_until(async || {
            let status = followers.statuses().borrow().get(&table).cloned().unwrap_or_default();
            ensure!(
                status.activity == activity
                    && status.refreshed.is_some() >= (activity == Activity::Resting),
                "{status:?}"
            );
            Ok(())
        })
        .await
    };
    let followers =
        [&b, &copy].map(|device| Followers::start(device.database.clone(), device.network()));
    for followers in &followers {
        followers.refresh(table)?;
        wait_for(followers, Activity::NeedsConsent(live::source_of(&b.database, table)?.url))
            .await?;
    }
    assert_eq!(service.requests.lock().len(), 1);

    // Both devices now add the same record and the same field, and neither has it twice.
    service.put("/", r#"[{"id": 1, "price": 11}, {"id": 3, "price": 30}]"#);
    a.refresh().await?;
    service.put("/", r#"[{"id": 1, "price": 12}, {"id": 3, "price": 31}]"#);
    live::allow(&b.database, table, &live::source_of(&b.database, table)?, &b.network().consents)?;
    // It is due at once, as it has never been refreshed here.
    wait_for(&Followers::start(b.database.clone(), b.network()), Activity::Resting).await?;
    converge(&[&a, &b]).await?;
    assert_eq!(
        (a.lines().await?, a.conflicts()?),
        (vec!["1|12|".into(), "2|20|true".into(), "3|31|".into()], vec![])
    );

    a.write(Edit::SetSource { table, source: Some(keyed(&service.put("/elsewhere", TWO))?) })
        .await?;
    converge(&[&a, &b]).await?;
    assert!(matches!(b.refresh().await, Err(Error::Source(SourceError::NeedsConsent(_)))));
    Ok(())
}

#[tokio::test]
async fn old_refreshes_leave_the_history_and_a_cache_that_missed_them_starts_afresh() -> Result<()>
{
    let (service, device) = following(TWO).await?;
    let (table, price) = (device.table()?.id, device.table()?.fields[1].id);
    let cheap = async || {
        device
            .database
            .select(
                table,
                kartei_core::Query::matching([kartei_core::Condition::new(
                    price,
                    kartei_core::Operator::AtMost,
                    "10",
                )]),
                Default::default(),
            )
            .await
    };
    assert_eq!(cheap().await?.rows.len(), 1);
    service.put("/", r#"[{"id": 1, "price": 1}, {"id": 2, "price": 2}]"#);
    for _ in 0..230 {
        device.refresh().await?;
    }
    let kept: u32 = rusqlite::Connection::open(device.path())?.query_row(
        "SELECT count(*) FROM _kartei_history WHERE origin = 'source'",
        [],
        |row| row.get(0),
    )?;
    assert_eq!((kept, cheap().await?.rows.len()), (200, 2));
    Ok(())
}
