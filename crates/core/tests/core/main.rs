#![expect(clippy::unwrap_used, reason = "tests")]

mod clipboard;
mod dialects;
mod engine;
mod export;
mod figures;
mod fixture;
mod formats;
mod import;
mod links;
mod locales;
mod merge;
mod packed;
mod pages;
mod query;
mod rules;
mod safety;
mod sqlite;
mod storage;
mod structured;
mod suggestions;
mod tables;
mod undo;
mod wide;
mod workbooks;
