//! `field`: changes a field's type, default and rules.

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args};
use kartei_core::{Database, Edit, Field, FieldType, Link, Origin, query};

use crate::output::{records, say};
use crate::tell;

#[derive(Args)]
pub(crate) struct Arguments {
    table: String,
    field: String,
    #[command(flatten)]
    changes: Changes,
}

#[derive(Args)]
#[group(required = true, multiple = true)]
struct Changes {
    /// No value is lost: those that do not fit are kept and flagged
    #[arg(long = "type", value_name = "TYPE", value_parser = field_type())]
    kind: Option<FieldType>,
    /// The table that a link leads to
    #[arg(long, value_name = "TABLE")]
    to: Option<String>,
    /// The field there that values are matched with [default: the first]
    #[arg(long, value_name = "FIELD", requires = "to")]
    key: Option<String>,
    /// What a new record starts with
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    default: Option<String>,
    /// Whether a blank is refused
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    required: Option<bool>,
    /// Whether a value that another record has is refused
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    unique: Option<bool>,
    /// The least number or earliest date; empty for none
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    min: Option<String>,
    /// The greatest number or latest date; empty for none
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    max: Option<String>,
    /// A regular expression for the whole value; empty for none
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pattern: Option<String>,
}

pub(crate) async fn run(database: &Database, arguments: Arguments) -> Result<()> {
    let table = database.table_named(&arguments.table)?;
    let mut field = table.field_named(&arguments.field)?.clone();
    let (is_retyped, has_default) =
        (arguments.changes.kind.is_some(), arguments.changes.default.is_some());
    arguments.changes.apply(&mut field, database)?;
    field.check_range()?;
    let reader = database.reader();
    if field.kind().has_choices() && field.settings.choices.is_empty() {
        field.settings.choices = query::suggest_choices(&reader, &table, &field)?;
    }
    if has_default {
        field.check_default(&table)?;
    }
    let trial = query::try_field(&reader, &table, &field, &[])?;
    let done = if is_retyped {
        format!("“{}” is now of type {}.", field.name, field.kind().name())
    } else {
        format!("Changed “{}”.", field.name)
    };
    let edit = Edit::DefineField { table: table.id, field, renamed_choices: Vec::new() };
    database.write(Origin::CommandLine, edit).await?;
    for (count, fault) in [(trial.misfits, "do not fit"), (trial.rule_breakers, "break a rule")] {
        if count > 0 {
            let records = records(count as u64);
            tell(format_args!(
                "warning: values {fault} in {records}; they are kept as written and flagged."
            ));
        }
    }
    say(&done)
}

impl Changes {
    fn apply(self, field: &mut Field, database: &Database) -> Result<()> {
        field.format.kind = self.kind.unwrap_or(field.kind());
        if let Some(table) = self.to {
            ensure!(field.kind() == FieldType::Link, "--to is for links. Add --type link.");
            let table = database.table_named(&table)?;
            let key = self.key.map_or(Ok(&table.fields[0]), |key| table.field_named(&key))?;
            field.settings.link = Some(Link { table: table.id, key: key.id });
        } else if field.kind() == FieldType::Link {
            field.link().context("A link needs a table to lead to. Name it with --to.")?;
        }
        for bound in [&self.min, &self.max].into_iter().flatten() {
            field.check_bound(bound)?;
        }
        let has_pattern = self.pattern.as_ref().is_some_and(|pattern| !pattern.is_empty());
        ensure!(!has_pattern || field.kind().is_written(), "Only text can have a pattern.");
        let (default, rules) = (&mut field.settings.default, &mut field.settings.rules);
        rules.required = self.required.unwrap_or(rules.required);
        rules.unique = self.unique.unwrap_or(rules.unique);
        let texts = [default, &mut rules.min, &mut rules.max, &mut rules.pattern];
        for (text, given) in texts.into_iter().zip([self.default, self.min, self.max, self.pattern])
        {
            if let Some(given) = given {
                *text = given;
            }
        }
        Ok(())
    }
}

fn field_type() -> impl TypedValueParser<Value = FieldType> {
    let named = |name: String| {
        FieldType::ALL.into_iter().find(|kind| kind.name() == name).unwrap_or_default()
    };
    PossibleValuesParser::new(FieldType::ALL.map(FieldType::name)).map(named)
}
