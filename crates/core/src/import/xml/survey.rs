//! Finds the elements that could be records, from an outline of the whole file.

use std::cmp::Reverse;

use super::Parser;
use crate::error::{ImportError, Result};
use crate::import::decode::Decoder;
use crate::import::recognise::contents::Sheet;
use crate::limits::MAX_FIELDS;

/// The most distinct element paths that a file may have.
const MAX_NODES: usize = 10 * MAX_FIELDS;

/// A node of the outline. It summarises all elements at one path.
#[derive(Default)]
struct Node {
    name: String,
    children: Vec<Node>,
    has_data_attributes: bool,
    /// Whether the elements only name a field of their parent, as `<field name="price">` does.
    names_a_field: bool,
    /// Whether the element occurs more than once within a single parent element.
    is_repeated: bool,
    /// How many of the elements have been read to their end.
    finished_count: u64,
    /// The index of the parent element in which this element last occurred. The index is the parent
    /// node's `finished_count` at that time.
    last_parent_index: Option<u64>,
    /// The total number of elements at this path, plus all elements and attributes within them.
    size: u64,
}

/// Elements that repeat, and so could be records.
struct List {
    path: Vec<String>,
    /// Whether this list is inside an element of another list.
    is_nested: bool,
    size: u64,
}

/// Returns a sheet for each list of records, the largest first. Nested lists are hidden, and come
/// last.
pub(in crate::import) fn survey(text: Decoder) -> Result<Vec<Sheet>> {
    let mut document = Node::default();
    let mut node_count = 0;
    document.read_content(&mut Parser::new(text), &mut node_count)?;

    let mut lists = Vec::new();
    document.find_lists(&mut Vec::new(), &mut lists);
    if lists.is_empty() {
        let path = document.path_of_single_record();
        let name = path.last().cloned().unwrap_or_default();
        return Ok(vec![Sheet { name, path, is_hidden: false }]);
    }

    lists.sort_by_key(|list| (list.is_nested, Reverse(list.size)));
    Ok(lists.iter().map(|list| list.to_sheet(&lists)).collect())
}

impl List {
    /// A sheet has the name of its elements, or their whole path if that name is not unique.
    fn to_sheet(&self, all_lists: &[Self]) -> Sheet {
        let element_name = self.path.last();
        let same_name_count =
            all_lists.iter().filter(|list| list.path.last() == element_name).count();
        let name = match element_name {
            Some(name) if same_name_count == 1 => name.clone(),
            _ => self.path.join("."),
        };
        Sheet { name, path: self.path.clone(), is_hidden: self.is_nested }
    }
}

impl Node {
    /// Reads the content of one of this node's elements, and returns that element's size.
    fn read_content(&mut self, parser: &mut Parser, node_count: &mut usize) -> Result<u64> {
        let element_index = self.finished_count;
        let mut size = 1;
        while let Some(element) = parser.next_child()? {
            parser.start_record();
            let child = self.find_or_add_child(&element.name, node_count);
            if *node_count > MAX_NODES {
                return Err(ImportError::TooManyFields { line: parser.line() }.into());
            }

            child.is_repeated |= child.last_parent_index == Some(element_index);
            child.last_parent_index = Some(element_index);
            child.has_data_attributes |= element.has_data_attributes();
            child.names_a_field |= element.field_name().is_some();

            size += element.data_attributes().count() as u64;
            size += child.read_content(parser, node_count)?;
        }
        self.finished_count += 1;
        self.size += size;
        Ok(size)
    }

    fn find_or_add_child(&mut self, name: &str, node_count: &mut usize) -> &mut Self {
        let index = match self.children.iter().position(|child| child.name == name) {
            Some(index) => index,
            None => {
                *node_count += 1;
                self.children.push(Self { name: name.to_owned(), ..Self::default() });
                self.children.len() - 1
            }
        };
        &mut self.children[index]
    }

    /// Adds the lists below this node, which is at `path`, to `lists`.
    fn find_lists(&self, path: &mut Vec<String>, lists: &mut Vec<List>) {
        let is_root_with_one_child_name = path.len() == 1 && self.children.len() == 1;
        for child in &self.children {
            // Repeated plain values are fields of their parent, unless the root contains nothing
            // else.
            let could_be_record = child.has_attributes_or_children() || is_root_with_one_child_name;
            let is_list = child.is_repeated && could_be_record && !child.names_a_field;

            path.push(child.name.clone());
            if is_list {
                lists.push(List { path: path.clone(), is_nested: false, size: child.size });
            }
            let first_inner_list = lists.len();
            child.find_lists(path, lists);
            if is_list {
                for inner_list in &mut lists[first_inner_list..] {
                    inner_list.is_nested = true;
                }
            }
            path.pop();
        }
    }

    /// In a document where nothing repeats, the path of the innermost element that holds
    /// everything.
    fn path_of_single_record(&self) -> Vec<String> {
        let Some(mut node) = self.children.first() else { return Vec::new() };
        let mut path = vec![node.name.clone()];
        while let [only_child] = &node.children[..]
            && only_child.has_attributes_or_children()
            && !only_child.names_a_field
        {
            path.push(only_child.name.clone());
            node = only_child;
        }
        path
    }

    fn has_attributes_or_children(&self) -> bool {
        self.has_data_attributes || !self.children.is_empty()
    }
}
