//! Maps the grid's lines to records and group headers. A *place* is an index into the rows of the
//! query's result. A *line* is an index into the current page, which includes group headers and
//! omits the records of collapsed groups.

use std::collections::HashSet;
use std::ops::Range;

use kartei_core::Group;

/// What one line shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    /// A group's header. `group` is an index into the result's groups.
    Header {
        group: usize,
        is_collapsed: bool,
    },
    Record {
        place: usize,
    },
}

/// Turns lines into places and back. It has one section for each group on the page, or a single
/// section without a header if the records are not grouped.
#[derive(Default)]
pub(super) struct Outline {
    sections: Vec<Section>,
}

struct Section {
    first_line: usize,
    header: Option<Entry>,
    /// The places of the section's records. The range is empty if the group is collapsed.
    places: Range<usize>,
}

impl Outline {
    /// `page` is the range of places on the page. `collapsed_groups` contains `Group::key` values.
    pub(super) fn new(
        page: Range<usize>,
        groups: &[Group],
        collapsed_groups: &HashSet<u64>,
    ) -> Self {
        if groups.is_empty() {
            return Self { sections: vec![Section { first_line: 0, header: None, places: page }] };
        }

        let mut outline = Self::default();
        let first_on_page = groups.partition_point(|group| group.range.end <= page.start);
        for (index, group) in groups.iter().enumerate().skip(first_on_page) {
            if group.range.start >= page.end {
                break;
            }
            let is_collapsed = collapsed_groups.contains(&group.key);
            let start = group.range.start.max(page.start);
            let end = if is_collapsed { start } else { group.range.end.min(page.end) };
            outline.sections.push(Section {
                first_line: outline.len(),
                header: Some(Entry::Header { group: index, is_collapsed }),
                places: start..end,
            });
        }
        outline
    }

    /// How many lines there are.
    pub(super) fn len(&self) -> usize {
        self.sections.last().map_or(0, |last| last.first_record_line() + last.places.len())
    }

    pub(super) fn entry(&self, line: usize) -> Option<Entry> {
        let section = &self.sections[self.section_at(line)?];
        let Some(offset) = line.checked_sub(section.first_record_line()) else {
            return section.header;
        };
        let place = section.places.start + offset;
        (place < section.places.end).then_some(Entry::Record { place })
    }

    /// `None` if the line is a header, or is past the end.
    pub(super) fn place(&self, line: usize) -> Option<usize> {
        match self.entry(line)? {
            Entry::Record { place } => Some(place),
            Entry::Header { .. } => None,
        }
    }

    /// `None` if the place is on another page, or is in a collapsed group.
    pub(super) fn line_of(&self, place: usize) -> Option<usize> {
        let section = self.sections.iter().find(|section| section.places.contains(&place))?;
        Some(section.first_record_line() + place - section.places.start)
    }

    /// Returns the places of the records in `lines`, as one range for each section.
    pub(super) fn places(&self, lines: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first_section = self.section_at(lines.start).unwrap_or(0);
        let sections = self.sections[first_section..].iter();
        sections
            .take_while(move |section| section.first_line < lines.end)
            .map(move |section| section.place_near(lines.start)..section.place_near(lines.end))
    }

    /// Like [`places`](Self::places), but omits empty ranges and merges adjacent ones.
    pub(super) fn joined_places(&self, lines: Range<usize>) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for run in self.places(lines).filter(|run| !run.is_empty()) {
            match runs.last_mut() {
                Some(previous) if previous.end == run.start => previous.end = run.end,
                _ => runs.push(run),
            }
        }
        runs
    }

    /// The index of the last section that starts at or before a line.
    fn section_at(&self, line: usize) -> Option<usize> {
        self.sections.partition_point(|section| section.first_line <= line).checked_sub(1)
    }
}

impl Section {
    fn first_record_line(&self) -> usize {
        self.first_line + usize::from(self.header.is_some())
    }

    /// Returns the place at `line`, clamped to the section's start and end.
    fn place_near(&self, line: usize) -> usize {
        let offset = line.saturating_sub(self.first_record_line());
        self.places.start + offset.min(self.places.len())
    }
}
