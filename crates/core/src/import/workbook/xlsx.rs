use std::collections::HashMap;

use calamine::{
    DataRef, Dimensions, Reader, SheetType, SheetVisible, Style, Xlsx, XlsxFormulaMetadata,
};

use super::archive::Package;
use super::cells::{Cells, address_in_formula};
use super::damaged;
use super::number_format::NumberFormat;
use crate::error::Result;
use crate::import::contents::Sheet;
use crate::import::row::Declared;
use crate::import::source::Content;

/// Lower numbers are those of the formats that are built into Excel.
const FIRST_OWN_FORMAT: u32 = 164;

pub(super) fn sheets(content: Content) -> Result<Vec<Sheet>> {
    let (mut workbook, mut sheets) = (Xlsx::new(content).map_err(damaged)?, Vec::new());
    for about in workbook
        .sheets_metadata()
        .to_vec()
        .into_iter()
        .filter(|about| about.typ == SheetType::WorkSheet)
    {
        let mut reader = workbook.worksheet_cells_reader(&about.name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            if *cell.get_value() != DataRef::Empty {
                sheets.push(Sheet::named(&about.name, about.visible != SheetVisible::Visible));
                break;
            }
        }
    }
    Ok(sheets)
}

pub(super) fn read(
    content: Content,
    package: &Package,
    name: &str,
    cells: &mut Cells,
) -> Result<()> {
    let mut workbook = Xlsx::new(content).map_err(damaged)?;
    let merges = last_rows(if package.has_merges {
        workbook.merge_cells_by_sheet_name(name).map_err(damaged)?
    } else {
        Vec::new()
    });
    note_hyperlinks(&mut workbook, package, name, cells)?;
    let (is_1904, mut has_blanks) = (workbook.has_1904_epoch(), false);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let formats: Vec<_> = reader.styles().iter().map(number_format).collect();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let (position, format) =
            (cell.get_position(), formats.get(style).unwrap_or(&NumberFormat::GENERAL));
        has_blanks |= *cell.get_value() == DataRef::Empty;
        cells.put(
            position,
            spell(cell.get_value(), format, is_1904),
            merges.get(&position).copied().unwrap_or(0),
        )?;
    }
    drop(reader);

    if package.has_formulas && has_blanks {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                cells.unsolved.note(u64::from(cell.pos.0) + 1);
            }
        }
    }
    Ok(())
}

fn note_hyperlinks(
    workbook: &mut Xlsx<Content>,
    package: &Package,
    name: &str,
    cells: &mut Cells,
) -> Result<()> {
    if package.has_hyperlinks {
        for link in workbook.hyperlinks_by_sheet_name(name).map_err(damaged)? {
            // Excel keeps what follows the `#` of an address apart.
            let address = match (link.target, link.location) {
                (Some(target), Some(fragment)) => format!("{target}#{fragment}"),
                (target, _) => target.unwrap_or_default(),
            };
            cells.add_hyperlink(link.range.start, link.range.end, &address);
        }
    }
    if package.has_hyperlink_formulas {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if let Some(
                XlsxFormulaMetadata::Normal { formula }
                | XlsxFormulaMetadata::Shared { formula, .. },
            ) = &cell.formula
                && let Some(address) = address_in_formula(formula)
            {
                cells.add_hyperlink(cell.pos, cell.pos, address);
            }
        }
    }
    Ok(())
}

/// For the first cell of each merged range, the range's last row.
pub(super) fn last_rows(merges: Vec<Dimensions>) -> HashMap<(u32, u32), u32> {
    merges.into_iter().map(|range| (range.start, range.end.0)).collect()
}

pub(super) fn spell(value: &DataRef, format: &NumberFormat, is_1904: bool) -> (String, Declared) {
    let text = |text: &str| {
        (
            text.to_owned(),
            if *format == NumberFormat::Text { Declared::Text } else { Declared::Nothing },
        )
    };
    match value {
        DataRef::Empty => text(""),
        DataRef::SharedString(shared) => text(shared),
        DataRef::String(own) | DataRef::DateTimeIso(own) | DataRef::DurationIso(own) => text(own),
        DataRef::Bool(flag) => (flag.to_string(), Declared::Nothing),
        DataRef::Error(error) => text(&error.to_string()),
        DataRef::Int(number) => format.spell(*number as f64, is_1904),
        DataRef::Float(number) => format.spell(*number, is_1904),
        // calamine knows the dates of calendars that we have no codes for.
        DataRef::DateTime(serial) if matches!(format, NumberFormat::Plain { .. }) => {
            NumberFormat::Date { has_time: false }.spell(serial.as_f64(), is_1904)
        }
        DataRef::DateTime(serial) => format.spell(serial.as_f64(), is_1904),
    }
}

fn number_format(style: &Style) -> NumberFormat {
    style.number_format.as_ref().map_or(NumberFormat::GENERAL, |format| {
        let id = format.format_id.unwrap_or(FIRST_OWN_FORMAT);
        let is_spelt_out =
            id >= FIRST_OWN_FORMAT || !["", "General"].contains(&format.format_code.as_str());
        NumberFormat::new(id, is_spelt_out.then_some(&format.format_code))
    })
}
