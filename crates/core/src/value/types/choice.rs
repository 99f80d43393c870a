//! The types whose cells name one or several of their field's choices.
//!
//! A cell is read with only its format, which does not include the choices, so any text is read as
//! a name. The code that needs the field's list of choices is in `schema::choices`.

use super::definition::{ComparisonGroup, Definition, Family};
use super::{CellShape, Editor, Filters, Presentation};

pub(super) const CHOICE: Definition = Definition {
    name: "choice",
    example: "one of the choices",
    presentation: Presentation {
        label: "Choice",
        icon: "circle-chevron-down",
        cell: CellShape::Choices,
        editor: Editor::Choices,
    },
    family: Family::Choices,
    comparison_group: Some(ComparisonGroup::Words),
    filters: Filters::Equality,
    is_link_key_candidate: true,
    ..Definition::BASE
};

pub(super) const MULTIPLE_CHOICE: Definition = Definition {
    name: "multiple-choice",
    example: "among the choices",
    presentation: Presentation {
        label: "Multiple choice",
        icon: "list-checks",
        ..CHOICE.presentation
    },
    family: Family::Choices,
    is_list: true,
    filters: Filters::Membership,
    ..Definition::BASE
};
