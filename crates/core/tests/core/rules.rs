use kartei_core::{Comparison, Condition, Edit, FieldType, Operator, Query, Rules, query};

use crate::fixture::Fixture;

const PEOPLE: &str = "code,age,from,to\nAB1,30,2024-01-01,2024-02-01\nCD2,41,2024-03-01,\n";

async fn with_rule(field: &str, rule: impl FnOnce(&mut Rules)) -> Fixture {
    let fixture = Fixture::with(PEOPLE).await;
    fixture.define(field, |field| rule(&mut field.settings.rules)).await;
    fixture
}

/// Typing `bad` into the second record is refused, pasting it is flagged, and `good` is accepted.
async fn check(fixture: Fixture, field: &str, bad: &str, good: &str, rule: &str) {
    let (table, row) = (fixture.table().id, fixture.row(1).await);
    let before = fixture.all().await;
    let error = fixture.set(row, field, bad).await.unwrap_err().to_string();
    assert!(error.ends_with(rule), "{error}");
    assert_eq!(fixture.all().await, before);

    let cells = vec![fixture.cell(row, field, bad)];
    fixture.write(Edit::Paste { table, cells, records: Vec::new() }).await;
    let flagged = Query::matching([Condition::new(fixture.field(field), Operator::Flagged, "")]);
    assert!(fixture.rows(flagged).await.contains(&row));

    fixture.set(row, field, good).await.unwrap();
    assert_eq!(fixture.rows(Query { only_flagged: true, ..Query::default() }).await, []);
}

#[tokio::test]
async fn each_rule_refuses_what_is_typed_and_flags_what_is_pasted() {
    let fixture = with_rule("code", |rules| rules.required = true).await;
    check(fixture, "code", " ", "x", "“code” must be filled in.").await;

    let fixture = with_rule("age", |rules| rules.unique = true).await;
    check(fixture, "age", "30", "31", "Must be unique, and another record has it.").await;

    let fixture = with_rule("code", |rules| rules.max_length = Some(3)).await;
    check(fixture, "code", "ABCD", "äöü", "Must have at most 3 characters.").await;

    let fixture =
        with_rule("age", |rules| (rules.min, rules.max) = ("0".into(), "120".into())).await;
    check(fixture, "age", "121", "120", "Must be at least 0 and at most 120.").await;

    let fixture = with_rule("code", |rules| rules.pattern = "[A-Z]{2}[0-9]".into()).await;
    check(fixture, "code", "xEF3", "EF3", "Must match the pattern [A-Z]{2}[0-9]").await;

    let fixture = Fixture::with(PEOPLE).await;
    let comparison = Comparison { operator: Operator::AtLeast, field: fixture.field("from") };
    fixture.define("to", |field| field.settings.rules.comparison = Some(comparison)).await;
    let first = fixture.row(0).await;
    assert_eq!(
        fixture.set(first, "from", "2024-02-02").await.unwrap_err().to_string(),
        "“2024-02-02” cannot go into “from”. “to” must be on or after “from”."
    );
    fixture.set(first, "to", "2024-02-017").await.unwrap_err();
    check(fixture, "to", "2024-02-29", "2024-03-01", "Must be on or after “from”.").await;
}

#[tokio::test]
async fn a_flagged_cell_does_not_stop_edits_beside_it() {
    let fixture = with_rule("to", |rules| rules.required = true).await;
    fixture.set(fixture.row(1).await, "age", "42").await.unwrap();
}

#[tokio::test]
async fn unique_values_can_swap_places_in_one_edit_but_not_become_the_same() {
    let fixture = with_rule("code", |rules| rules.unique = true).await;
    let (table, rows) = (fixture.table().id, fixture.rows(Query::default()).await);
    let set = |texts: [&str; 2]| {
        let cells = rows.iter().zip(texts).map(|(&row, text)| fixture.cell(row, "code", text));
        fixture.try_write(Edit::SetCells { table, cells: cells.collect() })
    };
    set(["CD2", "AB1"]).await.unwrap();
    set(["new", "new"]).await.unwrap_err();
    set(["", ""]).await.unwrap();
}

#[tokio::test]
async fn new_records_get_defaults_and_finished_ones_are_checked_whole() {
    let fixture = with_rule("code", |rules| rules.required = true).await;
    fixture.define("age", |field| field.settings.default = "18".into()).await;
    let (table, age) = (fixture.table().id, fixture.field("age"));

    fixture.write(Edit::AddBlankRecord { table }).await;
    fixture.try_write(Edit::AddRecord { table, cells: vec![(age, "5".into())] }).await.unwrap_err();

    assert_eq!(fixture.all().await[2..], ["|18||"]);
}

#[tokio::test]
async fn a_trial_counts_what_would_be_flagged_and_retyping_back_loses_nothing() {
    let fixture = Fixture::with("v\n007\n12\nn/a\n400\n\"\"\nn/a\n").await;
    let (table, before) = (fixture.table(), fixture.all().await);
    let mut field = table.fields[0].clone();
    (field.format.kind, field.settings.rules.max) = (FieldType::Integer, "100".into());

    let trial = query::try_field(&fixture.database.reader(), &table, &field, &[]).unwrap();
    assert_eq!((trial.filled, trial.misfits, trial.rule_breakers), (5, 3, 1));
    assert_eq!(trial.examples, ["007", "n/a"]);

    for kind in FieldType::ALL.into_iter().filter(|&kind| kind != FieldType::Link).rev() {
        fixture.define("v", |field| field.format.kind = kind).await;
    }
    assert_eq!(fixture.all().await, before);
}

#[tokio::test]
async fn renaming_a_choice_renames_it_in_cells() {
    let fixture = Fixture::with("k,tags\n1,\"red, big\"\n2,big\n").await;
    let table = fixture.table();
    let mut field = table.fields[1].clone();
    field.format.kind = FieldType::MultipleChoice;
    field.settings.choices =
        query::suggest_choices(&fixture.database.reader(), &table, &field).unwrap();
    field.settings.choices[0].name = "large".into();
    let renamed_choices = vec![("big".into(), "large".into())];

    fixture.write(Edit::DefineField { table: table.id, field, renamed_choices }).await;

    assert_eq!(fixture.all().await, ["1|red, large", "2|large"]);
    let red = Query::matching([Condition::new(fixture.field("tags"), Operator::Has, "red")]);
    assert_eq!(fixture.lines(red).await, ["1|red, large"]);
}
