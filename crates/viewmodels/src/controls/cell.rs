//! How a value is drawn.

use kartei_core::{Colour, Field, FieldType, ImageId, Notation, Value};
use serde::Serialize;
use specta::Type;

/// More than the widest column shows. Editors get the whole text.
const MAX_CHARACTERS: usize = 300;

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
        Some(match value {
            Value::Blank => return None,
            Value::Boolean(flag) => Self::Boolean(flag),
            Value::Reference(image) if field.kind() == FieldType::Image => {
                Self::Image { image: image.image(), name: shortened(image.label) }
            }
            Value::Misfit(text) => Self::Text(shortened(text)),
            _ if field.kind() == FieldType::Link => {
                Self::Link { link: shortened(&notation.show(value)) }
            }
            Value::Text(text) if field.kind().has_choices() => {
                let chips = field.kind().choices_in(text).map(|name| Chip {
                    name: name.to_owned(),
                    colour: field.choice(name).map_or(Colour::Grey, |choice| choice.colour),
                });
                Self::Choices { choices: chips.collect() }
            }
            _ => Self::Text(shortened(&notation.show(value))),
        })
    }

    pub(crate) fn flagged(shown: &str, problem: String) -> Self {
        Self::Flagged { flagged: shortened(shown), problem }
    }

    pub(crate) fn unsaved(shown: &str, problem: String) -> Self {
        Self::Unsaved { unsaved: shortened(shown), problem }
    }

    /// A number as a bar, which at its full length stands for `scale`.
    pub(crate) fn bar(value: Value, scale: f64, notation: Notation) -> Option<Self> {
        let share = f64::try_from(value.number()?).ok()?.abs() / scale * 100.0;
        Some(Self::Bar {
            number: notation.show(value).into_owned(),
            share: (share.round() as u8).min(100),
        })
    }
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_CHARACTERS).collect()
}
