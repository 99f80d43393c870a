//! A block of pasted cells.

/// Lines of cells, which may differ in length. All cells share one string, so a million short cells
/// take only a few megabytes more than their text.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct CellBlock {
    text: String,
    /// Where each cell ends in `text`.
    cell_ends: Vec<usize>,
    /// Where each line ends in `cell_ends`.
    line_ends: Vec<usize>,
}

impl CellBlock {
    pub fn push_line(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        for cell in cells {
            self.text.push_str(cell.as_ref());
            self.cell_ends.push(self.text.len());
        }
        self.line_ends.push(self.cell_ends.len());
    }

    pub fn line_count(&self) -> usize {
        self.line_ends.len()
    }

    /// The cells of one line. Panics if there is no such line.
    pub fn line(&self, index: usize) -> impl ExactSizeIterator<Item = &str> {
        let cells = start_of(&self.line_ends, index)..self.line_ends[index];
        cells.map(|cell| &self.text[start_of(&self.cell_ends, cell)..self.cell_ends[cell]])
    }
}

/// Returns the start offset of item `index`, which is the end of the previous item.
fn start_of(ends: &[usize], index: usize) -> usize {
    if index == 0 { 0 } else { ends[index - 1] }
}
