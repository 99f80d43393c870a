//! How a value is drawn.

use kartei_core::{Colour, Field, FieldType, ImageId, Value};
use serde::Serialize;
use specta::Type;

use crate::notation::Notation;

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
                Self::Image { image: image.image(), name: shortened(value) }
            }
            Value::Reference(_) => Self::Link { link: shortened(value) },
            Value::Text(text) if field.kind().has_choices() => {
                let chips = field.kind().choices_in(text).map(|name| Chip {
                    name: name.to_owned(),
                    colour: field.choice(name).map_or(Colour::Grey, |choice| choice.colour),
                });
                Self::Choices { choices: chips.collect() }
            }
            Value::Text(_) | Value::Misfit(_) => Self::Text(shortened(value)),
            _ => Self::Text(notation.show(value).into_owned()),
        })
    }

    pub(crate) fn flagged(value: Value, problem: String) -> Self {
        Self::Flagged { flagged: shortened(value), problem }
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

fn shortened(value: Value) -> String {
    value.shown().chars().take(MAX_CHARACTERS).collect()
}
