//! The arguments of `--where` and `--sort`.
//!
//! A field name may itself contain `=` or `:`, so an argument can only be parsed fully once its
//! table is known.

use anyhow::{Result, bail};
use kartei_core::{Condition, Direction, Operator, SortKey, Table};

/// Longer symbols come first, so that `<=` is not read as `<`.
const OPERATORS: [(&str, Operator); 7] = [
    ("!=", Operator::NotEquals),
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("=", Operator::Equals),
    ("<", Operator::Less),
    (">", Operator::Greater),
    ("~", Operator::Contains),
];

/// `FIELD OP VALUE`, with every way to split it. For example, `a=b>1` may test the field `a` or the
/// field `a=b`.
#[derive(Clone)]
pub(crate) struct Expression {
    /// The possible splits, from left to right. There is at least one.
    splits: Vec<Split>,
}

#[derive(Clone)]
struct Split {
    field_name: String,
    operator: Operator,
    operand: String,
}

impl Expression {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let splits: Vec<_> =
            text.char_indices().filter_map(|(position, _)| Split::at(text, position)).collect();
        if splits.is_empty() {
            bail!("expected FIELD OP VALUE, with OP one of = != < <= > >= ~");
        }
        Ok(Self { splits })
    }

    /// Builds the condition from the first split that matches a field of `table`. If no split
    /// matches, the error names the field of the leftmost split.
    fn condition(&self, table: &Table) -> Result<Condition> {
        let names_field = |split: &&Split| table.field_named(&split.field_name).is_ok();
        let split = self.splits.iter().find(names_field).unwrap_or(&self.splits[0]);
        let field = table.field_named(&split.field_name)?;
        Ok(Condition::new(field.id, split.operator, &split.operand))
    }
}

impl Split {
    /// Splits `text` at the operator that starts at `position`. Returns None if there is none.
    fn at(text: &str, position: usize) -> Option<Self> {
        let (field_name, rest) = text.split_at(position);
        let (symbol, operator) =
            OPERATORS.into_iter().find(|(symbol, _)| rest.starts_with(symbol))?;

        let mut operand = &rest[symbol.len()..];
        // In `name = Ada`, both spaces belong to the operator.
        if field_name.ends_with(' ') {
            operand = operand.trim_start();
        }
        Some(Self {
            field_name: field_name.trim().to_owned(),
            operator,
            operand: operand.to_owned(),
        })
    }
}

pub(crate) fn conditions(expressions: &[Expression], table: &Table) -> Result<Vec<Condition>> {
    expressions.iter().map(|expression| expression.condition(table)).collect()
}

/// Parses `FIELD`, `FIELD:asc` or `FIELD:desc`. If the whole text is a field name, that field is
/// used and no suffix is split off.
pub(crate) fn sort_key(text: &str, table: &Table) -> Result<SortKey> {
    if let Ok(field) = table.field_named(text) {
        return Ok(SortKey { field: field.id, direction: Direction::Ascending });
    }
    let (name, direction) = match text.rsplit_once(':') {
        Some((name, "desc")) => (name, Direction::Descending),
        Some((name, "asc")) => (name, Direction::Ascending),
        _ => (text, Direction::Ascending),
    };
    Ok(SortKey { field: table.field_named(name)?.id, direction })
}
