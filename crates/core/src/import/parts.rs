//! The tables that one import has to choose from: a workbook's sheets, an archive's files, or
//! several files that were given together. To the user, all of them are sheets.

use std::collections::HashSet;
use std::sync::Arc;

use super::contents::Contents;
use super::{ImportOptions, ImportSource, Warning, cover, unpack};
use crate::error::{Error, ImportError, Result};
use crate::monitor::Monitor;
use crate::schema::{free_name, is_same_name};

/// Such as a workbook that is gzipped within a zip archive.
const MAX_PACKING_DEPTH: usize = 2;

#[derive(Clone)]
pub(super) struct Parts {
    /// Never empty.
    pub(super) all: Vec<Part>,
    /// The one to read if the user names none.
    pub(super) default_part: usize,
    /// About the files that are no tables, and a database's views.
    pub(super) unread: Vec<Warning>,
    /// Whether they are several files, or a database's tables.
    pub(super) is_collection: bool,
}

#[derive(Clone)]
pub(super) struct Part {
    /// None for the only table of a file that can have no other.
    pub(super) name: Option<String>,
    pub(super) contents: Arc<Contents>,
    /// Which of the contents' sheets it is.
    pub(super) sheet: usize,
}

impl Parts {
    /// Fails only if no file has a table.
    pub(super) fn find(
        sources: &[ImportSource],
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut outcomes = Vec::new();
        for source in sources {
            recognise_all(source, options, monitor, 0, &mut outcomes);
        }
        monitor.check()?;
        let (mut files, mut failures) = (Vec::new(), Vec::new());
        for outcome in outcomes {
            match outcome {
                Ok(contents) => files.push(Arc::new(contents)),
                Err(error) => failures.push(error),
            }
        }
        if files.is_empty() {
            return Err(failures.into_iter().next().unwrap_or(ImportError::Empty.into()));
        }
        let unread = failures.into_iter().map(|failure| match failure {
            Error::Import { file, cause } => Ok(Warning::UnreadFile { file, cause }),
            other => Err(other),
        });
        let has_several_files = files.len() > 1 || sources.len() > 1;
        let is_collection = has_several_files || files[0].is_database();
        let mut parts = Self {
            all: Vec::new(),
            default_part: 0,
            is_collection,
            unread: unread.collect::<Result<_>>()?,
        };
        let mut taken_names = HashSet::new();
        for contents in &files {
            parts.unread.extend(contents.unread());
            parts.add(contents, has_several_files, &mut taken_names);
        }
        if options.sheet.is_none() {
            parts.default_part = first_table(&files[0], monitor)?;
        }
        Ok(parts)
    }

    pub(super) fn position(&self, name: Option<&str>) -> Result<usize> {
        let Some(name) = name else { return Ok(self.default_part) };
        let find = |is_meant: &dyn Fn(&str) -> bool| {
            self.all.iter().position(|part| part.name.as_deref().is_some_and(is_meant))
        };
        let by_file_name =
            || self.all.iter().position(|part| part.contents.source.file_name() == name);
        let found = find(&|own| own == name)
            .or_else(|| find(&|own| is_same_name(own.trim(), name.trim())))
            .or_else(by_file_name);
        found.ok_or_else(|| {
            ImportError::UnknownSheet { name: name.to_owned(), known: self.names() }.into()
        })
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.all.iter().filter_map(|part| part.name.clone()).collect()
    }

    /// Looks again at the file of the part at `position`, which other options may make something else of.
    pub(super) fn recognise_again(
        &mut self,
        position: usize,
        options: &ImportOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let part = &mut self.all[position];
        let source = &part.contents.source;
        let contents = source.blame(Contents::recognise(source, options, monitor), monitor)?;
        part.sheet = part.sheet.min(contents.sheets.len().saturating_sub(1));
        part.contents = Arc::new(contents);
        Ok(())
    }

    /// `taken` has the names of the parts so far, in lower case.
    fn add(&mut self, contents: &Arc<Contents>, is_among_files: bool, taken: &mut HashSet<String>) {
        for sheet in 0..contents.sheets.len().max(1) {
            let own_name = contents.sheets.get(sheet).map(|sheet| sheet.name.as_str());
            let name = if is_among_files {
                // A file's name says more than the `Sheet1` of its only sheet.
                let name = own_name
                    .filter(|_| contents.sheets.len() > 1 || contents.is_database())
                    .unwrap_or(contents.source.stem());
                let name = free_name(name, |name| taken.contains(&name.to_lowercase()));
                taken.insert(name.to_lowercase());
                Some(name)
            } else {
                own_name.map(str::to_owned)
            };
            self.all.push(Part { name, contents: contents.clone(), sheet });
        }
    }
}

impl Part {
    /// Whether "all sheets" leaves it out.
    pub(super) fn is_hidden(&self) -> bool {
        self.contents.sheets.get(self.sheet).is_some_and(|sheet| sheet.is_hidden)
    }
}

/// Adds the outcome for `source`, or those for the files within it.
fn recognise_all(
    source: &ImportSource,
    options: &ImportOptions,
    monitor: &Monitor,
    depth: usize,
    outcomes: &mut Vec<Result<Contents>>,
) {
    let may_unpack = depth < MAX_PACKING_DEPTH && !source.is_feed();
    let within = if may_unpack { unpack::files_within(source, monitor) } else { Ok(None) };
    let outcome = match within {
        Ok(Some(files)) if !files.is_empty() => {
            for file in files {
                recognise_all(&file, options, monitor, depth + 1, outcomes);
            }
            return;
        }
        Ok(Some(_)) => Err(ImportError::Empty.into()),
        Ok(None) => Contents::recognise(source, options, monitor),
        Err(error) => Err(error),
    };
    outcomes.push(source.blame(outcome, monitor));
}

/// The first sheet that is no cover note, or else the very first.
fn first_table(contents: &Contents, monitor: &Monitor) -> Result<usize> {
    let visible = contents.sheets.iter().take_while(|sheet| !sheet.is_hidden).count();
    if contents.is_workbook() && visible > 1 && !contents.source.is_feed() {
        for sheet in 0..visible {
            if !cover::is_note(contents, sheet, monitor)? {
                return Ok(sheet);
            }
        }
    }
    Ok(0)
}
