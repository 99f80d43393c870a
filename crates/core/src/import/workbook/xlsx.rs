//! Excel's workbooks since 2007, which calamine streams cell by cell.

use calamine::{DataRef, Reader, SheetType, Style, Xlsx, XlsxFormulaMetadata};

use super::calamine_cells::{self, MergedRanges};
use super::cell::{Position, address_in_formula};
use super::number_format::NumberFormat;
use super::package::Package;
use super::serial_date::DateSystem;
use super::{RowAssembler, damaged};
use crate::error::Result;
use crate::import::recognise::contents::Sheet;
use crate::import::source::SourceReader;

/// Ids below this belong to Excel's built-in number formats.
const FIRST_CUSTOM_FORMAT_ID: u32 = 164;

/// Lists the non-empty worksheets.
pub(super) fn sheets(content: SourceReader) -> Result<Vec<Sheet>> {
    let mut workbook = Xlsx::new(content).map_err(damaged)?;
    let all_metadata = workbook.sheets_metadata().to_vec();
    let mut sheets = Vec::new();
    for metadata in &all_metadata {
        if metadata.typ == SheetType::WorkSheet && has_values(&mut workbook, &metadata.name)? {
            sheets.push(calamine_cells::to_sheet(metadata));
        }
    }
    Ok(sheets)
}

fn has_values(workbook: &mut Xlsx<SourceReader>, sheet_name: &str) -> Result<bool> {
    let mut cells = workbook.worksheet_cells_reader(sheet_name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        if *cell.get_value() != DataRef::Empty {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Adds the cells of one sheet to `rows`.
pub(super) fn read(
    content: SourceReader,
    package: &Package,
    sheet_name: &str,
    rows: &mut RowAssembler,
) -> Result<()> {
    let workbook = Xlsx::new(content).map_err(damaged)?;
    let mut sheet = SheetReader { workbook, sheet_name, has_empty_cells: false };

    let merged_ranges =
        if package.has_merged_cells { sheet.merged_ranges()? } else { MergedRanges::default() };
    if package.has_hyperlinks {
        sheet.add_hyperlinks(rows)?;
    }
    if package.has_hyperlink_formulas {
        sheet.add_hyperlinks_from_formulas(rows)?;
    }
    sheet.add_cells(&merged_ranges, rows)?;
    if package.has_formulas && sheet.has_empty_cells {
        sheet.note_unsolved_formulas(rows)?;
    }
    Ok(())
}

/// Reads one sheet. Each method makes its own pass over the sheet.
struct SheetReader<'a> {
    workbook: Xlsx<SourceReader>,
    sheet_name: &'a str,
    /// Whether [`Self::add_cells`] has seen a cell without a value. Such a cell may be a formula
    /// that was saved without its result.
    has_empty_cells: bool,
}

impl SheetReader<'_> {
    fn merged_ranges(&mut self) -> Result<MergedRanges> {
        let ranges = self.workbook.merge_cells_by_sheet_name(self.sheet_name).map_err(damaged)?;
        Ok(MergedRanges::new(ranges))
    }

    fn add_hyperlinks(&mut self, rows: &mut RowAssembler) -> Result<()> {
        for hyperlink in self.workbook.hyperlinks_by_sheet_name(self.sheet_name).map_err(damaged)? {
            let Some(target) = hyperlink.target else { continue };
            // Excel stores the fragment after `#` separately from the address.
            let address = match hyperlink.location {
                Some(fragment) => format!("{target}#{fragment}"),
                None => target,
            };
            let range = hyperlink.range;
            rows.add_hyperlink_to_range(range.start.into(), range.end.into(), &address);
        }
        Ok(())
    }

    fn add_hyperlinks_from_formulas(&mut self, rows: &mut RowAssembler) -> Result<()> {
        let mut cells = self.workbook.worksheet_cells_reader(self.sheet_name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let formula = match &cell.formula {
                Some(XlsxFormulaMetadata::Normal { formula }) => formula,
                Some(XlsxFormulaMetadata::Shared { formula, .. }) => formula,
                _ => continue,
            };
            if let Some(address) = address_in_formula(formula) {
                rows.add_hyperlink(cell.pos.into(), address);
            }
        }
        Ok(())
    }

    fn add_cells(&mut self, merged_ranges: &MergedRanges, rows: &mut RowAssembler) -> Result<()> {
        let date_system = DateSystem::new(self.workbook.has_1904_epoch());
        let mut cells = self.workbook.worksheet_cells_reader(self.sheet_name).map_err(damaged)?;
        let formats_by_style: Vec<_> = cells.styles().iter().map(number_format_of).collect();

        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            self.has_empty_cells |= *cell.get_value() == DataRef::Empty;
            let position = Position::from(cell.get_position());
            let format = formats_by_style.get(style).unwrap_or(&NumberFormat::GENERAL);
            let value = calamine_cells::to_value(cell.get_value(), format, date_system);
            rows.add_cell(position, value, merged_ranges.last_row_of(position))?;
        }
        Ok(())
    }

    fn note_unsolved_formulas(&mut self, rows: &mut RowAssembler) -> Result<()> {
        let mut cells = self.workbook.worksheet_cells_reader(self.sheet_name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                rows.note_formula_without_result(Position::from(cell.pos).line());
            }
        }
        Ok(())
    }
}

fn number_format_of(style: &Style) -> NumberFormat {
    let Some(format) = &style.number_format else { return NumberFormat::GENERAL };
    let has_code = !["", "General"].contains(&format.format_code.as_str());
    match format.format_id {
        Some(id) if id < FIRST_CUSTOM_FORMAT_ID && !has_code => NumberFormat::built_in(id),
        _ => NumberFormat::from_code(&format.format_code),
    }
}
