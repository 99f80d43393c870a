//! Turns an import's warnings into remarks: sentences for the user to read, which need no answer.

use kartei_core::Warning;

use crate::helpers::quoted_list;

/// Returns a sentence for each warning, with two exceptions. Several title lines are merged into
/// one sentence, which comes first. All `Blanked` warnings are merged into one, which comes last.
pub(super) fn remarks_for(warnings: &[Warning]) -> Vec<String> {
    let mut remarks = Vec::new();
    let remark_on_titles = remark_on_several_titles(warnings);
    let has_several_titles = remark_on_titles.is_some();
    if let Some(remark) = remark_on_titles {
        remarks.push(remark);
    }

    let mut blanked_fields = Vec::new();
    for warning in warnings {
        match warning {
            Warning::Title { .. } if has_several_titles => {}
            Warning::Blanked { field, .. } => blanked_fields.push(field),
            Warning::AmbiguousDates { .. } => {
                remarks.push(format!("{warning} Edit the field to make dates of them."));
            }
            _ => remarks.push(warning.to_string()),
        }
    }

    if !blanked_fields.is_empty() {
        remarks.push(format!("Missing values are blank in {}.", quoted_list(&blanked_fields)));
    }
    remarks
}

/// Returns one remark for all title lines, or `None` if there are fewer than two.
fn remark_on_several_titles(warnings: &[Warning]) -> Option<String> {
    let mut titles = warnings.iter().filter_map(|warning| match warning {
        Warning::Title { line, text } => Some((line, text)),
        _ => None,
    });
    let (first_line, first_text) = titles.next()?;
    let (last_line, _) = titles.next_back()?;
    Some(format!(
        "Lines {first_line} to {last_line}, from “{first_text}” on, stand above the header and are left out."
    ))
}
