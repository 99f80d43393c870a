use kartei_core::{Condition, Direction, Edit, Operator, Query, SortKey};

use crate::fixture::Fixture;

/// A table whose field `v` has `cells`, after enough deleted copies of the first to decide its type.
async fn column(cells: &[&str]) -> Fixture {
    let rows: String =
        [cells[0]; 100].iter().chain(cells).map(|cell| format!("{cell}\tk\n")).collect();
    let fixture = Fixture::with(format!("v\tk\n{rows}")).await;
    let padding = fixture.rows(Query::default()).await[..100].to_vec();
    fixture.write(Edit::DeleteRecords { table: fixture.table().id, rows: padding }).await;
    fixture
}

async fn check(fixture: &Fixture, query: Query, expected: &[&str]) {
    let lines = fixture.lines(query.clone()).await;
    assert_eq!(
        lines.iter().map(|line| line.trim_end_matches("|k")).collect::<Vec<_>>(),
        expected,
        "{query:?}"
    );
}

fn sorted(fixture: &Fixture, direction: Direction) -> Query {
    Query {
        sort: vec![SortKey { field: fixture.table().fields[0].id, direction }],
        ..Query::default()
    }
}

fn filtered(fixture: &Fixture, operator: Operator, operand: &str) -> Query {
    Query {
        conditions: vec![Condition {
            field: fixture.table().fields[0].id,
            operator,
            operand: operand.into(),
            choice: None,
        }],
        ..Query::default()
    }
}

#[tokio::test]
async fn text_sorts_as_people_expect() {
    let fixture = column(&["zinc", "", "B10", "Öl", "b2", "oak", "Ash"]).await;
    check(
        &fixture,
        sorted(&fixture, Direction::Ascending),
        &["Ash", "b2", "B10", "oak", "Öl", "zinc", ""],
    )
    .await;
    check(
        &fixture,
        sorted(&fixture, Direction::Descending),
        &["zinc", "Öl", "oak", "B10", "b2", "Ash", ""],
    )
    .await;
}

#[tokio::test]
async fn numbers_sort_exactly_and_stably_with_misfits_then_blanks_last() {
    let fixture = column(&[
        "1.50",
        "",
        "n/a",
        "-0.25",
        "1.5",
        "9007199254740993",
        "9007199254740992.9",
        "-3",
    ])
    .await;
    check(
        &fixture,
        sorted(&fixture, Direction::Ascending),
        &["-3", "-0.25", "1.50", "1.5", "9007199254740992.9", "9007199254740993", "!n/a", ""],
    )
    .await;
    check(
        &fixture,
        sorted(&fixture, Direction::Descending),
        &["9007199254740993", "9007199254740992.9", "1.50", "1.5", "-0.25", "-3", "!n/a", ""],
    )
    .await;
}

#[tokio::test]
async fn date_times_sort_by_instant_and_compare_with_whole_days() {
    let fixture =
        column(&["2020-01-02T01:00+05:00", "2020-01-01T23:00Z", "1900-06-01T12:00", "never"]).await;
    let [east, utc, old] =
        ["2020-01-02T01:00:00+05:00", "2020-01-01T23:00:00Z", "1900-06-01T12:00:00"];
    check(&fixture, sorted(&fixture, Direction::Ascending), &[old, east, utc, "!never"]).await;
    check(&fixture, filtered(&fixture, Operator::Equals, "2020-01-01"), &[utc]).await;
    check(&fixture, filtered(&fixture, Operator::AtMost, "2020-01-01"), &[utc, old]).await;
}

#[tokio::test]
async fn conditions_follow_the_type() {
    let fixture = column(&["9", "10", "", "NULL"]).await;
    let cases: [(Operator, &str, &[&str]); 8] = [
        (Operator::Greater, "9.5", &["10"]),
        (Operator::Less, "1,000", &["9", "10"]),
        (Operator::Equals, "10.0", &["10"]),
        (Operator::Equals, "NULL", &["!NULL"]),
        (Operator::Equals, "", &[""]),
        (Operator::NotEquals, "9", &["10", "", "!NULL"]),
        (Operator::NotBlank, "", &["9", "10", "!NULL"]),
        (Operator::Flagged, "", &["!NULL"]),
    ];
    for (operator, operand, expected) in cases {
        check(&fixture, filtered(&fixture, operator, operand), expected).await;
    }
}

#[tokio::test]
async fn search_finds_plain_substrings_within_one_cell() {
    let fixture = column(&["Ærø", "5% a_b", "50 axb", "東京都", "ab", "cd"]).await;
    let cases: [(&str, &[&str]); 5] = [
        ("AERO", &["Ærø"]),
        ("5%", &["5% a_b"]),
        ("a_b", &["5% a_b"]),
        ("京", &["東京都"]),
        ("bc", &[]),
    ];
    for (search, expected) in cases {
        check(&fixture, Query { search: search.into(), ..Query::default() }, expected).await;
    }
}
