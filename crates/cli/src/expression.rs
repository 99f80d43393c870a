//! `--where` and `--sort`. A field's name may itself hold `=` or `:`, so they are read against the table.

use anyhow::{Result, anyhow};
use kartei_core::{Condition, Direction, Operator, SortKey, Table};

/// Longer symbols first, so that `<=` is not read as `<`.
const OPERATORS: [(&str, Operator); 7] = [
    ("!=", Operator::NotEquals),
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("=", Operator::Equals),
    ("<", Operator::Less),
    (">", Operator::Greater),
    ("~", Operator::Contains),
];

/// `FIELD OP VALUE`, split at each place that has an operator.
#[derive(Clone)]
pub(crate) struct Expression(Vec<(String, Operator, String)>);

impl Expression {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let splits = text.char_indices().filter_map(|(at, _)| {
            let (field, rest) = text.split_at(at);
            let (operand, operator) = OPERATORS
                .iter()
                .find_map(|&(symbol, operator)| Some((rest.strip_prefix(symbol)?, operator)))?;
            // In `name = Ada`, the spaces belong to the operator.
            let operand = if field.ends_with(' ') { operand.trim_start() } else { operand };
            Some((field.trim().to_owned(), operator, operand.to_owned()))
        });
        let splits: Vec<_> = splits.collect();
        if splits.is_empty() {
            Err(anyhow!("expected FIELD OP VALUE, with OP one of = != < <= > >= ~"))
        } else {
            Ok(Self(splits))
        }
    }

    pub(crate) fn condition(&self, table: &Table) -> Result<Condition> {
        let (field, operator, operand) = self
            .0
            .iter()
            .find(|(field, ..)| table.field_named(field).is_ok())
            .unwrap_or(&self.0[0]);
        Ok(Condition::new(table.field_named(field)?.id, *operator, operand))
    }
}

/// `FIELD`, `FIELD:asc` or `FIELD:desc`.
pub(crate) fn sort_key(text: &str, table: &Table) -> Result<SortKey> {
    let (name, direction) = match text.rsplit_once(':').filter(|_| table.field_named(text).is_err())
    {
        Some((name, "desc")) => (name, Direction::Descending),
        Some((name, "asc")) => (name, Direction::Ascending),
        _ => (text, Direction::Ascending),
    };
    Ok(SortKey { field: table.field_named(name)?.id, direction })
}
