//! The types for email and web addresses. Only the syntax of an address is checked.

use url::Url;

use super::definition::{ComparisonGroup, Definition, ExtraRules, read_trimmed};
use super::{CellShape, Editor, FieldType, Presentation};
use crate::value::Value;

pub(super) const EMAIL: Definition = Definition {
    name: "email",
    example: "an email address such as name@example.com",
    presentation: Presentation {
        label: "Email",
        icon: "at-sign",
        cell: CellShape::Text,
        editor: Editor::Line,
    },
    read: |_, cell| read_trimmed(cell, |text| is_email(text).then_some(Value::Text(text))),
    address: Some(mailto_url),
    extra_rules: ExtraRules::LengthAndPattern,
    comparison_group: Some(ComparisonGroup::Words),
    is_link_key_candidate: true,
    ..Definition::BASE
};

pub(super) const URL: Definition = Definition {
    name: "url",
    example: "a web address such as https://example.com",
    presentation: Presentation { label: "Web address", icon: "globe", ..EMAIL.presentation },
    read: |_, cell| read_trimmed(cell, |text| is_url(text).then_some(Value::Text(text))),
    address: Some(web_url),
    ..EMAIL
};

/// An `http`, `https` or `mailto` URL: the only kinds that Kartei hands to other programs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WebAddress(Url);

impl WebAddress {
    /// Returns the URL that a cell opens. `None` unless `kind` is an address type and the cell
    /// fits.
    pub fn of(kind: FieldType, cell: &str) -> Option<Self> {
        let address_of = kind.definition().address?;
        let url = address_of(cell.trim())?;
        Url::parse(&url).ok().map(Self)
    }

    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }
}

fn mailto_url(text: &str) -> Option<String> {
    if !is_email(text) {
        return None;
    }
    let (name, domain) = text.split_once('@')?;
    // The name is escaped so that an address cannot inject a subject or an attachment.
    let name: String = url::form_urlencoded::byte_serialize(name.as_bytes()).collect();
    Some(format!("mailto:{name}@{domain}"))
}

fn web_url(text: &str) -> Option<String> {
    if has_web_scheme(text) {
        Some(text.to_owned())
    } else if is_url(text) {
        Some(format!("https://{text}"))
    } else {
        None
    }
}

pub(crate) fn is_email(text: &str) -> bool {
    if text.contains(char::is_whitespace) {
        return false;
    }
    text.split_once('@').is_some_and(|(name, domain)| !name.is_empty() && is_domain(domain))
}

/// Whether the text is `https://…`, `http://…`, or a bare `example.com/page`. No other scheme fits.
pub(crate) fn is_url(text: &str) -> bool {
    if text.contains(char::is_whitespace) {
        return false;
    }
    has_web_scheme(text) || text.split(['/', '?', '#']).next().is_some_and(is_domain)
}

fn has_web_scheme(text: &str) -> bool {
    Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
}

fn is_domain(text: &str) -> bool {
    let Some((_, top_level)) = text.rsplit_once('.') else {
        return false;
    };
    top_level.starts_with(char::is_alphabetic) && text.split('.').all(is_domain_label)
}

fn is_domain_label(label: &str) -> bool {
    !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || c == '-')
}
