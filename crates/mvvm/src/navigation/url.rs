use std::fmt::{self, Display};
use std::str::FromStr;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::route::levels;
use super::{AnyRoute, RouteError};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
/// Stands for an empty segment, which would otherwise vanish between its slashes.
const EMPTY: &str = "~";

/// The decoded parts of a URL.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Url {
    pub(super) segments: Vec<String>,
    query: Vec<(String, String)>,
    anchor: Option<String>,
}

impl Url {
    pub(super) fn of(route: &dyn AnyRoute) -> Self {
        Self::of_levels(levels(route))
    }

    pub(super) fn of_levels<'a>(levels: impl IntoIterator<Item = &'a dyn AnyRoute>) -> Self {
        let mut url = Self::default();
        levels.into_iter().for_each(|level| level.write_level(&mut url));
        url
    }

    pub(super) fn parse(text: &str) -> Result<Self, RouteError> {
        let decode = |part: &str| match percent_decode_str(part).decode_utf8() {
            Ok(decoded) => Ok(decoded.into_owned()),
            Err(_) => Err(RouteError::Malformed { name: "part of a URL", value: part.to_owned() }),
        };
        let (rest, anchor) =
            text.split_once('#').map_or((text, None), |(rest, anchor)| (rest, Some(anchor)));
        let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
        let segments = path
            .split('/')
            .filter(|segment| !segment.is_empty())
            .map(|segment| decode(if segment == EMPTY { "" } else { segment }));
        let query = query.replace('+', " ");
        let pairs = query
            .split('&')
            .filter_map(|pair| pair.split_once('='))
            .map(|(name, value)| Ok((decode(name)?, decode(value)?)));
        Ok(Self {
            segments: segments.collect::<Result<_, _>>()?,
            query: pairs.collect::<Result<_, _>>()?,
            anchor: anchor.map(decode).transpose()?,
        })
    }

    pub(super) fn reader(&self) -> UrlReader<'_> {
        UrlReader { url: self, rest: &self.segments }
    }

    /// Adds to the path.
    pub fn push_segment(&mut self, value: &impl Display) {
        self.segments.push(value.to_string());
    }

    /// Adds to the query.
    pub fn push_query(&mut self, name: &str, value: &Option<impl Display>) {
        self.query.extend(value.iter().map(|value| (name.to_owned(), value.to_string())));
    }

    /// Sets the anchor.
    pub fn push_anchor(&mut self, value: &Option<impl Display>) {
        self.anchor = value.as_ref().map(ToString::to_string).or(self.anchor.take());
    }
}

impl Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let encode = |part: &str| utf8_percent_encode(part, ESCAPED).to_string();
        let segments: Vec<_> = self
            .segments
            .iter()
            .map(|segment| if segment.is_empty() { EMPTY.to_owned() } else { encode(segment) })
            .collect();
        write!(f, "/{}", segments.join("/"))?;
        for (index, (name, value)) in self.query.iter().enumerate() {
            write!(f, "{}{}={}", if index == 0 { '?' } else { '&' }, encode(name), encode(value))?;
        }
        self.anchor.iter().try_for_each(|anchor| write!(f, "#{}", encode(anchor)))
    }
}

type Variant<R> = fn(UrlReader) -> Result<R, RouteError>;

/// Takes a URL apart from left to right.
#[derive(Clone, Copy)]
pub struct UrlReader<'a> {
    url: &'a Url,
    rest: &'a [String],
}

impl UrlReader<'_> {
    /// The first variant that fits. Failing that, the error of one whose path came close.
    pub fn first_of<R>(self, variants: &[Variant<R>]) -> Result<R, RouteError> {
        let mut closest = None;
        for variant in variants {
            match variant(self) {
                Err(RouteError::Unknown(_)) => {}
                Err(error) => _ = closest.get_or_insert(error),
                found => return found,
            }
        }
        Err(closest.unwrap_or_else(|| self.unknown()))
    }

    /// The next segment has to be `text`.
    pub fn literal(&mut self, text: &str) -> Result<(), RouteError> {
        self.rest
            .split_off_first()
            .filter(|segment| *segment == text)
            .map(drop)
            .ok_or_else(|| self.unknown())
    }

    /// The next segment.
    pub fn segment<V: FromStr>(&mut self, name: &'static str) -> Result<V, RouteError> {
        parse(name, self.rest.split_off_first().ok_or_else(|| self.unknown())?)
    }

    /// There has to be no further segment.
    pub fn end(&self) -> Result<(), RouteError> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.unknown()) }
    }

    /// A query parameter.
    pub fn query<V: FromStr>(&self, name: &'static str) -> Result<Option<V>, RouteError> {
        self.url
            .query
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| parse(name, value))
            .transpose()
    }

    /// The anchor.
    pub fn anchor<V: FromStr>(&self, name: &'static str) -> Result<Option<V>, RouteError> {
        self.url.anchor.as_ref().map(|anchor| parse(name, anchor)).transpose()
    }

    fn unknown(&self) -> RouteError {
        RouteError::Unknown(self.url.to_string())
    }
}

fn parse<V: FromStr>(name: &'static str, value: &str) -> Result<V, RouteError> {
    value.parse().map_err(|_| RouteError::Malformed { name, value: value.to_owned() })
}
