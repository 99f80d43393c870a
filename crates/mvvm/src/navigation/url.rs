//! The URL of a route: its parts, and how they are written as text and parsed from text.

use std::fmt::{self, Display};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::route::levels;
use super::{AnyRoute, RouteError, UrlReader};

/// Includes `~`, so that a segment whose text is `~` differs from [`EMPTY_SEGMENT`].
const ESCAPED_CHARACTERS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// The placeholder for an empty path segment. Without it, parsing would skip the segment.
const EMPTY_SEGMENT: &str = "~";

/// The decoded parts of a URL such as `/shops/3?search=tea#top`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Url {
    pub(super) segments: Vec<String>,
    /// The name and the value of each query parameter.
    pub(super) query: Vec<(String, String)>,
    pub(super) anchor: Option<String>,
}

impl Url {
    /// The URL of a route, including its nested routes.
    pub(super) fn of(route: &dyn AnyRoute) -> Self {
        Self::of_levels(levels(route))
    }

    /// The URL made of exactly these levels, without the routes that are nested in them.
    pub(super) fn of_levels<'a>(levels: impl IntoIterator<Item = &'a dyn AnyRoute>) -> Self {
        let mut url = Self::default();
        for level in levels {
            level.write_level(&mut url);
        }
        url
    }

    pub(super) fn parse(text: &str) -> Result<Self, RouteError> {
        let (before_anchor, anchor) = match text.split_once('#') {
            Some((before, anchor)) => (before, Some(anchor)),
            None => (text, None),
        };
        let (path, query) = before_anchor.split_once('?').unwrap_or((before_anchor, ""));
        Ok(Self {
            segments: parse_path(path)?,
            query: parse_query(query)?,
            anchor: anchor.map(decode).transpose()?,
        })
    }

    pub(super) fn reader(&self) -> UrlReader<'_> {
        UrlReader::new(self)
    }

    /// Adds a segment to the path.
    pub fn push_segment(&mut self, value: &impl Display) {
        self.segments.push(value.to_string());
    }

    /// Adds a query parameter, unless `value` is `None`.
    pub fn push_query(&mut self, name: &str, value: &Option<impl Display>) {
        if let Some(value) = value {
            self.query.push((name.to_owned(), value.to_string()));
        }
    }

    /// Sets the anchor, unless `value` is `None`.
    pub fn push_anchor(&mut self, value: &Option<impl Display>) {
        if let Some(value) = value {
            self.anchor = Some(value.to_string());
        }
    }
}

impl Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.segments.is_empty() {
            f.write_str("/")?;
        }
        for segment in &self.segments {
            if segment.is_empty() {
                write!(f, "/{EMPTY_SEGMENT}")?;
            } else {
                write!(f, "/{}", encode(segment))?;
            }
        }
        for (index, (name, value)) in self.query.iter().enumerate() {
            let separator = if index == 0 { '?' } else { '&' };
            write!(f, "{separator}{}={}", encode(name), encode(value))?;
        }
        if let Some(anchor) = &self.anchor {
            write!(f, "#{}", encode(anchor))?;
        }
        Ok(())
    }
}

fn parse_path(path: &str) -> Result<Vec<String>, RouteError> {
    let mut segments = Vec::new();
    for segment in path.split('/') {
        match segment {
            "" => {}
            EMPTY_SEGMENT => segments.push(String::new()),
            _ => segments.push(decode(segment)?),
        }
    }
    Ok(segments)
}

/// A parameter without `=` is ignored, and `+` is decoded as a space.
fn parse_query(query: &str) -> Result<Vec<(String, String)>, RouteError> {
    let mut parameters = Vec::new();
    for parameter in query.replace('+', " ").split('&') {
        if let Some((name, value)) = parameter.split_once('=') {
            parameters.push((decode(name)?, decode(value)?));
        }
    }
    Ok(parameters)
}

fn encode(part: &str) -> impl Display {
    utf8_percent_encode(part, ESCAPED_CHARACTERS)
}

fn decode(part: &str) -> Result<String, RouteError> {
    match percent_decode_str(part).decode_utf8() {
        Ok(decoded) => Ok(decoded.into_owned()),
        Err(_) => Err(RouteError::Malformed { name: "part of a URL", value: part.to_owned() }),
    }
}
