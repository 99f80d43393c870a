//! The warnings about a column's inferred format: what was guessed, and which cells do not fit.

use super::cell_class::CellClass;
use super::class_counts::ClassCounts;
use super::column::{Column, Inference};
use super::evidence::{PERCENT_TO_FIT, PERCENT_TO_NEARLY_FIT};
use crate::import::Warning;
use crate::import::row::DeclaredType;
use crate::value::{DateOrder, FieldType, Format, Unit};

impl Column<'_> {
    pub(super) fn format_warnings(
        &self,
        inference: &Inference,
        counts: &ClassCounts,
    ) -> Vec<Warning> {
        let format = inference.format;
        let field = || self.name.to_owned();
        let mut warnings = Vec::new();

        if let Some(warning) = self.type_warning(inference, counts) {
            warnings.push(warning);
        }
        if let Some(example) = inference.doubtful_number.clone()
            && self.options().decimal_mark.is_none()
        {
            let mark = format.decimal_mark;
            warnings.push(Warning::AmbiguousNumbers { field: field(), example, mark });
        }
        if self.is_text_because_of_quotes(counts, format) {
            warnings.push(Warning::QuotedNumbers { field: field() });
        }
        if format.kind.is_number() && counts.units().contains(&Unit::Percent) {
            warnings.push(Warning::Percentages { field: field() });
        }
        let has_short_years =
            counts.classes().any(|class| class.has_short_year && class.fits(format));
        if format.kind.is_date() && has_short_years {
            warnings.push(match format.date_order {
                Some(DateOrder::YearFirst) => Warning::ShortYearsFirst { field: field() },
                _ => Warning::ShortYears { field: field() },
            });
        }
        warnings
    }

    /// Returns a warning about an unclear date order, about flagged cells, or about why the column
    /// stays text.
    fn type_warning(&self, inference: &Inference, counts: &ClassCounts) -> Option<Warning> {
        let format = inference.format;
        let field = self.name.to_owned();
        let misfit_lines = |kind| counts.lines(|class| !class.fits(Format { kind, ..format }));

        if let Some(example) = inference.doubtful_date.clone()
            && self.options().date_order.is_none()
        {
            return Some(match format.date_order {
                None => Warning::AmbiguousDates { field, example },
                Some(_) => Warning::AssumedDateOrder { field, example },
            });
        }
        if let Some(lines) = misfit_lines(format.kind) {
            return Some(Warning::Misfits { field, lines, expected: format.kind });
        }
        if self.chosen_kind().is_some() {
            return None;
        }

        // Every cell fits. If the column is text, a few cells may have prevented another type.
        let expected = match &inference.null_words {
            Some(found) if found.are_only_misfits => {
                counts.without(&found.words).kind(format, PERCENT_TO_FIT)
            }
            _ => counts.kind(format, PERCENT_TO_NEARLY_FIT),
        };
        let lines = misfit_lines(expected)?;
        Some(Warning::NearlyTyped { field, lines, expected })
    }

    /// Whether all cells are numbers that the file writes as strings, such as `"12"` in JSON.
    fn is_text_because_of_quotes(&self, counts: &ClassCounts, format: Format) -> bool {
        let is_inferred = self.chosen_kind().is_none() && !self.import.contents().is_database();
        let as_decimal = Format { kind: FieldType::Decimal, ..format };
        let is_quoted_number =
            |class: &CellClass| class.declared == DeclaredType::String && class.fits(as_decimal);
        is_inferred && format.kind.is_text() && counts.has_share(100, is_quoted_number)
    }
}
