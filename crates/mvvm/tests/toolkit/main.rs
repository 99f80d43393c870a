#![expect(clippy::unwrap_used, reason = "tests")]

mod bindings;
mod commands;
mod connection;
mod lists;
mod nesting;
mod properties;

use kartei_mvvm::bridge::Change;
use kartei_mvvm::testing::TestView;

/// Each patch since the last look, as one line per change.
fn changes(view: &TestView) -> Vec<Vec<String>> {
    let describe = |change: &Change| match change {
        Change::Create { class, .. } => format!("create {class}"),
        Change::Remove { .. } => "remove".to_owned(),
        Change::Value { name, nested: true, .. } => format!("{name} = …"),
        Change::Value { name, value, .. } => format!("{name} = {}", value.as_str()),
        Change::Command { name, state, .. } => format!("{name} enabled: {}", state.can_execute),
        Change::Window { name, count, items, .. } => {
            let indexes: Vec<_> = items.iter().map(|(index, _)| index).collect();
            format!("{name} {indexes:?} of {count}")
        }
        other => format!("{other:?}"),
    };
    let patches = view.take_patches();
    let described =
        patches.iter().map(|patch| patch.changes.iter().map(describe).collect::<Vec<_>>());
    described.filter(|changes| !changes.is_empty()).collect()
}
