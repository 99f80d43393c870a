//! Which entries can be undone or redone.
//!
//! The marks are stored in the file, so undo survives a restart, and any process can undo another
//! process's write.

use rusqlite::{Connection, OptionalExtension};
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, EntityTrait, QueryFilter, QueryOrder,
    QuerySelect, Select,
};

use super::Entry;
use crate::action::{Action, Step};
use crate::error::Result;
use crate::storage::entities::history::{Column, Entity};

/// How many actions can be undone.
const UNDO_DEPTH: u64 = 200;

/// Marks an entry as undoable (`Done`) or redoable (`Undone`). An entry without a mark is neither.
#[derive(Clone, Copy)]
pub(crate) enum UndoMark {
    Done,
    Undone,
}

/// The labels of the next action to undo and the next action to redo.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct NextSteps {
    pub undo: Option<String>,
    pub redo: Option<String>,
}

impl UndoMark {
    pub(super) fn code(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Undone => "undone",
        }
    }
}

/// Returns the entry that `step` would undo or redo.
pub(crate) fn next_entry(connection: &Connection, step: Step) -> Result<Option<Entry>> {
    let (mark, order) = match step {
        Step::Undo => (UndoMark::Done, "DESC"),
        Step::Redo => (UndoMark::Undone, "ASC"),
    };
    let sql =
        format!("SELECT revision FROM _kartei_history WHERE undo = ? ORDER BY revision {order}");
    let revision = connection.query_row(&sql, [mark.code()], |row| row.get(0)).optional()?;
    revision.map(|revision| Entry::read(connection, revision)).transpose()
}

pub(crate) async fn next_steps(connection: &impl ConnectionTrait) -> Result<NextSteps> {
    Ok(NextSteps {
        undo: first_label(connection, undoable_entries()).await?,
        redo: first_label(connection, redoable_entries()).await?,
    })
}

pub(crate) async fn set_undo_mark(
    transaction: &DatabaseTransaction,
    revision: i64,
    mark: Option<UndoMark>,
) -> Result<()> {
    Entity::update_many()
        .col_expr(Column::Undo, Expr::value(mark.map(UndoMark::code)))
        .filter(Column::Revision.eq(revision))
        .exec(transaction)
        .await?;
    Ok(())
}

/// Runs after a new action. Clears the marks of all redoable entries, and of the undoable entries
/// beyond [`UNDO_DEPTH`].
pub(super) async fn clear_unreachable(transaction: &DatabaseTransaction) -> Result<()> {
    let latest_too_old: Option<i64> = undoable_entries()
        .select_only()
        .column(Column::Revision)
        .offset(UNDO_DEPTH)
        .into_tuple()
        .one(transaction)
        .await?;
    let is_undone = Column::Undo.eq(UndoMark::Undone.code());
    let is_done = Column::Undo.eq(UndoMark::Done.code());
    let is_too_old = Column::Revision.lte(latest_too_old.unwrap_or(0));
    Entity::update_many()
        .col_expr(Column::Undo, Expr::value(None::<String>))
        .filter(is_undone.or(is_done.and(is_too_old)))
        .exec(transaction)
        .await?;
    Ok(())
}

/// Selects the entries that can be undone, the latest first.
fn undoable_entries() -> Select<Entity> {
    Entity::find().filter(Column::Undo.eq(UndoMark::Done.code())).order_by_desc(Column::Revision)
}

/// Selects the entries that can be redone, the oldest first.
fn redoable_entries() -> Select<Entity> {
    Entity::find().filter(Column::Undo.eq(UndoMark::Undone.code())).order_by_asc(Column::Revision)
}

async fn first_label(
    connection: &impl ConnectionTrait,
    entries: Select<Entity>,
) -> Result<Option<String>> {
    let code: Option<String> =
        entries.select_only().column(Column::Action).into_tuple().one(connection).await?;
    Ok(code.map(|code| Action::from_code(&code).label().to_owned()))
}
