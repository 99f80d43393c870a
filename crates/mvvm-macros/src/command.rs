//! Checks a `#[command]` method, and generates its `Command` constant.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{
    Attribute, Error, FnArg, GenericArgument, Ident, ImplItemFn, Pat, PatType, PathArguments,
    Result, ReturnType, Signature, Type,
};

use crate::command_options::CommandOptions;
use crate::syntax::{
    constant_name, doc_comment, is_type_named, last_segment, reject_generics, typescript_name,
};

/// A method that is marked `#[command]`.
pub(crate) struct Command<'a> {
    method: &'a ImplItemFn,
    options: CommandOptions,
    /// Whether the method has a `Cx` parameter. An async command always has one.
    takes_cx: bool,
    /// The parameters that the caller supplies, which are all but `self` and `cx`.
    parameters: Vec<Parameter<'a>>,
}

struct Parameter<'a> {
    name: &'a Ident,
    ty: &'a Type,
}

impl<'a> Command<'a> {
    pub(crate) fn parse(marker: &Attribute, method: &'a ImplItemFn) -> Result<Self> {
        let signature = &method.sig;
        reject_generics(&signature.generics, "a command")?;

        let mut inputs = inputs_after_self(signature);
        let takes_cx = inputs.first().is_some_and(|first| is_type_named(&first.ty, "Cx"));
        if takes_cx {
            inputs.remove(0);
        }

        let is_async = signature.asyncness.is_some();
        let takes_self = signature.receiver().is_some();
        let borrows_self =
            signature.receiver().is_some_and(|receiver| receiver.reference.is_some());
        if is_async && (takes_self || !takes_cx) {
            let message = "an async command takes `cx: Cx<Self>` in place of `self`, which cannot be held across an await";
            return Err(Error::new_spanned(signature, message));
        }
        if !is_async && !borrows_self {
            let message = "a sync command takes `&mut self` or `&self`";
            return Err(Error::new_spanned(signature, message));
        }

        let parameters: Vec<_> = inputs.into_iter().map(Parameter::parse).collect::<Result<_>>()?;
        let options = CommandOptions::parse(marker, signature, parameters.len())?;
        Ok(Self { method, options, takes_cx, parameters })
    }

    /// The definition of the command's constant, such as `const SAVE: Command<Self, (), ()> = …`.
    pub(crate) fn constant(&self) -> TokenStream {
        let visibility = &self.method.vis;
        let method_name = &self.method.sig.ident;
        let constant = constant_name(method_name);
        let doc = format!("The command [`Self::{method_name}`].");

        let parameter_types: Vec<_> =
            self.parameters.iter().map(|parameter| parameter.ty).collect();
        let arguments_type = single_or_tuple(&parameter_types);
        let result_type = self.result_type();

        let name = typescript_name(method_name);
        let can_execute = self.options.can_execute_function();
        let concurrency = self.options.concurrency_variant();
        let debounce_ms = self.options.debounce_ms;
        let body = self.body();
        let labelled_call = self.options.labelled_call();
        quote! {
            #[doc = #doc]
            #visibility const #constant: ::kartei_mvvm::Command<Self, #arguments_type, #result_type> =
                ::kartei_mvvm::Command::<Self, #arguments_type, #result_type>::new(
                    #name,
                    #can_execute,
                    ::kartei_mvvm::__private::Concurrency::#concurrency,
                    #debounce_ms,
                    #body,
                )
                #labelled_call;
        }
    }

    /// The call to the `Class` builder that adds the command.
    pub(crate) fn builder_call(&self) -> TokenStream {
        let constant = constant_name(&self.method.sig.ident);
        let docs = doc_comment(&self.method.attrs);
        if self.options.is_internal {
            return quote!(.internal_command(Self::#constant, #docs));
        }

        let private = quote!(::kartei_mvvm::__private);
        let parameters = self.parameters.iter().map(|Parameter { name, ty }| {
            let name = typescript_name(name);
            quote!(#private::Parameter(#name, <#ty as #private::Type>::definition))
        });
        quote!(.command(Self::#constant, #docs, ::std::vec![#(#parameters),*]))
    }

    /// The command's `Body`: a closure that unpacks the arguments and calls the method.
    fn body(&self) -> TokenStream {
        let private = quote!(::kartei_mvvm::__private);
        let method = &self.method.sig.ident;
        let arguments: Vec<_> =
            (0..self.parameters.len()).map(|index| format_ident!("argument_{index}")).collect();
        let pattern = single_or_tuple(&arguments);

        if self.method.sig.asyncness.is_some() {
            let result = self.wrap_in_result(quote!(Self::#method(cx, #(#arguments),*).await));
            return quote! {
                #private::Body::Async(|cx, #pattern| ::std::boxed::Box::pin(async move { #result }))
            };
        }
        let cx = if self.takes_cx { quote!(_cx,) } else { quote!() };
        let result = self.wrap_in_result(quote!(vm.#method(#cx #(#arguments),*)));
        quote!(#private::Body::Sync(|vm, _cx, #pattern| #result))
    }

    /// Turns a call of the method into an expression whose type is the toolkit's `Result`.
    fn wrap_in_result(&self, call: TokenStream) -> TokenStream {
        if ok_type(&self.method.sig.output).is_some() {
            quote!(#call.map_err(::core::convert::Into::into))
        } else {
            quote!(::core::result::Result::Ok(#call))
        }
    }

    /// The type that a successful run returns: the `T` of a `Result<T>`, or else the return type.
    fn result_type(&self) -> TokenStream {
        let output = &self.method.sig.output;
        if let Some(ty) = ok_type(output) {
            return quote!(#ty);
        }
        match output {
            ReturnType::Type(_, ty) => quote!(#ty),
            ReturnType::Default => quote!(()),
        }
    }
}

impl<'a> Parameter<'a> {
    fn parse(input: &'a PatType) -> Result<Self> {
        if let Type::Reference(reference) = &*input.ty {
            let message = "a command's parameter must be an owned type";
            return Err(Error::new_spanned(reference, message));
        }
        let Pat::Ident(pattern) = &*input.pat else {
            return Err(Error::new_spanned(&input.pat, "a command's parameter needs a plain name"));
        };
        Ok(Self { name: &pattern.ident, ty: &input.ty })
    }
}

fn inputs_after_self(signature: &Signature) -> Vec<&PatType> {
    let mut inputs = Vec::new();
    for input in &signature.inputs {
        if let FnArg::Typed(input) = input {
            inputs.push(input);
        }
    }
    inputs
}

/// The `T` of a method that returns `Result<T, …>`. `None` for every other return type.
fn ok_type(output: &ReturnType) -> Option<&Type> {
    if let ReturnType::Type(_, ty) = output
        && let Some(segment) = last_segment(ty)
        && segment.ident == "Result"
        && let PathArguments::AngleBracketed(generics) = &segment.arguments
        && let Some(GenericArgument::Type(ok_type)) = generics.args.first()
    {
        return Some(ok_type);
    }
    None
}

/// Returns a single item unchanged, and any other number of items as a tuple. A command takes its
/// arguments in this form, as one value.
fn single_or_tuple(items: &[impl ToTokens]) -> TokenStream {
    match items {
        [single] => quote!(#single),
        _ => quote!((#(#items),*)),
    }
}
