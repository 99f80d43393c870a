#![expect(clippy::unwrap_used, reason = "tests")]

mod engine;
mod fixture;
mod import;
mod merge;
mod query;
mod storage;
mod undo;
