//! The first few records of a source, as its dialog shows them.

use kartei_core::{Fetched, FieldType, Notation};
use serde::Serialize;
use specta::Type;

#[derive(Clone, Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct SourceSample {
    headline: String,
    remarks: Vec<String>,
    is_stream: bool,
    columns: Vec<SampleColumn>,
}

#[derive(Clone, Serialize, Type)]
struct SampleColumn {
    name: String,
    kind: FieldType,
    cells: Vec<String>,
}

impl SourceSample {
    pub(super) fn of(fetched: &Fetched, notation: Notation) -> Self {
        let source = fetched.source();
        let records = notation.counted(fetched.records(), "record");
        let headline = if source.is_stream() {
            format!("A stream, with {records} so far")
        } else if source.list.is_empty() {
            records
        } else {
            format!("{records} in “{}”", source.list)
        };

        let mut columns = Vec::new();
        for (name, kind, cells) in fetched.columns() {
            columns.push(SampleColumn { name: name.to_owned(), kind, cells });
        }
        Self {
            headline,
            remarks: fetched.remarks().to_vec(),
            is_stream: source.is_stream(),
            columns,
        }
    }

    pub(super) fn has_column(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.name == name)
    }
}
