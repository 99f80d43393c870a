//! Describes a field or a view in one line, so that the user can compare two versions.

use crate::schema::{Field, Layout, SavedView};

/// Returns a line such as `price: decimal, required, from 0`.
pub(super) fn describe_field(field: &Field) -> String {
    let settings = &field.settings;
    let rules = &settings.rules;
    let mut parts = vec![field.kind().name().to_owned()];

    if field.kind().has_choices() && !settings.choices.is_empty() {
        let names: Vec<&str> = settings.choices.iter().map(|choice| choice.name.as_str()).collect();
        parts.push(format!("of {}", names.join(" / ")));
    }
    if !settings.default.is_empty() {
        parts.push(format!("by default {}", settings.default));
    }
    if rules.required {
        parts.push("required".to_owned());
    }
    if rules.unique {
        parts.push("unique".to_owned());
    }
    if !rules.min.is_empty() {
        parts.push(format!("from {}", rules.min));
    }
    if !rules.max.is_empty() {
        parts.push(format!("up to {}", rules.max));
    }
    if let Some(length) = rules.min_length {
        parts.push(format!("at least {length} characters"));
    }
    if let Some(length) = rules.max_length {
        parts.push(format!("at most {length} characters"));
    }
    if !rules.pattern.is_empty() {
        parts.push(format!("matching {}", rules.pattern));
    }
    if rules.comparison.is_some() {
        parts.push("compared with another field".to_owned());
    }
    if settings.is_bar {
        parts.push("with a bar".to_owned());
    }
    format!("{}: {}", field.name, parts.join(", "))
}

/// Returns a line such as `Overdue: grid, filters: 2`.
pub(super) fn describe_view(saved: &SavedView) -> String {
    let view = &saved.view;
    let layout = match view.layout {
        Layout::Grid => "grid",
        Layout::List => "list",
        Layout::Gallery => "gallery",
    };
    let counts = [
        ("filters", view.query.conditions.len()),
        ("sort keys", view.query.sort.len()),
        ("hidden fields", view.hidden.len()),
    ];

    let mut parts = vec![layout.to_owned()];
    for (label, count) in counts {
        if count > 0 {
            parts.push(format!("{label}: {count}"));
        }
    }
    format!("{}: {}", saved.name, parts.join(", "))
}
