use std::any::Any;
use std::fmt::Display;
use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use regex::Regex;

use crate::Result;

type Test<V> = Arc<dyn Fn(&V) -> Result<(), String> + Send + Sync>;

/// A rule for values of type `V`. All but [`required`](Self::required) let a missing value pass.
///
/// `#[validate(…)]` makes these from its options. To supply them at run time, keep them in a field
/// and name it: `#[validate(rules = my_rules)]`.
pub struct Rule<V>(Test<V>);

impl<V: 'static> Rule<V> {
    /// A rule of your own. Its error is the message to show.
    pub fn new(test: impl Fn(&V) -> Result<(), String> + Send + Sync + 'static) -> Self {
        Self(Arc::new(test))
    }

    /// The value must not be [blank](Blank).
    pub fn required() -> Self
    where
        V: Blank,
    {
        Self::holding("This is required.".into(), |value| !value.is_blank())
    }

    /// The text must have this many characters.
    pub fn length(range: impl RangeBounds<usize> + Send + Sync + 'static) -> Self
    where
        V: Text,
    {
        Self::on_text(format!("Use {} characters.", describe(&range)), move |text| {
            range.contains(&text.chars().count())
        })
    }

    /// The value must be within `range`.
    pub fn range<N: PartialOrd + Display>(
        range: impl RangeBounds<N> + Send + Sync + 'static,
    ) -> Self
    where
        V: Bounded<N>,
    {
        Self::holding(format!("Enter a value that is {}.", describe(&range)), move |value| {
            value.bounded().is_none_or(|value| range.contains(value))
        })
    }

    /// The whole text must match a regular expression. Fails if `pattern` is not one.
    pub fn pattern(pattern: &str) -> Result<Self>
    where
        V: Text,
    {
        // Checked on its own first, so that a stray `)` cannot pair up with the wrapper.
        let whole = Regex::new(pattern).and_then(|_| Regex::new(&format!(r"\A(?:{pattern})\z")))?;
        Ok(Self::on_text("This is not in the expected form.".into(), move |text| {
            whole.is_match(text)
        }))
    }

    /// The text must look like an email address.
    pub fn email() -> Self
    where
        V: Text,
    {
        Self::on_text("Enter an email address such as name@example.com.".into(), |text| {
            let is_domain = |domain: &str| {
                domain.contains('.')
                    && !domain.contains('@')
                    && !domain.split('.').any(str::is_empty)
            };
            !text.contains(char::is_whitespace)
                && text
                    .split_once('@')
                    .is_some_and(|(name, domain)| !name.is_empty() && is_domain(domain))
        })
    }

    /// The text must be an `http` or `https` URL.
    pub fn url() -> Self
    where
        V: Text,
    {
        Self::on_text("Enter a web address such as https://example.com.".into(), |text| {
            !text.contains(char::is_whitespace)
                && url::Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
        })
    }

    /// The same rule with another message.
    pub fn message(self, message: impl Into<String>) -> Self {
        Self::holding(message.into(), move |value| self.check(value).is_ok())
    }

    /// Applies the rule.
    pub fn check(&self, value: &V) -> Result<(), String> {
        self.0(value)
    }

    fn holding(message: String, holds: impl Fn(&V) -> bool + Send + Sync + 'static) -> Self {
        Self::new(move |value| if holds(value) { Ok(()) } else { Err(message.clone()) })
    }

    fn on_text(message: String, holds: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self
    where
        V: Text,
    {
        Self::holding(message, move |value| value.text().is_empty() || holds(value.text()))
    }
}

impl<V> Clone for Rule<V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

fn describe<N: Display>(range: &impl RangeBounds<N>) -> String {
    let side = |bound, [included, excluded]: [&str; 2]| match bound {
        Bound::Included(limit) => Some(format!("{included} {limit}")),
        Bound::Excluded(limit) => Some(format!("{excluded} {limit}")),
        Bound::Unbounded => None,
    };
    let sides = [
        side(range.start_bound(), ["at least", "over"]),
        side(range.end_bound(), ["at most", "under"]),
    ];
    sides.into_iter().flatten().collect::<Vec<_>>().join(" and ")
}

/// A value that can be left out: white space, `None`, an empty list, or an unticked box.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is never blank, so it cannot be `required`",
    note = "make the field an `Option`"
)]
pub trait Blank {
    /// Whether it has been left out.
    fn is_blank(&self) -> bool;
}

impl Blank for String {
    fn is_blank(&self) -> bool {
        self.trim().is_empty()
    }
}

impl Blank for bool {
    fn is_blank(&self) -> bool {
        !self
    }
}

impl<V: Any> Blank for Option<V> {
    /// An input that is cleared gives `Some("")`. But `Some(false)` is an answer.
    fn is_blank(&self) -> bool {
        self.as_ref()
            .is_none_or(|value| (value as &dyn Any).downcast_ref().is_some_and(String::is_blank))
    }
}

impl<V> Blank for Vec<V> {
    fn is_blank(&self) -> bool {
        self.is_empty()
    }
}

/// A value that the rules for text apply to.
#[diagnostic::on_unimplemented(message = "this rule is for text, which `{Self}` is not")]
pub trait Text {
    /// Empty if there is none.
    fn text(&self) -> &str;
}

impl Text for String {
    fn text(&self) -> &str {
        self
    }
}

impl Text for Option<String> {
    fn text(&self) -> &str {
        self.as_deref().unwrap_or_default()
    }
}

/// An `N`, or an optional one, for [`Rule::range`].
pub trait Bounded<N> {
    /// The value, if there is one.
    fn bounded(&self) -> Option<&N>;
}

impl<N> Bounded<N> for N {
    fn bounded(&self) -> Option<&N> {
        Some(self)
    }
}

impl<N> Bounded<N> for Option<N> {
    fn bounded(&self) -> Option<&N> {
        self.as_ref()
    }
}
