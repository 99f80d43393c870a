//! The dialog that shows what is in a field.

use kartei_core::{Bar, Condition, Field, Operator, Summary};
use kartei_mvvm::{Closer, Dialog, ViewModel, view_model};
use serde::Serialize;
use specta::Type;

/// Shows a field's histogram or most frequent values. The dialog returns the filter conditions of
/// the bar that the user picks.
#[derive(ViewModel)]
pub(crate) struct FieldSummary {
    #[observable]
    name: String,
    #[observable]
    records: u32,
    #[observable]
    distinct: u32,
    #[observable]
    is_histogram: bool,
    /// The bars for values, followed by the bars for blank and for flagged cells.
    bars: Vec<Bar>,
    /// The number of bars for values, which excludes the "Blank" and "Flagged" bars.
    value_bar_count: usize,
    closer: Closer<Vec<Condition>>,
}

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
struct SummaryBar {
    label: String,
    count: u32,
    /// The bar's length, in percent of the longest.
    share: u32,
    is_value: bool,
}

#[view_model]
impl FieldSummary {
    pub(super) fn new(field: &Field, summary: Summary, closer: Closer<Vec<Condition>>) -> Self {
        let Summary { records, blank, flagged, distinct, is_histogram, mut bars } = summary;
        let value_bar_count = bars.len();
        let bar = |label: &str, count, operator| Bar {
            label: label.to_owned(),
            count,
            conditions: vec![Condition::new(field.id, operator, "")],
        };
        if blank > 0 {
            bars.push(bar("Blank", blank, Operator::Blank));
        }
        if flagged > 0 {
            bars.push(bar("Flagged", flagged, Operator::Flagged));
        }

        Self {
            name: field.name.clone(),
            records: records as u32,
            distinct: distinct as u32,
            is_histogram,
            bars,
            value_bar_count,
            closer,
        }
    }

    #[computed]
    fn bars(&self) -> Vec<SummaryBar> {
        let longest = self.bars.iter().map(|bar| bar.count).max().unwrap_or(0).max(1);
        let bars = self.bars.iter().enumerate().map(|(index, bar)| SummaryBar {
            label: bar.label.clone(),
            count: bar.count as u32,
            share: (bar.count * 100).div_ceil(longest) as u32,
            is_value: index < self.value_bar_count,
        });
        bars.collect()
    }

    #[command]
    fn pick(&mut self, index: u32) {
        if let Some(bar) = self.bars.get(index as usize) {
            self.closer.close(bar.conditions.clone());
        }
    }

    #[command]
    fn close(&mut self) {
        self.closer.cancel();
    }
}

impl Dialog for FieldSummary {
    type Result = Vec<Condition>;
}
