//! One job within its transaction.

use sea_orm::{ConnectionTrait, DatabaseTransaction};
use tokio::task::spawn_blocking;

use super::plan::{Operation, Plan};
use super::progress::Pace;
use super::{Affected, Change, Job, Written, records};
use crate::storage::{catalogue, columns};
use crate::{Monitor, Reader, Result};

/// Carries out a job. Gives the changes that it made, or None if it is not for the history.
pub(super) async fn run(
    job: Job,
    transaction: &DatabaseTransaction,
    reader: Reader,
    monitor: &Monitor,
) -> Result<(Written, Option<Vec<Change>>)> {
    let mut plan = Plan::new(reader, monitor.silent());
    match job {
        Job::Edit(edit) => plan = planned(plan, |plan| plan.edit(edit)).await?,
        Job::Publish(tables) => plan.written.action = plan.publish(tables)?.to_owned(),
        Job::Merge(merge) => plan = planned(plan, |plan| plan.merge(merge)).await?,
        Job::Step(step) => {
            let (action, changes) = step.take(transaction, plan.reader()).await?;
            plan.name(&action);
            plan.written.is_withheld = changes.is_none();
            let changes = changes.unwrap_or_default();
            plan.written.affected = Affected::by(&changes, plan.reader().catalogue());
            changes.into_iter().for_each(|change| plan.change(change));
        }
        Job::SaveViewState { key, view } => {
            catalogue::save_view_state(transaction, key, &view).await?
        }
        Job::StoreImage(image) => plan.store_image(image),
        Job::Plan(work) => plan = spawn_blocking(move || work(&mut plan).map(|()| plan)).await??,
    }
    let mut pace =
        Pace::new(monitor.step(0.0, 0.95), plan.operations.iter().map(Operation::size).sum());
    let mut changes = Vec::new();
    for operation in plan.operations {
        changes.extend(carry_out(operation, transaction, &mut pace).await?);
    }
    Ok((plan.written, (plan.is_news || !changes.is_empty()).then_some(changes)))
}

async fn planned(
    mut plan: Plan,
    work: impl FnOnce(&mut Plan) -> Result<&'static str> + Send + 'static,
) -> Result<Plan> {
    spawn_blocking(move || {
        plan.written.action = work(&mut plan)?.to_owned();
        Ok(plan)
    })
    .await?
}

async fn carry_out(
    operation: Operation,
    transaction: &DatabaseTransaction,
    pace: &mut Pace,
) -> Result<Option<Change>> {
    let (table, rows) = match operation {
        Operation::Change(change) => {
            return change.apply(transaction, pace).await.map(|()| Some(change));
        }
        Operation::StoreImage(image) => {
            return catalogue::store_image(transaction, image).await.map(|()| None);
        }
        Operation::ProvideColumns { table, fields } => {
            return columns::provide(transaction, table, &fields).await.map(|()| None);
        }
        Operation::Execute(statement) => {
            return Ok(transaction.execute_raw(statement).await.map(|_| None)?);
        }
        Operation::Load { table, rows, statement } => {
            (table, transaction.execute_raw(statement).await.map(|_| rows)?)
        }
        Operation::Insert { table, records } => {
            (table, records::insert(transaction, table, &records).await?)
        }
        Operation::Copy(copying) => {
            (copying.target, records::copy(transaction, &copying, pace).await?)
        }
    };
    Ok((!rows.is_empty()).then_some(Change::Records { table, rows, live: true }))
}
