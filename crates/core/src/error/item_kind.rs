//! The kinds of things that an error can be about.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemKind {
    Table,
    Field,
    View,
    Record,
    Choice,
    Image,
}

impl ItemKind {
    const ALL: [Self; 6] =
        [Self::Table, Self::Field, Self::View, Self::Record, Self::Choice, Self::Image];

    /// The noun used in messages.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Field => "field",
            Self::View => "view",
            Self::Record => "record",
            Self::Choice => "choice",
            Self::Image => "image",
        }
    }

    pub(super) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}
