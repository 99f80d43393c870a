//! An import's warnings as sentences, with those that say nearly the same made one.

use kartei_core::Warning;

use crate::helpers::quoted_list;

pub(super) fn remarks<'a>(warnings: impl Iterator<Item = &'a Warning> + Clone) -> Vec<String> {
    let titles: Vec<_> = warnings.clone().filter_map(as_title).collect();
    let mut blanked_fields = Vec::new();
    let mut remarks = Vec::new();
    if let [(first, text), .., (last, _)] = titles[..] {
        remarks.push(format!(
            "Lines {first} to {last}, from “{text}” on, stand above the header and are left out."
        ));
    }
    for warning in warnings {
        match warning {
            Warning::Title { .. } if titles.len() > 1 => {}
            Warning::Blanked { field, .. } => blanked_fields.push(field),
            Warning::AmbiguousDates { .. } => {
                remarks.push(format!("{warning} Edit the field to make dates of them."))
            }
            _ => remarks.push(warning.to_string()),
        }
    }
    if !blanked_fields.is_empty() {
        remarks.push(format!("Missing values are blank in {}.", quoted_list(&blanked_fields)));
    }
    remarks
}

fn as_title(warning: &Warning) -> Option<(u64, &str)> {
    match warning {
        Warning::Title { line, text } => Some((*line, text)),
        _ => None,
    }
}
