//! Finds the comments in an xlsx sheet, which calamine does not read.
//!
//! The parts of an xlsx file refer to each other through *relationships*. Those of the part
//! `xl/workbook.xml` are listed in `xl/_rels/workbook.xml.rels`.

use std::io::BufReader;

use zip::ZipArchive;

use super::{RowAssembler, damaged};
use crate::error::Result;
use crate::import::decode::{Charset, Decoder};
use crate::import::source::SourceReader;
use crate::import::xml::{Element, Parser, Token};

/// The path that stands for the package as a whole, whose relationships are in `_rels/.rels`.
const PACKAGE_ROOT: &str = "";

type Archive = ZipArchive<SourceReader>;

/// Reports the lines that have comments to `rows`.
pub(super) fn note_comments(
    content: SourceReader,
    sheet_name: &str,
    rows: &mut RowAssembler,
) -> Result<()> {
    let mut archive = ZipArchive::new(content).map_err(damaged)?;
    let Some(comments_part) = find_comments_part(&mut archive, sheet_name)? else { return Ok(()) };
    let comments = elements_named(&mut archive, &comments_part, "comment")?;

    let mut lines: Vec<_> = comments.iter().filter_map(line_of_comment).collect();
    lines.sort_unstable();
    for line in lines {
        rows.note_comment(line);
    }
    Ok(())
}

/// The row number of a comment, such as 12 for `<comment ref="B12">`.
fn line_of_comment(comment: &Element) -> Option<u64> {
    let cell_name = comment.attribute("ref")?;
    cell_name.trim_start_matches(char::is_alphabetic).parse().ok()
}

/// Follows the relationships from the package to its workbook, to the sheet, and to its comments.
fn find_comments_part(archive: &mut Archive, sheet_name: &str) -> Result<Option<String>> {
    let targets_workbook = |relationship: &Element| has_type(relationship, "/officeDocument");
    let Some(workbook_part) = find_related_part(archive, PACKAGE_ROOT, targets_workbook)? else {
        return Ok(None);
    };

    let sheets = elements_named(archive, &workbook_part, "sheet")?;
    let sheet = sheets.iter().find(|sheet| sheet.attribute("name") == Some(sheet_name));
    let relationship_id = sheet.and_then(|sheet| sheet.attribute("id"));
    let targets_sheet = |relationship: &Element| relationship.attribute("Id") == relationship_id;
    let Some(sheet_part) = find_related_part(archive, &workbook_part, targets_sheet)? else {
        return Ok(None);
    };

    find_related_part(archive, &sheet_part, |relationship| has_type(relationship, "/comments"))
}

/// A relationship's type is a URL, of which only the end matters.
fn has_type(relationship: &Element, url_end: &str) -> bool {
    relationship.attribute("Type").is_some_and(|url| url.ends_with(url_end))
}

/// Finds the first relationship of `part` that matches `is_wanted`, and returns its target's path.
fn find_related_part(
    archive: &mut Archive,
    part: &str,
    is_wanted: impl Fn(&Element) -> bool,
) -> Result<Option<String>> {
    let (folder, file_name) = part.rsplit_once('/').unwrap_or(("", part));
    let relationships_part = resolve_path(folder, &format!("_rels/{file_name}.rels"));
    let relationships = elements_named(archive, &relationships_part, "Relationship")?;

    let Some(wanted) = relationships.into_iter().find(is_wanted) else { return Ok(None) };
    Ok(wanted.attribute("Target").map(|target| resolve_path(folder, target)))
}

/// Resolves `target`, which is absolute or relative to `folder`, to a path within the archive.
fn resolve_path(folder: &str, target: &str) -> String {
    let base = if target.starts_with('/') { "" } else { folder };
    let mut segments = Vec::new();
    for segment in base.split('/').chain(target.split('/')) {
        match segment {
            "" | "." => {}
            ".." => {
                segments.pop();
            }
            name => segments.push(name),
        }
    }
    segments.join("/")
}

/// The elements of one name in a part. A missing part has none.
fn elements_named(archive: &mut Archive, part: &str, name: &str) -> Result<Vec<Element>> {
    let Some(index) = archive.index_for_name(part) else { return Ok(Vec::new()) };
    let xml = BufReader::new(archive.by_index(index).map_err(damaged)?);
    let mut parser = Parser::new(Decoder::new(xml, Charset::UTF_8).keeping_bad_bytes(true));

    let mut elements = Vec::new();
    while let Some(token) = parser.next()? {
        parser.start_record();
        if let Token::Start(element) = token
            && element.name == name
        {
            elements.push(element);
        }
    }
    Ok(elements)
}
