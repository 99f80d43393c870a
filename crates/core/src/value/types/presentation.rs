//! The ways in which a field type can be shown and edited.

use serde::Serialize;

/// How a field type looks. The views get this through `ui/src/fields/types.generated.ts`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Presentation {
    /// The type's name on screen.
    pub label: &'static str,
    /// The name of an icon in the Lucide set.
    pub icon: &'static str,
    pub cell: CellShape,
    pub editor: Editor,
}

/// How a value is drawn in a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CellShape {
    Text,
    /// Text aligned to the end of the cell, in digits of equal width.
    Number,
    /// Text in digits of equal width.
    Date,
    Checkbox,
    /// A coloured chip for each choice.
    Choices,
    /// A chip with the linked record's key.
    Link,
    Image,
}

/// The control in which a value is entered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Editor {
    /// A text box of one line.
    Line,
    /// A text box of several lines.
    Multiline,
    Checkbox,
    /// A text box with a calendar.
    Date,
    /// A text box with a calendar, in which a time follows the date.
    DateTime,
    /// A text box that suggests the field's choices.
    Choices,
    /// A text box that suggests records of the linked table.
    Records,
    /// A button that asks for an image file.
    Image,
}

impl CellShape {
    /// Whether the cell shows words or digits, which take up room and can be quoted in a sentence.
    pub fn shows_text(self) -> bool {
        !matches!(self, Self::Checkbox | Self::Image)
    }
}
