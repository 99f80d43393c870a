//! Matches a URL against a route's patterns. `#[derive(Route)]` generates the calls.

use std::str::FromStr;

use super::{RouteError, Url};

/// Reads a URL as one variant of the route `R`.
type ReadVariant<R> = fn(UrlReader) -> Result<R, RouteError>;

/// A cursor that reads a URL's path segments from left to right, and looks up its query and anchor.
///
/// A path that does not match gives [`RouteError::Unknown`]. A value that is not of its field's
/// type gives [`RouteError::Malformed`], with the `name` of that field.
#[derive(Clone, Copy)]
pub struct UrlReader<'a> {
    url: &'a Url,
    unread_segments: &'a [String],
}

impl<'a> UrlReader<'a> {
    pub(super) fn new(url: &'a Url) -> Self {
        Self { url, unread_segments: &url.segments }
    }

    /// Returns the first variant that matches. If none does, a malformed value is reported in
    /// preference to an unknown path, because that variant came closer to matching.
    pub fn first_of<R>(self, variants: &[ReadVariant<R>]) -> Result<R, RouteError> {
        let mut first_malformed = None;
        for read_variant in variants {
            match read_variant(self) {
                Ok(route) => return Ok(route),
                Err(RouteError::Unknown(_)) => {}
                Err(error) => {
                    first_malformed.get_or_insert(error);
                }
            }
        }
        Err(first_malformed.unwrap_or_else(|| self.unknown_path()))
    }

    /// Reads the next segment, which has to be `text`.
    pub fn literal(&mut self, text: &str) -> Result<(), RouteError> {
        if self.next_segment()? == text { Ok(()) } else { Err(self.unknown_path()) }
    }

    /// Reads the next segment as the value of a field.
    pub fn segment<V: FromStr>(&mut self, name: &'static str) -> Result<V, RouteError> {
        parse_field(name, self.next_segment()?)
    }

    /// Checks that the path has no further segment.
    pub fn end(&self) -> Result<(), RouteError> {
        if self.unread_segments.is_empty() { Ok(()) } else { Err(self.unknown_path()) }
    }

    /// Reads the query parameter `name`, if the URL has it.
    pub fn query<V: FromStr>(&self, name: &'static str) -> Result<Option<V>, RouteError> {
        match self.url.query.iter().find(|(key, _)| key == name) {
            Some((_, value)) => Ok(Some(parse_field(name, value)?)),
            None => Ok(None),
        }
    }

    /// Reads the anchor, if the URL has one.
    pub fn anchor<V: FromStr>(&self, name: &'static str) -> Result<Option<V>, RouteError> {
        match &self.url.anchor {
            Some(anchor) => Ok(Some(parse_field(name, anchor)?)),
            None => Ok(None),
        }
    }

    fn next_segment(&mut self) -> Result<&'a str, RouteError> {
        match self.unread_segments.split_off_first() {
            Some(segment) => Ok(segment),
            None => Err(self.unknown_path()),
        }
    }

    fn unknown_path(&self) -> RouteError {
        RouteError::Unknown(self.url.to_string())
    }
}

fn parse_field<V: FromStr>(name: &'static str, value: &str) -> Result<V, RouteError> {
    value.parse().map_err(|_| RouteError::Malformed { name, value: value.to_owned() })
}
