//! TypeScript for view-models. specta writes the data types; the interfaces are written here.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::BTreeMap;

use specta::datatype::DataType;
use specta::{Type, Types};
use specta_typescript::{Typescript, primitives};

use crate::collector::Collector;
use crate::{Error, Result, ViewModel, Vm};

const HEADER: &str = "// Generated from the Rust view-models. Do not edit.\n\
                      import type * as mvvm from \"@kartei/mvvm\";";

struct Nested {
    name: &'static str,
    id: TypeId,
    interface: fn(&mut Types) -> Result<String>,
}

thread_local!(static FOUND: RefCell<Option<Vec<Nested>>> = const { RefCell::new(None) });
const NESTED: Collector<Nested> = Collector(&FOUND);

/// The TypeScript module that describes `Roots`, each view-model nested in them, and their data types.
///
/// `Roots` is `Vm<Main>` or, for several kinds of window, a tuple such as `(Vm<Main>, Vm<Inspector>)`.
pub fn typescript_bindings<Roots: Type>() -> Result<String> {
    let mut types = Types::default();
    let mut interfaces = BTreeMap::new();
    let (_, mut pending) = NESTED.collect(|| Roots::definition(&mut types));
    while let Some(Nested { name, id, interface }) = pending.pop() {
        match interfaces.get(name) {
            Some(&(known, _)) if known == id => {}
            Some(_) => return Err(Error::message(format!("two view-models are named {name}"))),
            None => {
                let (text, nested) = NESTED.collect(|| interface(&mut types));
                interfaces.insert(name, (id, text?));
                pending.extend(nested);
            }
        }
    }
    let interfaces: String = interfaces.into_values().map(|(_, text)| text).collect();
    let exporter =
        specta_typescript::Exporter::from(Typescript::default()).framework_prelude(HEADER);
    let data_types = exporter.export(&types, specta_serde::Format)?;
    Ok(format!("{}\n{interfaces}", data_types.trim_end()))
}

impl<T: ViewModel> Type for Vm<T> {
    fn definition(_: &mut Types) -> DataType {
        let name = T::class().name;
        NESTED.report(Nested { name, id: TypeId::of::<T>(), interface: interface::<T> });
        DataType::Reference(specta_typescript::define(name))
    }
}

fn interface<T: ViewModel>(types: &mut Types) -> Result<String> {
    let class = T::class();
    let mut members = String::new();
    for property in &class.properties {
        let shape = (property.shape)(types);
        let data = reference(&shape.data, types)?;
        let ty =
            shape.wrapper.map_or_else(|| data.clone(), |wrapper| format!("mvvm.{wrapper}<{data}>"));
        let readonly = if property.write.is_some() { "" } else { "readonly " };
        members +=
            &format!("{}\t{readonly}{}: {ty};\n", comment("\t", property.docs), property.name);
    }
    for command in &class.commands {
        let ty = match &command.callable {
            None => "mvvm.CommandStatus".to_owned(),
            Some(callable) => {
                let mut parameters = Vec::new();
                for parameter in &callable.parameters {
                    parameters.push(format!(
                        "{}: {}",
                        parameter.0,
                        reference(&parameter.1(types), types)?
                    ));
                }
                let result = reference(&(callable.result)(types), types)?;
                let labelled = command.presentation.map(|shown| {
                    let icon =
                        shown.icon.map_or_else(|| "null".to_owned(), |icon| format!("{icon:?}"));
                    format!(" & mvvm.Labelled<{icon}>")
                });
                format!(
                    "mvvm.Command<[{}], {result}>{}",
                    parameters.join(", "),
                    labelled.unwrap_or_default()
                )
            }
        };
        members += &format!("{}\treadonly {}: {ty};\n", comment("\t", command.docs), command.name);
    }
    let (docs, name) = (comment("", class.docs), class.name);
    Ok(format!(
        "\n{docs}export interface {name} extends mvvm.ViewModel<\"{name}\"> {{\n{members}}}\n"
    ))
}

fn reference(data: &DataType, types: &Types) -> Result<String> {
    Ok(primitives::reference(&Typescript::default(), types, data)?)
}

fn comment(indent: &str, docs: &str) -> String {
    if docs.is_empty() {
        String::new()
    } else {
        format!("{indent}/** {} */\n", docs.replace("*/", "*\\/"))
    }
}
