//! Finds the elements that could be records.

use super::{Parser, Token};
use crate::error::{ImportError, Result};
use crate::import::contents::Sheet;
use crate::import::decode::Decoder;
use crate::limits::MAX_FIELDS;

/// All elements at one path.
#[derive(Default)]
struct Node {
    name: String,
    children: Vec<Node>,
    has_attributes: bool,
    /// Whether they only name a field of their parent, as `<field name="price">` does.
    are_labelled: bool,
    /// Whether one parent has had several.
    is_repeated: bool,
    /// Of the elements and all within them.
    size: u64,
    /// Its parent's size when the last one was seen. That changes only once the parent has ended.
    seen_at: Option<u64>,
}

/// Outer elements come before those within them, and then those that hold most.
pub(in crate::import) fn survey(text: Decoder) -> Result<Vec<Sheet>> {
    let (mut document, mut lists) = (Node::default(), Vec::new());
    document.read(&mut Parser::new(text), &mut 0)?;
    document.find_lists(&mut Vec::new(), false, &mut lists);
    lists.sort_by_key(|(sheet, size)| (sheet.is_hidden, std::cmp::Reverse(*size)));
    if lists.is_empty() {
        return Ok(vec![sheet(document.only_record(), false)]);
    }
    let mut sheets: Vec<_> = lists.into_iter().map(|(sheet, _)| sheet).collect();
    let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    for sheet in sheets
        .iter_mut()
        .filter(|sheet| names.iter().filter(|name| **name == sheet.name).count() > 1)
    {
        sheet.name = sheet.path.join(".");
    }
    Ok(sheets)
}

impl Node {
    /// Reads the content of one element, and gives its size.
    fn read(&mut self, parser: &mut Parser, paths: &mut usize) -> Result<u64> {
        let mut size = 1;
        while let Some(token) = parser.next()? {
            let element = match token {
                Token::Start(element) => element,
                Token::Text(_) => continue,
                Token::End => break,
            };
            parser.start_record();
            let index = self
                .children
                .iter()
                .position(|child| child.name == element.name)
                .unwrap_or(self.children.len());
            if index == self.children.len() {
                *paths += 1;
                self.children.push(Self { name: element.name.clone(), ..Self::default() });
            }
            if *paths > 10 * MAX_FIELDS {
                return Err(ImportError::TooManyFields { line: parser.line() }.into());
            }
            let child = &mut self.children[index];
            child.is_repeated |= child.seen_at.replace(self.size) == Some(self.size);
            child.has_attributes |= element.values().next().is_some();
            child.are_labelled |= element.label().is_some();
            size += child.read(parser, paths)? + element.values().count() as u64;
        }
        self.size += size;
        Ok(size)
    }

    fn find_lists(
        &self,
        path: &mut Vec<String>,
        is_within_list: bool,
        lists: &mut Vec<(Sheet, u64)>,
    ) {
        for child in &self.children {
            // Plain values that repeat beside others belong to their record.
            let is_record = child.has_parts() || (self.children.len() == 1 && path.len() == 1);
            let is_list = child.is_repeated && is_record && !child.are_labelled;
            path.push(child.name.clone());
            lists.extend(is_list.then(|| (sheet(path.clone(), is_within_list), child.size)));
            child.find_lists(path, is_within_list || is_list, lists);
            path.pop();
        }
    }

    /// Where nothing repeats: the innermost element that holds everything.
    fn only_record(&self) -> Vec<String> {
        let chain = std::iter::successors(self.children.first(), |node| match &node.children[..] {
            [only] if only.has_parts() && !only.are_labelled => Some(only),
            _ => None,
        });
        chain.map(|node| node.name.clone()).collect()
    }

    fn has_parts(&self) -> bool {
        self.has_attributes || !self.children.is_empty()
    }
}

fn sheet(path: Vec<String>, is_hidden: bool) -> Sheet {
    Sheet { name: path.last().cloned().unwrap_or_default(), path, is_hidden }
}
