//! `field`: changes a field's type, default and rules.

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args};
use kartei_core::{Database, Edit, Field, FieldType, Link, Origin, query};

use crate::output::{format_record_count, say};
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
    #[arg(long = "type", value_name = "TYPE", value_parser = field_type_parser())]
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
    let changes = arguments.changes;
    changes.apply(&mut field, database)?;
    field.check_range()?;

    let reader = database.reader();
    if field.kind().has_choices() && field.settings.choices.is_empty() {
        field.settings.choices = query::suggest_choices(&reader, &table, &field)?;
    }
    if changes.default.is_some() {
        field.check_default(&table)?;
    }
    let preview = query::try_field(&reader, &table, &field, &[])?;

    let message = match changes.kind {
        Some(kind) => format!("“{}” is now of type {}.", field.name, kind.name()),
        None => format!("Changed “{}”.", field.name),
    };
    let edit = Edit::DefineField { table: table.id, field, renamed_choices: Vec::new() };
    database.write(Origin::CommandLine, edit).await?;

    warn_of_flagged_values(preview.misfits, "do not fit");
    warn_of_flagged_values(preview.rule_breakers, "break a rule");
    say(&message)
}

/// Prints a warning unless `count` is 0. `fault` completes the phrase "values …".
fn warn_of_flagged_values(count: usize, fault: &str) {
    if count > 0 {
        let records = format_record_count(count as u64);
        tell(format_args!(
            "warning: values {fault} in {records}; they are kept as written and flagged."
        ));
    }
}

impl Changes {
    fn apply(&self, field: &mut Field, database: &Database) -> Result<()> {
        overwrite_if_given(&mut field.format.kind, &self.kind);
        overwrite_if_given(&mut field.settings.default, &self.default);
        self.apply_link(field, database)?;
        self.apply_rules(field)
    }

    fn apply_link(&self, field: &mut Field, database: &Database) -> Result<()> {
        let is_link = field.kind().is_link();
        let Some(table_name) = &self.to else {
            let lacks_table = is_link && field.link().is_none();
            ensure!(!lacks_table, "A link needs a table to lead to. Name it with --to.");
            return Ok(());
        };
        ensure!(is_link, "--to is for links. Add --type link.");

        let table = database.table_named(table_name)?;
        let key = match &self.key {
            Some(name) => table.field_named(name)?,
            None => &table.fields[0],
        };
        field.settings.link = Some(Link { table: table.id, key: key.id });
        Ok(())
    }

    fn apply_rules(&self, field: &mut Field) -> Result<()> {
        for bound in [&self.min, &self.max].into_iter().flatten() {
            field.check_bound(bound)?;
        }
        let has_pattern = self.pattern.as_ref().is_some_and(|pattern| !pattern.is_empty());
        ensure!(!has_pattern || field.kind().is_written(), "Only text can have a pattern.");

        let rules = &mut field.settings.rules;
        overwrite_if_given(&mut rules.required, &self.required);
        overwrite_if_given(&mut rules.unique, &self.unique);
        overwrite_if_given(&mut rules.min, &self.min);
        overwrite_if_given(&mut rules.max, &self.max);
        overwrite_if_given(&mut rules.pattern, &self.pattern);
        Ok(())
    }
}

fn overwrite_if_given<T: Clone>(setting: &mut T, given: &Option<T>) {
    if let Some(given) = given {
        setting.clone_from(given);
    }
}

/// Parses a type's name, and lists all names in the help.
fn field_type_parser() -> impl TypedValueParser<Value = FieldType> {
    let names = FieldType::ALL.map(FieldType::name);
    // clap has already rejected any other name, so the default is never used.
    let type_named = |name: String| {
        FieldType::ALL.into_iter().find(|kind| kind.name() == name).unwrap_or_default()
    };
    PossibleValuesParser::new(names).map(type_named)
}
