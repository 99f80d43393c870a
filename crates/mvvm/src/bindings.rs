//! Generates the TypeScript bindings. specta writes the data types, and this file writes an
//! interface for each view-model.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::BTreeMap;

use specta::datatype::DataType;
use specta::{Type, Types};
use specta_typescript::{Exporter, Typescript, primitives};

use crate::collector::Collector;
use crate::command::{CommandEntry, Parameter};
use crate::property::Property;
use crate::{Error, Presentation, Result, ViewModel, Vm};

const HEADER: &str = "// Generated from the Rust view-models. Do not edit.\n\
                      import type * as mvvm from \"@kartei/mvvm\";";

/// A view-model type that specta found while it was describing another type.
struct ViewModelType {
    name: &'static str,
    type_id: TypeId,
    write_interface: fn(&mut Types) -> Result<String>,
}

/// The finished TypeScript interface of a view-model type.
struct Interface {
    type_id: TypeId,
    source: String,
}

thread_local!(static FOUND: RefCell<Option<Vec<ViewModelType>>> = const { RefCell::new(None) });
const VIEW_MODEL_TYPES: Collector<ViewModelType> = Collector::new(&FOUND);

/// Returns the TypeScript module that describes `Roots`, each view-model nested in them, and their
/// data types.
///
/// `Roots` is `Vm<Main>` or, for several kinds of window, a tuple such as
/// `(Vm<Main>, Vm<Inspector>)`.
pub fn typescript_bindings<Roots: Type>() -> Result<String> {
    let mut types = Types::default();
    let interfaces = all_interfaces::<Roots>(&mut types)?;

    let exporter = Exporter::from(Typescript::default()).framework_prelude(HEADER);
    let data_types = exporter.export(&types, specta_serde::Format)?;
    Ok(format!("{}\n{interfaces}", data_types.trim_end()))
}

/// The definition of `Vm<T>` is only the name of `T`. As a side effect, `T` is queued so that
/// `all_interfaces` writes its interface.
impl<T: ViewModel> Type for Vm<T> {
    fn definition(_: &mut Types) -> DataType {
        let name = T::class().name;
        VIEW_MODEL_TYPES.report(ViewModelType {
            name,
            type_id: TypeId::of::<T>(),
            write_interface: write_interface::<T>,
        });
        DataType::Reference(specta_typescript::define(name))
    }
}

/// Writes the interface of each view-model that is reachable from `Roots`, sorted by name. The data
/// types that the interfaces mention are added to `types`.
fn all_interfaces<Roots: Type>(types: &mut Types) -> Result<String> {
    let mut interfaces: BTreeMap<&str, Interface> = BTreeMap::new();
    let (_, mut pending) = VIEW_MODEL_TYPES.collect(|| Roots::definition(types));

    while let Some(ViewModelType { name, type_id, write_interface }) = pending.pop() {
        if let Some(written) = interfaces.get(name) {
            if written.type_id != type_id {
                return Err(Error::message(format!("two view-models are named {name}")));
            }
            continue;
        }
        let (source, nested) = VIEW_MODEL_TYPES.collect(|| write_interface(types));
        interfaces.insert(name, Interface { type_id, source: source? });
        pending.extend(nested);
    }
    Ok(interfaces.into_values().map(|interface| interface.source).collect())
}

fn write_interface<T: ViewModel>(types: &mut Types) -> Result<String> {
    let class = T::class();
    let mut members = String::new();
    for property in &class.properties {
        let modifier = if property.write.is_some() { "" } else { "readonly " };
        let ty = property_type(property, types)?;
        members += &doc_comment("\t", property.docs);
        members += &format!("\t{modifier}{}: {ty};\n", property.name);
    }
    for command in &class.commands {
        let ty = command_type(command, types)?;
        members += &doc_comment("\t", command.docs);
        members += &format!("\treadonly {}: {ty};\n", command.name);
    }

    let docs = doc_comment("", class.docs);
    let name = class.name;
    Ok(format!(
        "\n{docs}export interface {name} extends mvvm.ViewModel<\"{name}\"> {{\n{members}}}\n"
    ))
}

fn property_type<T>(property: &Property<T>, types: &mut Types) -> Result<String> {
    let shape = (property.shape)(types);
    let data = type_reference(&shape.data, types)?;
    match shape.wrapper {
        Some(wrapper) => Ok(format!("mvvm.{wrapper}<{data}>")),
        None => Ok(data),
    }
}

fn command_type<T>(command: &CommandEntry<T>, types: &mut Types) -> Result<String> {
    let Some(callable) = &command.callable else {
        return Ok("mvvm.CommandStatus".to_owned());
    };

    let mut parameters = Vec::new();
    for Parameter(name, describe_type) in &callable.parameters {
        let ty = type_reference(&describe_type(types), types)?;
        parameters.push(format!("{name}: {ty}"));
    }
    let parameters = parameters.join(", ");
    let result = type_reference(&(callable.describe_result)(types), types)?;

    let labelled = match command.presentation {
        Some(Presentation { icon: Some(icon), .. }) => format!(" & mvvm.Labelled<{icon:?}>"),
        Some(_) => " & mvvm.Labelled<null>".to_owned(),
        None => String::new(),
    };
    Ok(format!("mvvm.Command<[{parameters}], {result}>{labelled}"))
}

/// How TypeScript code refers to a data type, such as `Folder | null`.
fn type_reference(data: &DataType, types: &Types) -> Result<String> {
    Ok(primitives::reference(&Typescript::default(), types, data)?)
}

fn doc_comment(indent: &str, docs: &str) -> String {
    if docs.is_empty() {
        return String::new();
    }
    let escaped = docs.replace("*/", "*\\/");
    format!("{indent}/** {escaped} */\n")
}
