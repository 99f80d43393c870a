//! Reading the records in a source's pages and messages.
//!
//! This finds the part of a document that holds the records. The import code reads that part, so a
//! source's values are typed just like a file's.

use serde_json::value::RawValue;

use super::fetched::{Fetched, Page, USUAL_KEYS};
use super::json;
use crate::error::{Error, ImportError, Result, SourceError};
use crate::import::ImportSource;
use crate::monitor::Monitor;

/// Where services usually say that a request has failed, even with the status 200.
const ERROR_PATHS: [&str; 2] = ["error", "errors"];
const MAX_ERROR_CHARACTERS: usize = 200;
const JSON_ENCODING: &str = "utf-8";

impl Fetched {
    /// Adds the records of one page, which is JSON or any other text that can be imported.
    pub(super) fn add_page(
        &mut self,
        body: Vec<u8>,
        encoding: Option<String>,
        monitor: &Monitor,
    ) -> Result<()> {
        let page = match json::parse(&body) {
            Some(document) => self.read_json_page(document, monitor)?,
            None => self.read_page(ImportSource::in_memory("reply", body), encoding, monitor)?,
        };
        self.pages.push(page);
        Ok(())
    }

    /// Adds the records of a stream's messages. A bad message is counted and skipped, and the
    /// others are still added.
    pub(super) fn add_messages(&mut self, messages: &[String]) {
        let mut records = Vec::new();
        for message in messages {
            let records_of_message = self.records_in_message(message);
            if records_of_message.is_empty() {
                self.skipped_messages += 1;
            }
            records.extend(records_of_message);
        }

        if records.is_empty() || self.try_add_json_records(&records) {
            return;
        }
        // The batch failed as a whole, so add the records one by one and skip the bad ones.
        for record in records {
            if !self.try_add_json_records(&[record]) {
                self.skipped_messages += 1;
            }
        }
    }

    fn read_json_page(&mut self, document: &RawValue, monitor: &Monitor) -> Result<Page> {
        let list = self.find_list(document)?;
        if json::items(list).is_some_and(|items| items.is_empty()) {
            let end = self.records();
            return Ok(Page { records: end..end, columns: None, is_single_object: false });
        }

        let content = ImportSource::in_memory("reply.json", list.get().to_owned());
        let mut page = self.read_page(content, Some(JSON_ENCODING.to_owned()), monitor)?;
        page.is_single_object = json::is_object(list) && page.records.len() == 1;
        Ok(page)
    }

    fn read_page(
        &mut self,
        content: ImportSource,
        encoding: Option<String>,
        monitor: &Monitor,
    ) -> Result<Page> {
        let first_record = self.records();
        let columns = self.collected.add(content, encoding, monitor).map_err(as_source_error)?;
        let records = first_record..self.records();
        Ok(Page { records, columns: Some(columns), is_single_object: false })
    }

    /// The array or object that holds a page's records. If the source does not say where that is,
    /// the path is guessed from the first page and kept for the others.
    fn find_list<'a>(&mut self, document: &'a RawValue) -> Result<&'a RawValue> {
        if let Some(error) = json::first_non_empty(document, ERROR_PATHS) {
            let text = error.value.get().chars().take(MAX_ERROR_CHARACTERS).collect();
            return Err(SourceError::Reported(text).into());
        }
        if self.source.list.is_empty() && self.pages.is_empty() {
            self.source.list =
                json::guess_list_path(document, &self.source.key).unwrap_or_default();
        }

        let Some(list) = json::at_path(document, &self.source.list) else {
            return Err(SourceError::NoList(self.source.list.clone()).into());
        };
        if !json::is_array(list) && !json::is_object(list) {
            return Err(SourceError::NotAList.into());
        }
        Ok(list)
    }

    /// The JSON text of each record in a message, which holds one record or an array of them.
    fn records_in_message<'a>(&self, message: &'a str) -> Vec<&'a str> {
        let Some(content) = self.content_of_message(message) else { return Vec::new() };
        let items = json::items(content).unwrap_or_else(|| vec![content]);
        items.into_iter().filter(|item| json::is_object(item)).map(RawValue::get).collect()
    }

    fn content_of_message<'a>(&self, message: &'a str) -> Option<&'a RawValue> {
        let document = json::parse(message.as_bytes())?;
        if !self.source.list.is_empty() {
            json::at_path(document, &self.source.list)
        } else if self.source.key.is_empty() {
            Some(json::without_envelope(document, &USUAL_KEYS))
        } else {
            Some(json::without_envelope(document, &[&self.source.key]))
        }
    }

    /// Adds all of `records` or none, and returns whether it has added them.
    fn try_add_json_records(&mut self, records: &[&str]) -> bool {
        let content = ImportSource::in_memory("messages.jsonl", records.join("\n").into_bytes());
        let encoding = Some(JSON_ENCODING.to_owned());
        self.collected.add(content, encoding, &Monitor::default()).is_ok()
    }
}

/// Converts an import error to a source error, because import errors refer to a file and a source
/// has none.
fn as_source_error(error: Error) -> Error {
    let Error::Import { cause, .. } = error else { return error };
    let source_error = match cause {
        ImportError::Empty => SourceError::NoRecords,
        cause if cause.is_web_page() => SourceError::WebPage,
        cause => SourceError::Unreadable(cause),
    };
    source_error.into()
}
