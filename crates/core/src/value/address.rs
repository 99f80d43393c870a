//! Email and web addresses, by their looks.

use url::Url;

use crate::value::FieldType;

/// An `http`, `https` or `mailto` URL: the only kinds that Kartei hands to other programs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WebAddress(Url);

impl WebAddress {
    /// Where a cell of an email or URL field leads, if it fits.
    pub fn of(kind: FieldType, cell: &str) -> Option<Self> {
        let text = cell.trim();
        let url = match kind {
            // Escaped, so that an address cannot bring along a subject or an attachment.
            FieldType::Email if is_email(text) => {
                let (name, domain) = text.split_once('@')?;
                format!(
                    "mailto:{}@{domain}",
                    url::form_urlencoded::byte_serialize(name.as_bytes()).collect::<String>()
                )
            }
            FieldType::Url if is_web(text) => text.to_owned(),
            FieldType::Url if is_url(text) => format!("https://{text}"),
            _ => return None,
        };
        Url::parse(&url).ok().map(Self)
    }

    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }
}

fn is_web(text: &str) -> bool {
    Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
}

pub(crate) fn is_email(text: &str) -> bool {
    !text.contains(char::is_whitespace)
        && text.split_once('@').is_some_and(|(name, domain)| !name.is_empty() && is_domain(domain))
}

/// `https://…`, `http://…`, or a bare `example.com/page`. No other scheme fits.
pub(crate) fn is_url(text: &str) -> bool {
    let has_bare_domain = || text.split(['/', '?', '#']).next().is_some_and(is_domain);
    !text.contains(char::is_whitespace) && (is_web(text) || has_bare_domain())
}

fn is_domain(text: &str) -> bool {
    let is_label =
        |label: &str| !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || c == '-');
    text.split('.').all(is_label)
        && text.rsplit_once('.').is_some_and(|(_, last)| last.starts_with(char::is_alphabetic))
}
