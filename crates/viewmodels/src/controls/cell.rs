//! How a value is drawn.

use kartei_core::{CellShape, Colour, Field, ImageId, Notation, Value};
use serde::Serialize;
use specta::Type;

/// Text is truncated to this length, which is more than the widest column shows. Editors get the
/// whole text.
const MAX_CHARACTERS: usize = 300;

/// What the view draws in a cell. The view distinguishes the variants by their JSON keys.
#[derive(Serialize, Type)]
#[serde(untagged)]
pub(crate) enum Cell {
    Text(String),
    Boolean(bool),
    Choices {
        choices: Vec<Chip>,
    },
    Link {
        link: String,
    },
    Image {
        image: ImageId,
        name: String,
    },
    /// `share` is the bar's length, in percent.
    Bar {
        number: String,
        share: u8,
    },
    /// A stored value that does not fit its field, or breaks a rule.
    Flagged {
        flagged: String,
        problem: String,
    },
    /// What was typed into the cell and refused.
    Unsaved {
        unsaved: String,
        problem: String,
    },
}

#[derive(Serialize, Type)]
pub(crate) struct Chip {
    name: String,
    colour: Colour,
}

impl Cell {
    /// `None` for a blank.
    pub(crate) fn of(field: &Field, value: Value, notation: Notation) -> Option<Self> {
        let shown = || shortened(&notation.show(value));
        let cell = match (value, field.kind().presentation().cell) {
            (Value::Blank, _) => return None,
            (Value::Misfit(text), _) => Self::Text(shortened(text)),
            (Value::Boolean(flag), _) => Self::Boolean(flag),
            (Value::Reference(image), CellShape::Image) => {
                Self::Image { image: image.image(), name: shortened(image.label) }
            }
            (Value::Text(text), CellShape::Choices) => {
                Self::Choices { choices: chips(field, text) }
            }
            (_, CellShape::Link) => Self::Link { link: shown() },
            _ => Self::Text(shown()),
        };
        Some(cell)
    }

    pub(crate) fn flagged(shown: &str, problem: String) -> Self {
        Self::Flagged { flagged: shortened(shown), problem }
    }

    pub(crate) fn unsaved(shown: &str, problem: String) -> Self {
        Self::Unsaved { unsaved: shortened(shown), problem }
    }

    /// Draws a number as a bar. `scale` is the value of a full-length bar. Returns `None` if
    /// `value` is not a number.
    pub(crate) fn bar(value: Value, scale: f64, notation: Notation) -> Option<Self> {
        let number = f64::try_from(value.number()?).ok()?;
        let percent = number.abs() / scale * 100.0;
        Some(Self::Bar {
            number: notation.show(value).into_owned(),
            share: (percent.round() as u8).min(100),
        })
    }
}

/// Returns a chip for each name in `cell`. A name that is not one of the field's choices is grey.
fn chips(field: &Field, cell: &str) -> Vec<Chip> {
    let chip = |name: &str| Chip {
        name: name.to_owned(),
        colour: field.choice(name).map_or(Colour::Grey, |choice| choice.colour),
    };
    field.kind().choices_in(cell).map(chip).collect()
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_CHARACTERS).collect()
}
