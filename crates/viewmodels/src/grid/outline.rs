//! Which line of the grid shows what. A *place* is a position among the records of a selection; a
//! *line* is one on the page, where groups have headers and may be collapsed.

use std::collections::HashSet;
use std::ops::Range;

use kartei_core::Group;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    /// By its index in the selection.
    Header {
        group: usize,
        is_collapsed: bool,
    },
    Record {
        place: usize,
    },
}

#[derive(Default)]
pub(super) struct Outline {
    sections: Vec<Section>,
}

struct Section {
    first_line: usize,
    header: Option<Entry>,
    /// Empty if it is collapsed.
    places: Range<usize>,
}

impl Outline {
    /// `collapsed` has keys of groups.
    pub(super) fn new(page: Range<usize>, groups: &[Group], collapsed: &HashSet<u64>) -> Self {
        if groups.is_empty() {
            return Self { sections: vec![Section { first_line: 0, header: None, places: page }] };
        }
        let mut outline = Self::default();
        let first = groups.partition_point(|group| group.range.end <= page.start);
        for (index, group) in groups
            .iter()
            .enumerate()
            .skip(first)
            .take_while(|(_, group)| group.range.start < page.end)
        {
            let (start, is_collapsed) =
                (group.range.start.max(page.start), collapsed.contains(&group.key));
            outline.sections.push(Section {
                first_line: outline.len(),
                header: Some(Entry::Header { group: index, is_collapsed }),
                places: start..if is_collapsed { start } else { group.range.end.min(page.end) },
            });
        }
        outline
    }

    pub(super) fn len(&self) -> usize {
        self.sections.last().map_or(0, |last| last.first_record() + last.places.len())
    }

    pub(super) fn entry(&self, line: usize) -> Option<Entry> {
        let section = &self.sections
            [self.sections.partition_point(|section| section.first_line <= line).checked_sub(1)?];
        match line.checked_sub(section.first_record()) {
            Some(offset) => section.places.clone().nth(offset).map(|place| Entry::Record { place }),
            None => section.header,
        }
    }

    pub(super) fn place(&self, line: usize) -> Option<usize> {
        match self.entry(line)? {
            Entry::Record { place } => Some(place),
            Entry::Header { .. } => None,
        }
    }

    pub(super) fn line_of(&self, place: usize) -> Option<usize> {
        let section = self.sections.iter().find(|section| section.places.contains(&place))?;
        Some(section.first_record() + place - section.places.start)
    }

    /// The places of the records within some lines, as runs.
    pub(super) fn places(&self, lines: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self
            .sections
            .partition_point(|section| section.first_line <= lines.start)
            .saturating_sub(1);
        let sections =
            self.sections[first..].iter().take_while(move |section| section.first_line < lines.end);
        sections.map(move |section| {
            let place = |line: usize| {
                section.places.start
                    + line.saturating_sub(section.first_record()).min(section.places.len())
            };
            place(lines.start)..place(lines.end)
        })
    }
}

impl Section {
    fn first_record(&self) -> usize {
        self.first_line + usize::from(self.header.is_some())
    }
}
