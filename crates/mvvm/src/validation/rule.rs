//! Rules for single values, such as "required" or "an email address".

use std::fmt::Display;
use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use regex::Regex;

use super::value_traits::{Blank, Bounded, Text};
use crate::Result;

type Test<V> = Arc<dyn Fn(&V) -> Result<(), String> + Send + Sync>;

/// A rule for values of type `V`. Every ready-made rule except [`required`](Self::required) lets a
/// missing value pass.
///
/// `#[validate(…)]` makes rules from its options. To supply rules at run time, keep them in a field
/// and name that field: `#[validate(rules = my_rules)]`.
pub struct Rule<V> {
    test: Test<V>,
}

impl<V: 'static> Rule<V> {
    /// A rule of your own. The error that `test` returns is the message to show.
    pub fn new(test: impl Fn(&V) -> Result<(), String> + Send + Sync + 'static) -> Self {
        Self { test: Arc::new(test) }
    }

    /// The value must not be [blank](Blank).
    pub fn required() -> Self
    where
        V: Blank,
    {
        Self::from_predicate("This is required.".into(), |value| !value.is_blank())
    }

    /// The number of characters in the text must be within `range`.
    pub fn length(range: impl RangeBounds<usize> + Send + Sync + 'static) -> Self
    where
        V: Text,
    {
        let message = format!("Use {} characters.", describe_range(&range));
        Self::from_text_predicate(message, move |text| range.contains(&text.chars().count()))
    }

    /// The value must be within `range`.
    pub fn range<N: PartialOrd + Display>(
        range: impl RangeBounds<N> + Send + Sync + 'static,
    ) -> Self
    where
        V: Bounded<N>,
    {
        let message = format!("Enter a value that is {}.", describe_range(&range));
        Self::from_predicate(message, move |value| {
            value.bounded().is_none_or(|value| range.contains(value))
        })
    }

    /// The whole text must match a regular expression. Fails if `pattern` is not a valid one.
    pub fn pattern(pattern: &str) -> Result<Self>
    where
        V: Text,
    {
        // The pattern is first compiled alone, so that a stray `)` cannot close the group around
        // it.
        Regex::new(pattern)?;
        let anchored = Regex::new(&format!(r"\A(?:{pattern})\z"))?;
        let message = "This is not in the expected form.";
        Ok(Self::from_text_predicate(message.into(), move |text| anchored.is_match(text)))
    }

    /// The text must look like an email address.
    pub fn email() -> Self
    where
        V: Text,
    {
        let message = "Enter an email address such as name@example.com.";
        Self::from_text_predicate(message.into(), looks_like_email_address)
    }

    /// The text must be an `http` or `https` URL.
    pub fn url() -> Self
    where
        V: Text,
    {
        let message = "Enter a web address such as https://example.com.";
        Self::from_text_predicate(message.into(), is_web_address)
    }

    /// The same rule with another message.
    pub fn message(self, message: impl Into<String>) -> Self {
        Self::from_predicate(message.into(), move |value| self.check(value).is_ok())
    }

    /// Applies the rule. The error is the message to show.
    pub fn check(&self, value: &V) -> Result<(), String> {
        (self.test)(value)
    }

    /// A rule that fails with `message` unless `predicate` returns true.
    fn from_predicate(
        message: String,
        predicate: impl Fn(&V) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self::new(move |value| if predicate(value) { Ok(()) } else { Err(message.clone()) })
    }

    /// Like `from_predicate`, but for the value's text. An empty text always passes.
    fn from_text_predicate(
        message: String,
        predicate: impl Fn(&str) -> bool + Send + Sync + 'static,
    ) -> Self
    where
        V: Text,
    {
        Self::from_predicate(message, move |value| {
            value.text().is_empty() || predicate(value.text())
        })
    }
}

impl<V> Clone for Rule<V> {
    fn clone(&self) -> Self {
        Self { test: self.test.clone() }
    }
}

fn looks_like_email_address(text: &str) -> bool {
    if text.contains(char::is_whitespace) {
        return false;
    }
    let Some((name, domain)) = text.split_once('@') else {
        return false;
    };
    let has_empty_label = domain.split('.').any(str::is_empty);
    !name.is_empty() && domain.contains('.') && !domain.contains('@') && !has_empty_label
}

fn is_web_address(text: &str) -> bool {
    if text.contains(char::is_whitespace) {
        return false;
    }
    url::Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
}

/// Puts a range into words, such as "at least 2 and under 10".
fn describe_range<N: Display>(range: &impl RangeBounds<N>) -> String {
    let mut limits = Vec::new();
    match range.start_bound() {
        Bound::Included(start) => limits.push(format!("at least {start}")),
        Bound::Excluded(start) => limits.push(format!("over {start}")),
        Bound::Unbounded => {}
    }
    match range.end_bound() {
        Bound::Included(end) => limits.push(format!("at most {end}")),
        Bound::Excluded(end) => limits.push(format!("under {end}")),
        Bound::Unbounded => {}
    }
    limits.join(" and ")
}
