//! What the app's preview does for single columns: choosing types, leaving some out, and suggesting.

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
    types: Vec<(String, FieldType)>,
    /// Do not import this column; may be repeated
    #[arg(long, value_name = "COLUMN")]
    leave_out: Vec<String>,
    /// Take the blanks, choices, addresses and links that the app's preview proposes
    #[arg(long, conflicts_with = "all_text")]
    suggest: bool,
}

impl ColumnArguments {
    pub(super) fn are_given(&self) -> bool {
        self.suggest || !self.types.is_empty() || !self.leave_out.is_empty()
    }

    /// Reads the file to find its columns. `into` is the table that it is added to, if any.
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
        let tables = imports.into_iter().zip(&previews).map(|(import, preview)| PreviewedTable {
            import,
            preview,
            into,
        });
        let mut tables: Vec<_> = tables.collect();
        self.check_names(&tables)?;
        for table in &mut tables {
            self.choose(table)?;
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

    fn check_names(&self, tables: &[PreviewedTable]) -> Result<()> {
        let plans: Vec<_> = tables.iter().flat_map(PreviewedTable::plans).collect();
        for name in self.types.iter().map(|(name, _)| name).chain(&self.leave_out) {
            if !plans.iter().any(|plan| is_named(plan, name)) {
                let known: Vec<_> = plans.iter().map(|plan| plan.name.as_str()).collect();
                bail!("The file has no column “{name}”. Its columns are: {}.", known.join(", "));
            }
        }
        Ok(())
    }

    fn choose(&self, table: &mut PreviewedTable) -> Result<()> {
        let mut options = table.import.options().clone();
        for plan in table.plans() {
            let chosen = options.columns.entry(plan.name.clone()).or_default();
            chosen.kind =
                self.types.iter().rfind(|(name, _)| is_named(&plan, name)).map(|&(_, kind)| kind);
            chosen.is_left_out = self.leave_out.iter().any(|name| is_named(&plan, name));
            if chosen.kind.is_some() && plan.target.is_some() {
                bail!(
                    "“{}” goes into a field that has its type already. Use `field` to change that.",
                    plan.name
                );
            }
        }
        table.import = table.import.with_options(options)?;
        Ok(())
    }
}

fn is_named(plan: &ColumnPlan, name: &str) -> bool {
    plan.name.to_lowercase() == name.trim().to_lowercase()
}

fn parse_type(text: &str) -> Result<(String, FieldType)> {
    let (column, name) = text.rsplit_once('=').context("expected a column, = and a type")?;
    let mut kinds = FieldType::ALL.into_iter().filter(|kind| !kind.is_reference());
    let names: Vec<_> = kinds.clone().map(FieldType::name).collect();
    let kind = kinds.find(|kind| kind.name() == name);
    let kind = kind.with_context(|| {
        format!("expected one of {}; for a link, use --suggest or `field`", names.join(", "))
    })?;
    Ok((column.to_owned(), kind))
}
