//! Tests of the writer that need its private parts.

use super::Database;
use crate::action::Origin;
use crate::error::Error;
use crate::write::Edit;

fn new_table() -> Edit {
    Edit::CreateTable { name: "t".into() }
}

#[tokio::test]
async fn a_panic_in_a_planner_fails_only_its_own_write() {
    let folder = tempfile::tempdir().unwrap();
    let database = Database::create(&folder.path().join("d.kartei")).await.unwrap();

    let planning = database.plan(Origin::Sync, |plan| -> Result<(), Error> {
        plan.edit(new_table())?;
        panic!("out of bounds")
    });

    assert!(matches!(planning.await, Err(Error::Panicked(cause)) if cause == "out of bounds"));
    database.write(Origin::Window, new_table()).await.unwrap();
    database.close().await.unwrap();
    assert!(!folder.path().join("d.kartei-wal").exists());
}

#[test]
fn a_writer_that_has_gone_is_not_taken_for_closed() {
    let folder = tempfile::tempdir().unwrap();
    let runtime = || tokio::runtime::Runtime::new().unwrap();
    // The writer's task ends with the runtime that it was started on.
    let database = runtime().block_on(Database::create(&folder.path().join("d.kartei"))).unwrap();

    runtime().block_on(async move {
        let written = database.write(Origin::Window, new_table()).await;
        assert!(matches!(written, Err(Error::WriterStopped)));
        assert!(matches!(database.close().await, Err(Error::WriterStopped)));
    });
}
