//! Imports into new tables: stages each table, creates the links, and publishes all tables in one
//! write.

use super::batch::insert_while_reading;
use super::job::wait_for;
use super::{links, step_of};
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::Result;
use crate::import::infer::survey::Depth;
use crate::import::preview::plan;
use crate::import::row::Row;
use crate::import::{ColumnPlan, Import, ImportReport, Warning};
use crate::monitor::Monitor;
use crate::schema::{Field, Table};
use crate::storage::staging::Staging;
use crate::write::Plan;

/// The share of the progress that staging takes, if links are made afterwards.
const SHARE_BEFORE_LINKING: f32 = 0.6;
/// The share of a table's progress that the first pass takes, if a second one follows.
const SHARE_OF_FIRST_PASS: f32 = 0.4;

/// A table that has been loaded, and that the catalogue does not list yet.
pub(super) struct StagedTable {
    pub(super) staging: Staging,
    pub(super) table: Table,
    /// The plan for each of the table's fields.
    pub(super) plans: Vec<ColumnPlan>,
    /// The table's position among all that were found in the import's files.
    pub(super) sheet: usize,
    pub(super) warnings: Vec<Warning>,
    record_count: u64,
}

/// Creates a table for each of `imports`, named by the matching entry of `names`.
pub(super) fn import_all(
    imports: &[Import],
    names: &[String],
    database: &Database,
    monitor: &Monitor,
) -> Result<Vec<ImportReport>> {
    let may_have_links =
        |import: &Import| import.options.has_link_columns() || import.contents().is_database();
    let staging_share = if imports.iter().any(may_have_links) { SHARE_BEFORE_LINKING } else { 1.0 };

    let staging_monitor = monitor.step(0.0, staging_share);
    let mut staged_tables = Vec::new();
    for (index, (import, name)) in imports.iter().zip(names).enumerate() {
        let table_monitor = step_of(&staging_monitor, index, imports.len());
        staged_tables.push(stage_table(import, name, database, &table_monitor)?);
    }
    links::make_all(&mut staged_tables, database, &monitor.step(staging_share, 1.0))?;
    monitor.check()?;

    let tables = staged_tables.iter().map(|staged| staged.table.clone()).collect();
    wait_for(database.plan(Origin::Import, |plan| publish(plan, tables)))?;

    let mut reports = Vec::new();
    for mut staged in staged_tables {
        staged.staging.mark_published();
        reports.push(ImportReport {
            table: staged.table.into(),
            added: staged.record_count,
            updated: 0,
            warnings: staged.warnings,
        });
    }
    Ok(reports)
}

/// Plans the single write that adds the staged tables to the database.
fn publish(plan: &mut Plan, tables: Vec<Table>) -> Result<()> {
    plan.set_action(Action::Import);
    for table in tables {
        plan.reader().catalogue().check_table_name(&table.name, None)?;
        plan.define(None, table);
    }
    Ok(())
}

/// Loads one import into a staged table. Most tables are stored unchanged, in the same pass that
/// infers their types. If cells have to be changed or dropped, a second pass stores them, because
/// the columns' names and types are final only at the end of the file.
fn stage_table(
    import: &Import,
    name: &str,
    database: &Database,
    monitor: &Monitor,
) -> Result<StagedTable> {
    let has_chosen_types = import.options.chooses_types() || import.contents().is_database();
    let depth = if has_chosen_types { Depth::AnyType } else { Depth::Inference };
    let drops_cells = import.options.drops_cells();

    let mut staging = database.begin_staging()?;
    let preview = if drops_cells {
        import.survey(depth, &monitor.step(0.0, SHARE_OF_FIRST_PASS), |_| Ok(()))?
    } else {
        insert_while_reading(&mut staging, |insert| import.survey(depth, monitor, insert))?
    };
    let all_plans = preview.plan(import, None);
    let needs_second_pass = drops_cells || all_plans.iter().any(|plan| plan.respells_numbers);
    let plans = import.name_file_in_error(plan::without_left_out(all_plans))?;

    let mut record_count = preview.records();
    let mut staged_columns: Vec<usize> = plans.iter().map(|plan| plan.column).collect();
    if needs_second_pass {
        staging = database.begin_staging()?;
        let second_pass = monitor.step(SHARE_OF_FIRST_PASS, 1.0);
        record_count = insert_planned_cells(import, &plans, &mut staging, &second_pass)?;
        staged_columns = (0..plans.len()).collect();
    }

    let fields = fields_for(&plans, &staged_columns, &mut staging)?;
    Ok(StagedTable {
        table: Table::new(staging.table, name, fields),
        warnings: preview.all_warnings(&plans),
        staging,
        plans,
        sheet: import.position,
        record_count,
    })
}

/// Reads the table, and inserts one cell for each of `plans`. Returns the number of records.
fn insert_planned_cells(
    import: &Import,
    plans: &[ColumnPlan],
    staging: &mut Staging,
    monitor: &Monitor,
) -> Result<u64> {
    let mut planned = Row::default();
    let summary = insert_while_reading(staging, |insert| {
        import.read(monitor, |row| {
            planned.cells.clear();
            planned.cells.extend(plans.iter().map(|plan| plan.cell_in(row)));
            insert(&mut planned)
        })
    })?;
    Ok(summary.count)
}

/// Creates a field for each of `plans`. `staged_columns[i]` is the column of `staging` that holds
/// the cells of `plans[i]`.
fn fields_for(
    plans: &[ColumnPlan],
    staged_columns: &[usize],
    staging: &mut Staging,
) -> Result<Vec<Field>> {
    // Columns at the end that are blank in every record have not been staged yet.
    let width = staged_columns.iter().max().map_or(0, |last| last + 1);
    staging.widen(width)?;

    let mut fields = Vec::new();
    for (plan, &column) in plans.iter().zip(staged_columns) {
        fields.push(Field { id: staging.columns[column], ..plan.new_field() });
    }
    Ok(fields)
}
