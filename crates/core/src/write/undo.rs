//! Undo and redo are writes like any other: they append to the history, and flip the `undo` mark of
//! the entry that they reverse or repeat. So they outlast the process, and caches follow them.

use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DatabaseTransaction, EntityTrait, QueryFilter, QueryOrder,
    QuerySelect, Select,
};
use tokio::task::spawn_blocking;

use super::{Change, guard};
use crate::reader::Reader;
use crate::storage::entities::history::{Column, Entity};
use crate::{Error, Result};

/// How many actions can be undone.
const DEPTH: u64 = 200;
pub(super) const DONE: &str = "done";
const UNDONE: &str = "undone";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Undo,
    Redo,
}

/// The actions, such as "Delete records", that the next undo and redo would take back and repeat.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct NextSteps {
    pub undo: Option<String>,
    pub redo: Option<String>,
}

impl Step {
    fn candidates(self) -> Select<Entity> {
        match self {
            Self::Undo => {
                Entity::find().filter(Column::Undo.eq(DONE)).order_by_desc(Column::Revision)
            }
            Self::Redo => {
                Entity::find().filter(Column::Undo.eq(UNDONE)).order_by_asc(Column::Revision)
            }
        }
    }

    /// Marks the next entry as taken, and returns its action and the changes to apply. One that
    /// would revert others' changes has none, and is out of reach from now on.
    pub(super) async fn take(
        self,
        transaction: &DatabaseTransaction,
        reader: Reader,
    ) -> Result<(String, Option<Vec<Change>>)> {
        let entry = self.candidates().one(transaction).await?.ok_or(Error::NothingTo(self))?;
        let changes: Vec<Change> = serde_json::from_str(&entry.changes)?;
        let (mark, changes) = match self {
            Self::Undo => (UNDONE, changes.into_iter().rev().map(Change::reversed).collect()),
            Self::Redo => (DONE, changes),
        };
        let changes =
            spawn_blocking(move || guard::fit(&reader, entry.revision, changes)).await??;
        Entity::update_many()
            .col_expr(Column::Undo, Expr::value(changes.is_some().then_some(mark)))
            .filter(Column::Revision.eq(entry.revision))
            .exec(transaction)
            .await?;
        Ok((entry.action, changes))
    }

    pub(crate) fn verb(self) -> &'static str {
        match self {
            Self::Undo => "undo",
            Self::Redo => "redo",
        }
    }
}

pub(super) async fn next_steps(connection: &impl ConnectionTrait) -> Result<NextSteps> {
    let action = |step: Step| {
        step.candidates().select_only().column(Column::Action).into_tuple().one(connection)
    };
    Ok(NextSteps { undo: action(Step::Undo).await?, redo: action(Step::Redo).await? })
}

/// After a new action, nothing can be redone, and the oldest action may be out of reach.
pub(super) async fn trim(transaction: &DatabaseTransaction) -> Result<()> {
    let too_old = Step::Undo
        .candidates()
        .select_only()
        .column(Column::Revision)
        .offset(DEPTH)
        .into_tuple::<i64>()
        .one(transaction)
        .await?;
    let out_of_reach = Column::Undo
        .eq(UNDONE)
        .or(Column::Undo.eq(DONE).and(Column::Revision.lte(too_old.unwrap_or(0))));
    Entity::update_many()
        .col_expr(Column::Undo, Expr::value(None::<String>))
        .filter(out_of_reach)
        .exec(transaction)
        .await?;
    Ok(())
}
