//! The cached engine against a plain model, under random edits.

use std::cmp::Ordering;

use kartei_core::{
    Aggregate, Condition, Direction, Edit, Error, FieldType, Join, Monitor, Operator, Query, RowId,
    SortKey, Total,
};
use proptest::prelude::*;
use proptest::sample::Index;
use tokio_util::sync::CancellationToken;

use crate::fixture::{Fixture, block_on, seeded};

const WORD: usize = 0;
const NUMBER: usize = 1;

#[derive(Debug, Clone, PartialEq)]
struct Record {
    row: RowId,
    cells: [String; 2],
}

#[derive(Debug, Clone)]
enum Step {
    /// Sets one field in this many records from a place on.
    Set(Index, usize, usize, String),
    Add,
    Delete(Index),
    Undo,
    EmptyCaches,
}

#[derive(Debug, Clone)]
struct Ask {
    search: String,
    above: Option<i64>,
    without: Option<String>,
    is_any: bool,
    /// Each field, and whether it descends.
    keys: Vec<(usize, bool)>,
    is_grouped: bool,
}

impl Record {
    fn number(&self) -> Option<i64> {
        self.cells[NUMBER].parse().ok()
    }

    /// Values, then misfits, then blanks.
    fn compare(&self, other: &Self, (field, is_descending): (usize, bool)) -> Ordering {
        let key = |record: &Self| {
            let (cell, number) =
                (record.cells[field].clone(), record.number().filter(|_| field == NUMBER));
            (cell.is_empty(), field == NUMBER && number.is_none(), number, cell)
        };
        match (key(self), key(other)) {
            (a @ (false, false, ..), b @ (false, false, ..)) if is_descending => b.cmp(&a),
            (a, b) => a.cmp(&b),
        }
    }
}

impl Ask {
    fn answer(&self, model: &[Record]) -> Vec<Record> {
        let mut records = model.to_vec();
        records.retain(|record| {
            let above =
                self.above.map(|above| record.number().is_some_and(|number| number > above));
            let without = self.without.as_ref().map(|text| !record.cells[WORD].contains(text));
            let met: Vec<_> = above.into_iter().chain(without).collect();
            let is_let_through = if self.is_any {
                met.is_empty() || met.contains(&true)
            } else {
                !met.contains(&false)
            };
            is_let_through && record.cells.iter().any(|cell| cell.contains(&self.search))
        });
        self.keys.iter().rev().for_each(|&key| records.sort_by(|a, b| a.compare(b, key)));
        records
    }

    async fn check(&self, fixture: &Fixture, model: &[Record]) {
        let (table, expected) = (fixture.table(), self.answer(model));
        let field = |index: usize| table.fields[index].id;
        let mut keys = self.keys.iter().map(|&(index, is_descending)| SortKey {
            field: field(index),
            direction: if is_descending { Direction::Descending } else { Direction::Ascending },
        });
        let above = self
            .above
            .map(|above| Condition::new(field(NUMBER), Operator::Greater, above.to_string()));
        let without = self
            .without
            .as_ref()
            .map(|text| Condition::new(field(WORD), Operator::NotContains, text));
        let query = Query {
            join: if self.is_any { Join::Any } else { Join::All },
            search: self.search.to_uppercase(),
            group: self.is_grouped.then(|| keys.next()).flatten(),
            sort: keys.collect(),
            totals: [Aggregate::Count, Aggregate::Sum, Aggregate::Maximum]
                .map(|aggregate| Total { field: field(NUMBER), aggregate })
                .into(),
            ..Query::matching(above.into_iter().chain(without))
        };
        let found = fixture.database.select(table.id, query, Monitor::default()).await.unwrap();

        assert_eq!(found.rows[..], Vec::from_iter(expected.iter().map(|record| record.row)));
        assert_eq!((found.total, found.totals), (model.len(), totals(&expected)));
        let groups = self
            .keys
            .first()
            .filter(|_| self.is_grouped)
            .into_iter()
            .flat_map(|&key| expected.chunk_by(move |a, b| a.compare(b, key).is_eq()));
        let found = found.groups.into_iter().map(|group| (group.range.len(), group.totals));
        assert_eq!(
            Vec::from_iter(found),
            Vec::from_iter(groups.map(|group| (group.len(), totals(group))))
        );
    }
}

fn totals(records: &[Record]) -> Vec<String> {
    let count = records.iter().filter(|record| !record.cells[NUMBER].is_empty()).count() as i64;
    let numbers = || records.iter().filter_map(Record::number);
    [Some(count), numbers().reduce(|a, b| a + b), numbers().max()]
        .map(|total| total.map(|total| total.to_string()).unwrap_or_default())
        .into()
}

fn step() -> impl Strategy<Value = Step> {
    let cell = prop_oneof![(Just(WORD), "[a-c]{0,3}"), (Just(NUMBER), "|x|y|-?[1-9][0-9]?")];
    prop_oneof![
        8 => (any::<Index>(), prop_oneof![Just(1), 1..14_usize], cell).prop_map(|(place, count, (field, text))| Step::Set(place, count, field, text)),
        2 => Just(Step::Add),
        2 => any::<Index>().prop_map(Step::Delete),
        3 => Just(Step::Undo),
        1 => Just(Step::EmptyCaches),
    ]
}

fn ask() -> impl Strategy<Value = Ask> {
    let keys = prop::collection::vec((0..2_usize, any::<bool>()), 0..3);
    (
        "|[a-c1]{1,2}",
        prop::option::of(-4..5_i64),
        prop::option::of("[a-c]"),
        any::<bool>(),
        keys,
        any::<bool>(),
    )
        .prop_map(|(search, above, without, is_any, keys, is_grouped)| Ask {
            search,
            above,
            without,
            is_any,
            keys,
            is_grouped,
        })
}

