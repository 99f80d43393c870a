//! Files that hold other files: gzip, zip, and the MIME of a web page that is saved as one file.

use std::collections::HashMap;
use std::io::{self, Read, Write};

use flate2::read::MultiGzDecoder;
use mailparse::ParsedMail;
use zip::ZipArchive;

use super::report::unreadable;
use super::workbook::ZIP_SIGNATURE;
use super::{IMPORT_FILE_EXTENSIONS, ImportSource};
use crate::error::{Error, ImportError, Result};
use crate::limits::{MAX_HELD_BYTES, MAX_UNPACKED_BYTES};
use crate::monitor::Monitor;

const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";
/// Enough for the headers of a MIME message.
const START_BYTES: u64 = 4_096;
/// A zip archive with one of these is a workbook or another document.
const DOCUMENT_PARTS: [&str; 3] =
    ["[content_types].xml", "meta-inf/manifest.xml", "xl/workbook.xml"];
/// The files that only describe the others. Excel's web pages have their sheets' tabs in one.
const DESCRIPTIONS: [&str; 4] = ["readme", "license", "licence", "tabstrip"];

/// The files within `source`, the largest first. None if it is not of a kind that holds files.
pub(super) fn files_within(
    source: &ImportSource,
    monitor: &Monitor,
) -> Result<Option<Vec<ImportSource>>> {
    let start = source.start(START_BYTES)?;
    if start.starts_with(GZIP_SIGNATURE) {
        let name = source.file_name();
        let name = name
            .rsplit_once('.')
            .filter(|_| source.has_extension(&["gz"]))
            .map_or(&*name, |(name, _)| name);
        let packed = MultiGzDecoder::new(source.open(monitor)?);
        let mut room = MAX_UNPACKED_BYTES;
        Ok(Some(vec![unpack(source, name, packed, &mut room)?]))
    } else if start.starts_with(ZIP_SIGNATURE) {
        zipped_files(source, monitor)
    } else if is_mime(&start) {
        mime_pages(source, monitor).map(Some)
    } else {
        Ok(None)
    }
}

fn zipped_files(source: &ImportSource, monitor: &Monitor) -> Result<Option<Vec<ImportSource>>> {
    let mut archive = match ZipArchive::new(source.open(monitor)?) {
        Ok(archive) => archive,
        Err(cause) if source.has_extension(&["zip"]) => return Err(damaged(cause)),
        Err(_likely_a_damaged_workbook) => return Ok(None),
    };
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index_data(index).map_err(damaged)?;
        let path = member.name().map_err(damaged)?.replace('\\', "/");
        if DOCUMENT_PARTS.contains(&path.to_lowercase().as_str()) {
            return Ok(None);
        }
        let name = file_name(&path);
        // macOS adds a file that starts with `._` for each.
        if !name.is_empty() && !name.starts_with('.') && !is_description(name) {
            members.push((index, path.clone(), member.size()));
        }
    }
    if members.iter().any(|(_, name, _)| has_known_extension(name)) {
        members.retain(|(_, name, _)| has_known_extension(name));
    }
    members.sort_by_key(|&(_, _, size)| std::cmp::Reverse(size));

    let mut namesakes = HashMap::<_, usize>::new();
    for (_, path, _) in &members {
        *namesakes.entry(file_name(path)).or_default() += 1;
    }
    let mut files = Vec::new();
    let mut room = MAX_UNPACKED_BYTES;
    for (index, path, _) in &members {
        // Files of one name are told apart by their folders.
        let name = if namesakes[file_name(path)] > 1 {
            path.replace('/', " ")
        } else {
            file_name(path).to_owned()
        };
        let index = *index;
        if archive.by_index_data(index).map_err(damaged)?.encrypted() {
            return Err(ImportError::Encrypted.into());
        }
        let member = archive.by_index(index).map_err(damaged)?;
        files.push(unpack(source, &name, member, &mut room)?);
    }
    Ok(Some(files))
}

