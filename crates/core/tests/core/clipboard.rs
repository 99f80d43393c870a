use kartei_core::Value;
use kartei_core::clipboard::{parse, spell};
use proptest::prelude::*;

use crate::fixture::seeded;

#[test]
fn pasted_text_is_read_as_spreadsheets_write_it() {
    let cases: [(&str, &[&[&str]]); 7] = [
        ("a\tb\r\nc\t\r\n", &[&["a", "b"], &["c", ""]]),
        ("one\n", &[&["one"]]),
        ("a\n\n", &[&["a"], &[""]]),
        ("\"two\nlines\"\t\"say \"\"hi\"\"\"\n", &[&["two\nlines", "say \"hi\""]]),
        ("\"Hello\"", &[&["\"Hello\""]]),
        ("5\" nail\t\"open\nnext", &[&["5\" nail", "\"open"], &["next"]]),
        ("", &[&[""]]),
    ];
    for (text, rows) in cases {
        assert_eq!(parse(text), rows, "{text:?}");
    }
}

#[test]
fn copied_text_does_not_become_a_formula() {
    assert_eq!(spell(Value::Text("=1+1")), "'=1+1");
    assert_eq!(spell(Value::Text("\tx")), "\"'\tx\"");
    assert_eq!(spell(Value::Number((-1).into())), "-1");
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn copied_cells_are_pasted_as_they_were(rows in prop::collection::vec(prop::collection::vec("([a \n\"é][a \t\n\r\"é]{0,4})?", 1..4), 1..4)) {
        let line = |row: &Vec<String>| row.iter().map(|cell| spell(Value::Text(cell))).collect::<Vec<_>>().join("\t") + "\n";
        prop_assert_eq!(parse(&rows.iter().map(line).collect::<String>()), rows);
    }
}