/// A few questions come again and again, so that their answers are mended and not found afresh.
async fn run(asks: Vec<Ask>, steps: Vec<(Step, Index)>) {
    let letter = |n: u8| (b'a' + n) as char;
    let start: Vec<_> = (0..70)
        .map(|n| [format!("{}{}", letter(n % 9), letter(n / 9)), (n % 5).to_string()])
        .collect();
    let fixture = Fixture::with(format!(
        "word,number\n{}",
        String::from_iter(start.iter().map(|cells| cells.join(",") + "\n"))
    ))
    .await;
    let (table, rows) = (fixture.table(), fixture.rows(Query::default()).await);
    let mut model: Vec<_> =
        rows.into_iter().zip(start).map(|(row, cells)| Record { row, cells }).collect();
    let mut earlier = Vec::new();

    for (step, ask) in steps {
        let (before, length) = (model.clone(), model.len());
        match &step {
            Step::Set(place, count, field, text) => {
                let cells = model.iter_mut().skip(place.index(length)).take(*count).map(|record| {
                    record.cells[*field].clone_from(text);
                    fixture.cell(record.row, &table.fields[*field].name, text)
                });
                fixture.write(Edit::SetCells { table: table.id, cells: cells.collect() }).await;
            }
            Step::Add => model.push(Record {
                row: fixture.write(Edit::AddBlankRecord { table: table.id }).await.added[0],
                cells: Default::default(),
            }),
            Step::Delete(place) => {
                fixture
                    .write(Edit::DeleteRecords {
                        table: table.id,
                        rows: vec![model.remove(place.index(length)).row],
                    })
                    .await;
            }
            Step::Undo => {
                if let Some(state) = earlier.pop() {
                    fixture.database.step(kartei_core::Step::Undo).await.unwrap();
                    model = state;
                }
            }
            Step::EmptyCaches => [0, usize::MAX]
                .into_iter()
                .for_each(|bytes| fixture.database.caches().set_budget(bytes)),
        }
        earlier
            .extend(Some(before).filter(|before| *before != model && !matches!(step, Step::Undo)));
        ask.get(&asks).check(&fixture, &model).await;
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn cached_answers_equal_those_of_a_plain_model(asks in prop::collection::vec(ask(), 1..4), steps in prop::collection::vec((step(), any::<Index>()), 10..40)) {
        block_on(run(asks, steps));
    }
}

#[tokio::test]
async fn a_cancelled_search_is_taken_up_again_and_the_caches_keep_to_their_budget() {
    let lines = (0..70_000).map(|n| format!("Id{n},{}\n", n % 7));
    let fixture = Fixture::with(format!("id,n\n{}", String::from_iter(lines))).await;
    let (rows, search) = (
        fixture.rows(Query::default()).await,
        Query { search: "id6999".into(), ..Query::default() },
    );
    let token = CancellationToken::new();
    let monitor = Monitor::new(token.clone(), move |fraction| {
        if fraction > 0.3 {
            token.cancel()
        }
    });
    assert!(matches!(
        fixture.database.select(fixture.table().id, search.clone(), monitor).await,
        Err(Error::Cancelled)
    ));

    for place in [0, 60_000] {
        fixture.set(rows[place], "id", "ID6999").await.unwrap();
    }
    let expected = [&[rows[0], rows[6_999], rows[60_000]], &rows[69_990..]].concat();
    assert_eq!(fixture.rows(search.clone()).await, expected);

    assert!(fixture.database.caches().bytes() > 1_000_000);
    fixture.database.caches().set_budget(1_000_000);
    assert_eq!(fixture.rows(search).await, expected);
    assert!(fixture.database.caches().bytes() <= 1_000_000);
}

#[tokio::test]
async fn a_sum_is_exact_whatever_its_digits() {
    let many = format!("0.000000000000000001\n{}", "200000000000000000\n".repeat(1_000));
    for (numbers, sum) in [
        ("0.1\n-0.25\n9000000000000000000\n1.000000001\n", "9000000000000000000.850000001"),
        ("1\n0.00\n", "1.00"),
        ("-1.5\n0.25\n", "-1.25"),
        ("0.25\n-0.25\n", "0.00"),
        ("0.00000000000000000001\n2.5\n", "2.50000000000000000001"),
        (&many, "200000000000000000000.00000000"),
    ] {
        let fixture = Fixture::with(format!("n\n{numbers}")).await;
        fixture.define("n", |field| field.format.kind = FieldType::Decimal).await;
        let query = Query {
            totals: vec![Total { field: fixture.field("n"), aggregate: Aggregate::Sum }],
            ..Query::default()
        };
        let found =
            fixture.database.select(fixture.table().id, query, Monitor::default()).await.unwrap();
        assert_eq!(found.totals, [sum]);
    }
}

#[tokio::test]
async fn a_reversed_sort_keeps_equals_in_order_and_misfits_and_blanks_last() {
    let fixture = Fixture::with("n,w\n2,a\n,b\n1,c\n2,d\n3,e\n1,f\n9,g\n").await;
    fixture.set(fixture.row(6).await, "n", "x").await.unwrap();
    let by = |direction| Query {
        sort: vec![SortKey { field: fixture.field("n"), direction }],
        ..Query::default()
    };
    assert_eq!(
        fixture.lines(by(Direction::Ascending)).await,
        ["1|c", "1|f", "2|a", "2|d", "3|e", "!x|g", "|b"]
    );
    assert_eq!(
        fixture.lines(by(Direction::Descending)).await,
        ["3|e", "2|a", "2|d", "1|c", "1|f", "!x|g", "|b"]
    );
}
