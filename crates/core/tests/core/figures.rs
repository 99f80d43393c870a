//! Totals and summaries.

use kartei_core::{Aggregate, Condition, Direction, Join, Operator, Query, SortKey, Total, query};

use crate::fixture::Fixture;

/// Every total of `v`: over all records, and on one line for each group by `g`.
async fn all_totals(fixture: &Fixture) -> (Vec<String>, Vec<String>) {
    let query = Query {
        group: Some(SortKey { field: fixture.field("g"), direction: Direction::Ascending }),
        totals: Aggregate::ALL
            .map(|aggregate| Total { field: fixture.field("v"), aggregate })
            .into(),
        ..Query::default()
    };
    let selection =
        fixture.database.select(fixture.table().id, query, Default::default()).await.unwrap();
    (selection.totals, selection.groups.iter().map(|group| group.totals.join(" ")).collect())
}

#[tokio::test]
async fn totals_are_exact_and_skip_blanks_and_misfits() {
    let fixture = Fixture::with("g,v\na,0.10\nb,5.00\na,0.20\nb,\nc,1\n").await;
    fixture.set(fixture.row(4).await, "v", "many").await.unwrap();
    let (totals, groups) = all_totals(&fixture).await;
    assert_eq!(totals, ["4", "5.30", "1.7667", "0.10", "5.00"]);
    assert_eq!(groups, ["2 0.30 0.15 0.10 0.20", "1 5.00 5.00 5.00 5.00", "1    "]);
}

#[tokio::test]
async fn numbers_beyond_a_decimal_are_filtered_and_totalled() {
    let fixture = Fixture::with(
        "g,v
a,2e-60
a,4e-60
b,0.5
b,1e-90
c,-3.5e+25
c,1
",
    )
    .await;
    let below = Condition::new(fixture.field("v"), Operator::Less, "3e-60");
    assert_eq!(fixture.lines(Query::matching([below])).await, ["a|2e-60", "b|1e-90", "c|-3.5e+25"]);
    let (_, groups) = all_totals(&fixture).await;
    let expected =
        ["2 6e-60 3e-60 2e-60 4e-60", "2 0.5 0.25 1e-90 0.5", "2 -3.5e+25 -1.75e+25 -3.5e+25 1"];
    assert_eq!(groups, expected);
}

#[tokio::test]
async fn any_needs_only_one_condition() {
    let fixture = Fixture::with("v\n1\n2\n3\n").await;
    let is = |operand| Condition::new(fixture.field("v"), Operator::Equals, operand);
    let both = Query::matching([is("1"), is("3")]);
    assert!(fixture.lines(both.clone()).await.is_empty());
    assert_eq!(fixture.lines(Query { join: Join::Any, ..both }).await, ["1", "3"]);
}

#[tokio::test]
async fn each_bar_of_a_summary_counts_what_its_conditions_find() {
    let lines = (0..200).map(|n| {
        let day = format!("20{:02}-{:02}-{:02}", 10 + n % 7, 1 + n % 12, 1 + n % 28);
        format!("w{},{}.5,{day},{day} 23:59\n", n % 3, n * n - 900)
    });
    let fixture =
        Fixture::with(format!("word,number,day,time\n{}", lines.collect::<String>())).await;
    let table = fixture.table();

    for field in &table.fields {
        let summary =
            query::summarise(&fixture.database.reader(), table.id, &Query::default(), field.id)
                .unwrap();
        assert_eq!(summary.is_histogram, field.name != "word");
        assert_eq!(summary.bars.iter().map(|bar| bar.count).sum::<usize>(), 200);
        for bar in summary.bars {
            let found = fixture.rows(Query::matching(bar.conditions)).await;
            assert_eq!(found.len(), bar.count, "{}: {}", field.name, bar.label);
        }
    }
}

#[tokio::test]
async fn totals_of_a_table_that_is_shared_between_threads_add_up() {
    let lines = (0..1_000).map(|n| format!("{},{n}.{}\n", n % 2, "5".repeat(1 + n / 500)));
    let fixture = Fixture::with(format!("g,v\n{}", String::from_iter(lines))).await;
    let (totals, groups) = all_totals(&fixture).await;
    assert_eq!(totals, ["1000", "500025.00", "500.025", "0.5", "999.55"]);
    assert_eq!(groups, ["500 249762.50 499.525 0.5 998.55", "500 250262.50 500.525 1.5 999.55"]);
}
