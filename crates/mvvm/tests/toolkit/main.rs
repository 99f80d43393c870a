//! Tests of the toolkit through its public API. Most play the view with a `TestView`.

#![expect(clippy::unwrap_used, reason = "tests")]

mod bindings;
mod commands;
mod connection;
mod dialogs;
mod forms;
mod lists;
mod messenger;
mod navigation;
mod nesting;
mod properties;
mod site;
mod windows;

use kartei_mvvm::bridge::Change;
use kartei_mvvm::testing::TestView;
use proptest::test_runner::{Config, RngSeed};

/// Takes the view's new patches, and describes each as one line per change. A patch that has only
/// replies is left out.
fn take_changes(view: &TestView) -> Vec<Vec<String>> {
    let patches = view.take_patches();
    patches
        .iter()
        .filter(|patch| !patch.changes.is_empty())
        .map(|patch| patch.changes.iter().map(describe_change).collect())
        .collect()
}

fn describe_change(change: &Change) -> String {
    match change {
        Change::Create { class, .. } => format!("create {class}"),
        Change::Remove { .. } => "remove".to_owned(),
        Change::Value { name, nested: true, .. } => format!("{name} = …"),
        Change::Value { name, value, .. } => format!("{name} = {}", value.as_str()),
        Change::Command { name, state, .. } => format!("{name} enabled: {}", state.can_execute),
        Change::Window { name, count, items, .. } => {
            let indexes: Vec<_> = items.iter().map(|(index, _)| index).collect();
            format!("{name} {indexes:?} of {count}")
        }
        Change::List { name, edits, items, .. } => {
            format!("{name} {edits:?} with {} items", items.len())
        }
        other => format!("{other:?}"),
    }
}

/// Makes a property test try the same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[test]
fn each_misuse_has_its_own_compile_error() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}
