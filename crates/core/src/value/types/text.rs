//! The types for text, short and long. Every text fits them, and its spaces are part of the value.

use super::definition::{ComparisonGroup, Definition, ExtraRules, Family};
use super::{CellShape, Editor, Presentation};
use crate::value::{Format, Value};

pub(super) const TEXT: Definition = Definition {
    name: "text",
    example: "text",
    // Only a byte that an import could not decode makes text a misfit.
    misfit_message: Some(
        "Has a character that could not be read from its file. Type it in place of �(…).",
    ),
    presentation: Presentation {
        label: "Text",
        icon: "type",
        cell: CellShape::Text,
        editor: Editor::Line,
    },
    family: Family::AnyText,
    read,
    extra_rules: ExtraRules::LengthAndPattern,
    comparison_group: Some(ComparisonGroup::Words),
    is_link_key_candidate: true,
    ..Definition::BASE
};

pub(super) const LONG_TEXT: Definition = Definition {
    name: "long-text",
    presentation: Presentation {
        label: "Long text",
        icon: "text-align-start",
        cell: CellShape::Text,
        editor: Editor::Multiline,
    },
    is_link_key_candidate: false,
    ..TEXT
};

fn read(_: Format, cell: &str) -> Value<'_> {
    if cell.is_empty() { Value::Blank } else { Value::Text(cell) }
}
