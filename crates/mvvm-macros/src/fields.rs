//! `#[derive(ViewModel)]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Field, Fields, Ident, Result};

use crate::rules::Rules;
use crate::syntax::{
    constant_name, docs, last_segment, parse_options, property, refuse_lifetimes, typescript_name,
};

#[derive(Default)]
struct Options {
    two_way: bool,
    tracked: bool,
    changing: Option<Ident>,
    changed: Option<Ident>,
    broadcast: Option<Ident>,
}

/// The parts of the expansion, gathered field by field.
#[derive(Default)]
struct Expansion<'a> {
    constants: TokenStream,
    members: TokenStream,
    /// These come last, so that rules see what hooks have made of a value.
    validators: TokenStream,
    first_tracked: Option<&'a Attribute>,
    first_validated: Option<&'a Attribute>,
}

pub(crate) fn expand(input: &DeriveInput) -> Result<TokenStream> {
    refuse_lifetimes(&input.generics)?;
    let Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(&input.ident, "a view-model must be a struct"));
    };
    let mut expansion = Expansion::default();
    data.fields.iter().try_for_each(|field| expansion.add(field))?;
    let Expansion { constants, mut members, validators, first_tracked, first_validated } =
        expansion;

    let (ident, name, docs) = (&input.ident, input.ident.to_string(), docs(&input.attrs));
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let mut features = TokenStream::new();
    let wanted = [
        (first_tracked, "Baseline", quote!(TrackChanges), quote!(tracking)),
        (first_validated, "Validation", quote!(Validate), quote!(validating)),
    ];
    for (attribute, state, feature, enable) in wanted {
        let Some(attribute) = attribute else { continue };
        let constant = state_constant(&data.fields, state, attribute)?;
        features.extend(quote!(impl #generics ::kartei_mvvm::#feature for #ident #arguments #bounds { #constant }));
        members.extend(quote!(.#enable()));
    }
    Ok(quote! {
        #[allow(dead_code)]
        impl #generics #ident #arguments #bounds { #constants }

        #features

        impl #generics ::kartei_mvvm::__private::Fields for #ident #arguments #bounds {
            fn fields() -> ::kartei_mvvm::__private::Class<Self> {
                ::kartei_mvvm::__private::Class::<Self>::new(#name, #docs) #members #validators
            }
        }
    })
}

impl<'a> Expansion<'a> {
    fn add(&mut self, field: &'a Field) -> Result<()> {
        let named =
            |name| field.attrs.iter().filter(move |attribute| attribute.path().is_ident(name));
        let validated = named("validate").next();
        let Some(attribute) = named("observable").next() else {
            return validated.map_or(Ok(()), |attribute| {
                Err(Error::new_spanned(attribute, "a validated field must be `#[observable]` too"))
            });
        };
        let Some(name) = &field.ident else {
            return Err(Error::new_spanned(field, "an observable field needs a name"));
        };
        let options = Options::parse(attribute, named("observable"))?;
        let (visibility, ty, constant) = (&field.vis, &field.ty, constant_name(name));
        let (doc, accessor) = (format!("The field `{name}`."), accessor(name));
        self.constants.extend(quote!(#[doc = #doc] #visibility const #constant: ::kartei_mvvm::Field<Self, #ty> = #accessor;));

        self.members.extend(property(name, &field.attrs, ty, quote!(#name), options.two_way));
        self.members.extend(options.hooks(field, &constant));
        if options.tracked {
            self.first_tracked.get_or_insert(attribute);
            self.members.extend(quote_spanned!(ty.span()=> .tracked::<#ty>(Self::#constant)));
        }
        if let Some(attribute) = validated {
            self.first_validated.get_or_insert(attribute);
            self.validators
                .extend(Rules::parse(name, ty, named("validate"))?.registration(&constant));
        }
        Ok(())
    }
}

fn accessor(field: &Ident) -> TokenStream {
    let name = typescript_name(field);
    quote!(::kartei_mvvm::Field::new(#name, |vm| &vm.#field, |vm| &mut vm.#field))
}

/// The constant by which the toolkit finds the field of type `state`, which `wanted_by` needs.
fn state_constant(fields: &Fields, state: &str, wanted_by: &Attribute) -> Result<TokenStream> {
    let found = fields.iter().find_map(|field| {
        Some((
            field.ident.as_ref()?,
            &field.ty,
            &last_segment(&field.ty).filter(|ty| ty.ident == state)?.ident,
        ))
    });
    let Some((field, ty, type_name)) = found else {
        let message = format!(
            "this needs a field to keep its state in: add `{}: {state}` to the struct",
            state.to_lowercase()
        );
        return Err(Error::new_spanned(wanted_by, message));
    };
    let (constant, accessor) = (constant_name(type_name), accessor(field));
    Ok(quote!(const #constant: ::kartei_mvvm::Field<Self, #ty> = #accessor;))
}

impl Options {
    fn parse<'a>(first: &Attribute, all: impl Iterator<Item = &'a Attribute>) -> Result<Self> {
        if let Some(second) = all.into_iter().nth(1) {
            return Err(Error::new_spanned(second, "put all options into one `#[observable(…)]`"));
        }
        let mut options = Self::default();
        parse_options(first, |option| {
            match option.path.require_ident()?.to_string().as_str() {
                "two_way" => options.two_way = true,
                "tracked" => options.tracked = true,
                "changing" => options.changing = Some(option.value()?.parse()?),
                "changed" => options.changed = Some(option.value()?.parse()?),
                "broadcast" => options.broadcast = Some(option.value()?.parse()?),
                _ => return Err(option.error("expected `two_way`, `tracked`, `changing = method`, `changed = method` or `broadcast = field`")),
            }
            Ok(())
        })?;
        Ok(options)
    }

    fn hooks(&self, Field { ty, .. }: &Field, constant: &Ident) -> Option<TokenStream> {
        self.changing.as_ref().or(self.changed.as_ref()).or(self.broadcast.as_ref())?;
        let (changing, changed, messenger) =
            (self.changing.iter(), self.changed.iter(), self.broadcast.iter());
        let hooks = quote! {
            ::kartei_mvvm::__private::PropertyHooks::<Self, #ty> {
                changing: |_vm, _old, _new| { #(_vm.#changing(_old, _new);)* },
                changed: |_vm, _old, _new, _cx| {
                    #(::kartei_mvvm::Messenger::broadcast(&_vm.#messenger, Self::#constant, _old, _new);)*
                    #(_vm.#changed(_old, _new, _cx);)*
                },
            }
        };
        Some(quote_spanned!(ty.span()=> .hooks::<#ty>(Self::#constant, #hooks)))
    }
}
