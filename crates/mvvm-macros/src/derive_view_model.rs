//! Expands `#[derive(ViewModel)]`.
//!
//! Each observable field gets a `Field` constant, and is added to the class that `Fields::fields`
//! builds. If a field is tracked or validated, the struct also gets `TrackChanges` or `Validate`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Field, Fields, Ident, Result};

use crate::observable_options::ObservableOptions;
use crate::property::{PropertyKind, property_call};
use crate::syntax::{
    attributes_named, constant_name, doc_comment, last_segment, reject_lifetimes, typescript_name,
};
use crate::validate::FieldRules;

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    reject_lifetimes(&input.generics)?;
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(&input.ident, "a view-model must be a struct"));
    };
    let mut code = FieldsCode::default();
    for field in &data.fields {
        code.add_field(field)?;
    }

    let ident = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    // The part of an `impl` header that follows `for`.
    let target = quote!(#ident #type_generics #where_clause);

    let mut trait_impls = TokenStream::new();
    if let Some(attribute) = code.first_tracked_attribute {
        let constant = state_field_constant(&data.fields, "Baseline", attribute)?;
        trait_impls.extend(quote! {
            impl #impl_generics ::kartei_mvvm::TrackChanges for #target { #constant }
        });
        code.member_calls.extend(quote!(.tracking()));
    }
    if let Some(attribute) = code.first_validate_attribute {
        let constant = state_field_constant(&data.fields, "Validation", attribute)?;
        trait_impls.extend(quote! {
            impl #impl_generics ::kartei_mvvm::Validate for #target { #constant }
        });
        code.member_calls.extend(quote!(.validating()));
    }

    let FieldsCode { constants, member_calls, validator_calls, .. } = code;
    let name = ident.to_string();
    let docs = doc_comment(&input.attrs);
    Ok(quote! {
        #[allow(dead_code)]
        impl #impl_generics #target { #constants }

        #trait_impls

        impl #impl_generics ::kartei_mvvm::__private::Fields for #target {
            fn fields() -> ::kartei_mvvm::__private::Class<Self> {
                ::kartei_mvvm::__private::Class::<Self>::new(#name, #docs)
                    #member_calls
                    #validator_calls
            }
        }
    })
}

/// The generated code, gathered field by field.
#[derive(Default)]
struct FieldsCode<'a> {
    constants: TokenStream,
    /// The calls to the `Class` builder that add properties, hooks and dirty tracking.
    member_calls: TokenStream,
    /// The calls that add rules. They come last, so that rules see a value after the hooks have
    /// corrected it.
    validator_calls: TokenStream,
    /// The attribute that the error points at if the struct has no `Baseline` field.
    first_tracked_attribute: Option<&'a Attribute>,
    /// The attribute that the error points at if the struct has no `Validation` field.
    first_validate_attribute: Option<&'a Attribute>,
}

impl<'a> FieldsCode<'a> {
    fn add_field(&mut self, field: &'a Field) -> Result<()> {
        let observable_attributes = attributes_named(&field.attrs, "observable");
        let validate_attributes = attributes_named(&field.attrs, "validate");

        let Some(observable_attribute) = observable_attributes.first() else {
            if let Some(attribute) = validate_attributes.first() {
                let message = "a validated field must be `#[observable]` too";
                return Err(Error::new_spanned(attribute, message));
            }
            return Ok(());
        };
        let Some(name) = &field.ident else {
            return Err(Error::new_spanned(field, "an observable field needs a name"));
        };
        if let Some(second) = observable_attributes.get(1) {
            return Err(Error::new_spanned(second, "put all options into one `#[observable(…)]`"));
        }
        let options = ObservableOptions::parse(observable_attribute)?;

        let ty = &field.ty;
        let visibility = &field.vis;
        let constant = constant_name(name);
        let accessor = field_accessor(name);
        let doc = format!("The field `{name}`.");
        self.constants.extend(quote! {
            #[doc = #doc]
            #visibility const #constant: ::kartei_mvvm::Field<Self, #ty> = #accessor;
        });

        let kind = if options.is_two_way {
            PropertyKind::TwoWayField
        } else {
            PropertyKind::ReadOnlyField
        };
        self.member_calls.extend(property_call(kind, name, ty, &field.attrs));
        self.member_calls.extend(options.hooks_call(ty, &constant));

        if options.is_tracked {
            self.first_tracked_attribute.get_or_insert(observable_attribute);
            self.member_calls.extend(quote_spanned!(ty.span()=> .tracked::<#ty>(Self::#constant)));
        }
        if let Some(attribute) = validate_attributes.first() {
            self.first_validate_attribute.get_or_insert(attribute);
            let rules = FieldRules::parse(name, ty, &validate_attributes)?;
            self.validator_calls.extend(rules.builder_call(&constant));
        }
        Ok(())
    }
}

/// The expression that makes the `Field` for a struct's field.
fn field_accessor(field: &Ident) -> TokenStream {
    let name = typescript_name(field);
    quote!(::kartei_mvvm::Field::new(#name, |vm| &vm.#field, |vm| &mut vm.#field))
}

/// Finds the struct's field of type `state_type`, and generates a trait constant that accesses it:
/// `BASELINE` for the type `Baseline`, and `VALIDATION` for the type `Validation`.
///
/// If the struct has no such field, the error points at `error_attribute`.
fn state_field_constant(
    fields: &Fields,
    state_type: &str,
    error_attribute: &Attribute,
) -> Result<TokenStream> {
    for field in fields {
        if let Some(name) = &field.ident
            && let Some(type_name) = last_segment(&field.ty)
            && type_name.ident == state_type
        {
            let ty = &field.ty;
            let constant = constant_name(&type_name.ident);
            let accessor = field_accessor(name);
            return Ok(quote!(const #constant: ::kartei_mvvm::Field<Self, #ty> = #accessor;));
        }
    }
    let suggested_name = state_type.to_lowercase();
    let message = format!(
        "this needs a field to keep its state in: add `{suggested_name}: {state_type}` to the struct"
    );
    Err(Error::new_spanned(error_attribute, message))
}
