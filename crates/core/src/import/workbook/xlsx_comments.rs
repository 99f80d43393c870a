//! Finds the comments in an xlsx sheet, which calamine does not read.

use std::io::BufReader;

use zip::ZipArchive;

use super::damaged;
use crate::error::Result;
use crate::import::Lines;
use crate::import::decode::{Charset, Decoder};
use crate::import::source::Content;
use crate::import::xml::{Element, Parser, Token};

type Archive = ZipArchive<Content>;

/// The rows of the sheet that have a comment.
pub(super) fn commented_rows(content: Content, sheet_name: &str) -> Result<Lines> {
    let mut archive = ZipArchive::new(content).map_err(damaged)?;
    let mut lines = Lines::default();
    let Some(part) = comments_part(&mut archive, sheet_name)? else { return Ok(lines) };
    let cells = elements(&mut archive, &part, "comment")?;
    let references = cells.iter().filter_map(|comment| comment.attribute("ref"));
    let mut rows: Vec<u64> = references
        .filter_map(|cell| cell.trim_start_matches(char::is_alphabetic).parse().ok())
        .collect();
    rows.sort_unstable();
    for row in rows {
        lines.note(row);
    }
    Ok(lines)
}

/// Follows the relationships from the package to its workbook, to the sheet, and to its comments.
fn comments_part(archive: &mut Archive, sheet_name: &str) -> Result<Option<String>> {
    let has_type = |kind: &'static str| {
        move |link: &Element| link.attribute("Type").is_some_and(|own| own.ends_with(kind))
    };
    let Some(workbook) = related_part(archive, "", has_type("/officeDocument"))? else {
        return Ok(None);
    };
    let sheets = elements(archive, &workbook, "sheet")?;
    let sheet = sheets.iter().find(|sheet| sheet.attribute("name") == Some(sheet_name));
    let id = sheet.and_then(|sheet| sheet.attribute("id"));
    match related_part(archive, &workbook, |link| link.attribute("Id") == id)? {
        Some(sheet) => related_part(archive, &sheet, has_type("/comments")),
        None => Ok(None),
    }
}

fn related_part(
    archive: &mut Archive,
    part: &str,
    is_wanted: impl Fn(&Element) -> bool,
) -> Result<Option<String>> {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    let links = elements(archive, &resolve(folder, &format!("_rels/{name}.rels")), "Relationship")?;
    let target =
        links.iter().find(|link| is_wanted(link)).and_then(|link| link.attribute("Target"));
    Ok(target.map(|target| resolve(folder, target)))
}

fn resolve(folder: &str, target: &str) -> String {
    let start = if target.starts_with('/') { "" } else { folder };
    let mut path = Vec::new();
    for segment in start.split('/').chain(target.split('/')) {
        match segment {
            "" | "." => {}
            ".." => drop(path.pop()),
            name => path.push(name),
        }
    }
    path.join("/")
}

/// The elements of one name in a part. A missing part has none.
fn elements(archive: &mut Archive, part: &str, name: &str) -> Result<Vec<Element>> {
    let mut found = Vec::new();
    let Some(index) = archive.index_for_name(part) else { return Ok(found) };
    let part = BufReader::new(archive.by_index(index).map_err(damaged)?);
    let mut parser = Parser::new(Decoder::new(part, Charset::UTF_8).keeping_bad_bytes(true));
    while let Some(token) = parser.next()? {
        parser.start_record();
        if let Token::Start(element) = token
            && element.name == name
        {
            found.push(element);
        }
    }
    Ok(found)
}
