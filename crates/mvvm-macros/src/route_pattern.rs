//! Parses the pattern in `#[route("…")]`, and checks it against the variant's fields.

use syn::{Error, Fields, Ident, LitStr, Result, Type, Variant};

use crate::syntax::{attributes_named, is_type_named};

/// One piece of a pattern such as `/shops/{id}/{..page}?{search}#{order}`.
pub(crate) enum PatternPart<'a> {
    /// A fixed path segment: `shops`.
    Literal(String),
    /// A path segment that holds a field: `{id}`.
    Segment(&'a Ident),
    /// A nested route, which takes the rest of the path: `{..page}`.
    Child(&'a Ident),
    /// A query parameter: `?{search}`.
    Query(&'a Ident),
    /// The anchor: `#{order}`.
    Anchor(&'a Ident),
}

/// Returns the parts of a variant's pattern. The pattern has to name each field exactly once.
pub(crate) fn parse_pattern(variant: &Variant) -> Result<Vec<PatternPart<'_>>> {
    let route_attributes = attributes_named(&variant.attrs, "route");
    let Some(attribute) = route_attributes.first() else {
        let message = "each variant needs a `#[route(\"/path\")]`";
        return Err(Error::new_spanned(&variant.ident, message));
    };
    if let Fields::Unnamed(fields) = &variant.fields {
        let message = "a route's fields need names, for its pattern to refer to";
        return Err(Error::new_spanned(fields, message));
    }

    let mut unused_fields = Vec::new();
    for field in &variant.fields {
        if let Some(name) = &field.ident {
            unused_fields.push(NamedField { name, ty: &field.ty });
        }
    }
    let parser = PatternParser { pattern: attribute.parse_args()?, unused_fields };
    parser.parse()
}

struct NamedField<'a> {
    name: &'a Ident,
    ty: &'a Type,
}

struct PatternParser<'a> {
    pattern: LitStr,
    /// The variant's fields that the pattern has not named so far.
    unused_fields: Vec<NamedField<'a>>,
}

impl<'a> PatternParser<'a> {
    fn parse(mut self) -> Result<Vec<PatternPart<'a>>> {
        let pattern = self.pattern.value();
        let (before_anchor, anchor) = pattern.split_once('#').unwrap_or((&pattern, ""));
        let (path, query) = before_anchor.split_once('?').unwrap_or((before_anchor, ""));

        let mut parts = self.parse_path(path)?;
        for parameter in query.split('&').filter(|parameter| !parameter.is_empty()) {
            parts.push(PatternPart::Query(self.take_optional_field(parameter)?));
        }
        if !anchor.is_empty() {
            parts.push(PatternPart::Anchor(self.take_optional_field(anchor)?));
        }

        if let Some(field) = self.unused_fields.first() {
            return Err(Error::new_spanned(field.name, "this field is not in the route's pattern"));
        }
        Ok(parts)
    }

    fn parse_path(&mut self, path: &str) -> Result<Vec<PatternPart<'a>>> {
        if !path.starts_with('/') {
            return Err(self.error("a route's pattern starts with `/`"));
        }

        let mut parts = Vec::new();
        for segment in path.split('/').filter(|segment| !segment.is_empty()) {
            if let Some(PatternPart::Child(_)) = parts.last() {
                return Err(self.error("a nested route must end the path"));
            }
            let part = if segment.starts_with("{..") {
                PatternPart::Child(self.take_field(segment, "{..")?.name)
            } else if segment.contains(['{', '}']) {
                PatternPart::Segment(self.take_field(segment, "{")?.name)
            } else {
                PatternPart::Literal(segment.to_owned())
            };
            parts.push(part);
        }
        Ok(parts)
    }

    /// Removes the field that `placeholder` names from `unused_fields`, and returns it. The
    /// placeholder must consist of `opening`, the field's name and `}`, as in `{id}` or `{..page}`.
    fn take_field(&mut self, placeholder: &str, opening: &str) -> Result<NamedField<'a>> {
        let name = placeholder.strip_prefix(opening).and_then(|rest| rest.strip_suffix('}'));
        let Some(name) = name else {
            return Err(self.error(&format!("expected `{{field}}` in place of `{placeholder}`")));
        };
        let Some(index) = self.unused_fields.iter().position(|field| field.name == name) else {
            return Err(self.error(&format!("there is no field `{name}`, or it is used twice")));
        };
        Ok(self.unused_fields.remove(index))
    }

    /// Like `take_field`, but the field must be an `Option`, since a URL may lack a query or
    /// anchor.
    fn take_optional_field(&mut self, placeholder: &str) -> Result<&'a Ident> {
        let field = self.take_field(placeholder, "{")?;
        if !is_type_named(field.ty, "Option") {
            let message = "a field in the query or anchor must be an `Option`";
            return Err(Error::new_spanned(field.ty, message));
        }
        Ok(field.name)
    }

    /// An error that points at the pattern.
    fn error(&self, message: &str) -> Error {
        Error::new_spanned(&self.pattern, message)
    }
}
