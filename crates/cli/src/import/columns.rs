//! The flags for single columns: setting their types, leaving some out, and applying suggestions.

use anyhow::{Context, Result, bail};
use clap::Args;
use kartei_core::{
    ColumnPlan, Database, FieldType, Import, KeyColumn, PreviewedTable, Table, suggest_options,
};

use crate::progress;

#[derive(Args)]
pub(super) struct ColumnArguments {
    /// Give a column this type; may be repeated
    #[arg(long = "type", value_name = "COLUMN=TYPE", value_parser = parse_type)]
    types: Vec<ColumnType>,
    /// Do not import this column; may be repeated
    #[arg(long, value_name = "COLUMN")]
    leave_out: Vec<String>,
    /// Take the blanks, choices, addresses and links that the app's preview proposes
    #[arg(long, conflicts_with = "all_text")]
    suggest: bool,
}

/// The value of one `--type` flag.
#[derive(Clone)]
struct ColumnType {
    column: String,
    kind: FieldType,
}

impl ColumnArguments {
    /// Whether any of these flags is given.
    pub(super) fn are_given(&self) -> bool {
        self.suggest || !self.types.is_empty() || !self.leave_out.is_empty()
    }

    /// Applies these flags to the options of each import, and returns the imports. This reads each
    /// table once, to find its columns. `into` is the table that the records are added to, if any.
    pub(super) async fn apply(
        &self,
        imports: Vec<Import>,
        database: Option<&Database>,
        into: Option<&Table>,
    ) -> Result<Vec<Import>> {
        let monitor = progress::monitor("Reading");
        let mut previews = Vec::new();
        for import in &imports {
            previews.push(import.preview(monitor.clone()).await?);
        }
        let mut tables = Vec::new();
        for (import, preview) in imports.into_iter().zip(&previews) {
            tables.push(PreviewedTable { import, preview, into });
        }

        self.check_names(&tables)?;
        for table in &mut tables {
            self.set_column_options(table)?;
        }
        if self.suggest {
            let existing = match database {
                Some(database) => KeyColumn::in_database(database, monitor).await?,
                None => Vec::new(),
            };
            suggest_options(&mut tables, &existing);
        }
        Ok(tables.into_iter().map(|table| table.import).collect())
    }

    /// Fails if a flag names a column that no table has.
    fn check_names(&self, tables: &[PreviewedTable]) -> Result<()> {
        let plans: Vec<_> = tables.iter().flat_map(PreviewedTable::plans).collect();
        let names_with_type = self.types.iter().map(|flag| &flag.column);
        for name in names_with_type.chain(&self.leave_out) {
            if !plans.iter().any(|plan| is_named(plan, name)) {
                let known: Vec<_> = plans.iter().map(|plan| plan.name.as_str()).collect();
                bail!("The file has no column “{name}”. Its columns are: {}.", known.join(", "));
            }
        }
        Ok(())
    }

    fn set_column_options(&self, table: &mut PreviewedTable) -> Result<()> {
        let mut options = table.import.options().clone();
        for plan in table.plans() {
            // If several flags name the same column, the last one wins.
            let type_flag = self.types.iter().rfind(|flag| is_named(&plan, &flag.column));
            if type_flag.is_some() && plan.target.is_some() {
                bail!(
                    "“{}” goes into a field that has its type already. Use `field` to change that.",
                    plan.name
                );
            }
            let column = options.columns.entry(plan.name.clone()).or_default();
            column.kind = type_flag.map(|flag| flag.kind);
            column.is_left_out = self.leave_out.iter().any(|name| is_named(&plan, name));
        }
        table.import = table.import.with_options(options)?;
        Ok(())
    }
}

fn is_named(plan: &ColumnPlan, name: &str) -> bool {
    plan.name.to_lowercase() == name.trim().to_lowercase()
}

/// Parses `COLUMN=TYPE`. The column's name may have an `=` of its own.
fn parse_type(text: &str) -> Result<ColumnType> {
    let (column, type_name) = text.rsplit_once('=').context("expected a column, = and a type")?;
    let allowed: Vec<_> = FieldType::ALL.into_iter().filter(|kind| !kind.is_reference()).collect();
    let Some(&kind) = allowed.iter().find(|kind| kind.name() == type_name) else {
        let names: Vec<_> = allowed.into_iter().map(FieldType::name).collect();
        bail!("expected one of {}; for a link, use --suggest or `field`", names.join(", "));
    };
    Ok(ColumnType { column: column.to_owned(), kind })
}
