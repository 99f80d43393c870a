//! The cached engine against a plain model, under random edits.

use std::cmp::Reverse;

use kartei_core::{Condition, Direction, Operator, Origin, Query, RowId, SortKey};
use proptest::prelude::*;

use crate::fixture::{Fixture, block_on, seeded};

#[derive(Debug, Clone)]
enum Step {
    SetWord(usize, String),
    SetNumber(usize, Option<i8>),
    Add,
    Delete(usize),
    Ask { search: String, above: Option<i8>, descending: bool },
}

fn step() -> impl Strategy<Value = Step> {
    let number = || prop::option::of(-4..12_i8);
    prop_oneof![
        (0..99_usize, "[a-c]{0,3}").prop_map(|(place, word)| Step::SetWord(place, word)),
        (0..99_usize, number()).prop_map(|(place, number)| Step::SetNumber(place, number)),
        Just(Step::Add),
        (0..99_usize).prop_map(Step::Delete),
        ("[a-c1]{0,2}", number(), any::<bool>())
            .prop_map(|(search, above, descending)| Step::Ask { search, above, descending }),
    ]
}

async fn run(steps: Vec<Step>) {
    let start: Vec<_> = (0..70_u8)
        .map(|n| {
            (format!("{}{}", (b'a' + n % 9) as char, (b'a' + n / 9) as char), Some(n as i8 % 5))
        })
        .collect();
    let csv: String =
        start.iter().map(|(word, number)| format!("{word},{}\n", number.unwrap())).collect();
    let fixture = Fixture::with(format!("word,number\n{csv}")).await;
    let (database, table) = (&fixture.database, fixture.table());
    let mut model: Vec<(RowId, (String, Option<i8>))> =
        fixture.rows(Query::default()).await.into_iter().zip(start).collect();
    let text = |number: Option<i8>| number.map(|number| number.to_string()).unwrap_or_default();

    for step in steps {
        let count = model.len();
        match step {
            Step::SetWord(place, word) => {
                fixture.set(model[place % count].0, "word", &word).await.unwrap();
                model[place % count].1.0 = word;
            }
            Step::SetNumber(place, number) => {
                fixture.set(model[place % count].0, "number", &text(number)).await.unwrap();
                model[place % count].1.1 = number;
            }
            Step::Add => model.push((
                database.add_record(Origin::Window, table.id).await.unwrap(),
                (String::new(), None),
            )),
            Step::Delete(place) => database
                .delete_records(Origin::Window, table.id, vec![model.remove(place % count).0])
                .await
                .unwrap(),
            Step::Ask { search, above, descending } => {
                let mut expected = model.clone();
                expected.retain(|(_, (word, number))| {
                    (word.contains(&search) || text(*number).contains(&search))
                        && (above.is_none() || *number > above)
                });
                expected.sort_by_key(|(_, (word, number))| {
                    (
                        number.is_none(),
                        number.filter(|_| !descending),
                        Reverse(*number),
                        word.is_empty(),
                        word.clone(),
                    )
                });

                let (word, number) = (table.fields[0].id, table.fields[1].id);
                let direction =
                    if descending { Direction::Descending } else { Direction::Ascending };
                let query = Query {
                    conditions: above
                        .iter()
                        .map(|above| Condition {
                            field: number,
                            operator: Operator::Greater,
                            operand: above.to_string(),
                        })
                        .collect(),
                    search,
                    sort: vec![
                        SortKey { field: number, direction },
                        SortKey { field: word, direction: Direction::Ascending },
                    ],
                    ..Query::default()
                };
                assert_eq!(
                    fixture.rows(query).await,
                    expected.iter().map(|(row, _)| *row).collect::<Vec<_>>()
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn cached_answers_equal_those_of_a_plain_model(steps in prop::collection::vec(step(), 10..60)) {
        block_on(run(steps));
    }
}