/// `room` is how many bytes may still be unpacked. A few kilobytes can ask for terabytes.
fn unpack(
    archive: &ImportSource,
    name: &str,
    packed: impl Read,
    room: &mut u64,
) -> Result<ImportSource> {
    archive.temporary(name.to_owned(), |file| {
        let mut writer = io::BufWriter::with_capacity(1 << 18, file);
        let copied = io::copy(&mut packed.take(*room), &mut writer)
            .and_then(|size| writer.flush().map(|()| size));
        *room -= copied.map_err(|cause| match cause.kind() {
            io::ErrorKind::StorageFull => {
                ImportError::Unreadable("the disk has no room to unpack it".to_owned()).into()
            }
            _ => damaged(cause),
        })?;
        if *room == 0 { Err(ImportError::ArchiveTooLarge.into()) } else { Ok(()) }
    })
}

fn is_mime(start: &[u8]) -> bool {
    let start = String::from_utf8_lossy(start).to_ascii_lowercase();
    let headers: Vec<_> = start
        .trim_start_matches('\u{feff}')
        .trim_start()
        .lines()
        .take_while(|line| !line.is_empty())
        .collect();
    let has = |name| headers.iter().any(|line| line.starts_with(name));
    has("mime-version:") && has("content-type:")
}

fn mime_pages(source: &ImportSource, monitor: &Monitor) -> Result<Vec<ImportSource>> {
    let mut content = source.open(monitor)?;
    if content.get_ref().size > MAX_HELD_BYTES {
        return Err(ImportError::WorkbookTooLarge.into());
    }
    let mut bytes = Vec::new();
    content.read_to_end(&mut bytes).map_err(unreadable)?;
    let without_mark = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let message = mailparse::parse_mail(without_mark.trim_ascii_start()).map_err(damaged)?;
    let mut pages = Vec::new();
    for part in message.parts().filter(|part| part.ctype.mimetype == "text/html") {
        let location = part
            .headers
            .iter()
            .find(|header| header.get_key().eq_ignore_ascii_case("content-location"));
        let location = location.map(|header| header.get_value()).unwrap_or_default();
        let name = location.rsplit(['/', '\\']).next().filter(|name| !name.is_empty());
        let name = name.map_or_else(|| format!("Page {}.html", pages.len() + 1), str::to_owned);
        if !is_description(&name) {
            pages.push((name, page_bytes(part)?));
        }
    }
    // The page that only frames Excel's sheets has nothing to report.
    pages.retain(|(_, page)| memchr::memmem::find(page, b"<frameset").is_none());
    pages.sort_by_key(|(_, page)| std::cmp::Reverse(page.len()));
    Ok(pages.into_iter().map(|(name, page)| ImportSource::in_memory(&name, page)).collect())
}

/// Where the part names its encoding, the page is made UTF-8, with a mark that overrules its own `<meta>`.
fn page_bytes(part: &ParsedMail) -> Result<Vec<u8>> {
    let bytes = part.get_body_raw().map_err(damaged)?;
    let Some(encoding) = super::decode::believable_encoding(&part.ctype.charset, &bytes)
        .filter(|_| part.ctype.charset != "us-ascii")
    else {
        return Ok(bytes);
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    Ok(text.map(|text| format!("\u{feff}{text}").into_bytes()).unwrap_or_else(|| bytes.clone()))
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

fn has_known_extension(name: &str) -> bool {
    let extension = name.rsplit_once('.').unwrap_or_default().1;
    IMPORT_FILE_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

fn is_description(name: &str) -> bool {
    let (stem, extension) = name.split_once('.').unwrap_or((name, ""));
    let is_prose =
        ["", "txt", "md", "htm", "html"].iter().any(|prose| extension.eq_ignore_ascii_case(prose));
    is_prose && DESCRIPTIONS.iter().any(|description| stem.eq_ignore_ascii_case(description))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    ImportError::DamagedArchive(cause.to_string()).into()
}
