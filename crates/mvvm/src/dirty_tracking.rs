//! Dirty tracking: compares fields with their last accepted values, and can revert them.

use std::any::Any;

use crate::ViewModel;
use crate::class::Class;
use crate::property::{Field, FieldValue, HookEffect, Observable, Property, is_same_value};

/// A copy of one field's value, with its type erased.
type SavedValue = Box<dyn Any + Send>;
type Save<T> = Box<dyn Fn(&T) -> SavedValue + Send + Sync>;
type DiffersFrom<T> = Box<dyn Fn(&T, &SavedValue) -> bool + Send + Sync>;
type Restore<T> = Box<dyn Fn(&mut T, SavedValue) + Send + Sync>;

/// The accepted values of a view-model's `tracked` fields. Give the struct one field of this type.
#[derive(Default)]
pub struct Baseline {
    /// One value for each of the class's tracked fields, in the same order.
    values: Vec<SavedValue>,
}

/// Dirty tracking, for a view-model with `#[observable(tracked)]` fields. Views see `isDirty`.
///
/// ```
/// use kartei_mvvm::{Baseline, TrackChanges, ViewModel, view_model};
///
/// #[derive(ViewModel, Default)]
/// struct Note {
///     #[observable(two_way, tracked)]
///     text: String,
///     baseline: Baseline,
/// }
///
/// #[view_model]
/// impl Note {
///     #[command(can_execute = is_dirty)]
///     fn discard(&mut self) {
///         self.revert_changes();
///     }
/// }
/// ```
pub trait TrackChanges: ViewModel {
    #[doc(hidden)]
    const BASELINE: Field<Self, Baseline>;

    /// Whether a tracked field differs from its accepted value. The values that a view-model is
    /// created with count as accepted.
    fn is_dirty(&self) -> bool {
        let fields = &Self::class().tracked_fields;
        let baseline = (Self::BASELINE.get)(self);
        fields.iter().zip(&baseline.values).any(|(field, saved)| (field.differs_from)(self, saved))
    }

    /// Accepts the current values: from here on, fields are compared with them and revert to them.
    fn accept_changes(&mut self) {
        let fields = &Self::class().tracked_fields;
        let values = fields.iter().map(|field| (field.save)(self)).collect();
        *(Self::BASELINE.get_mut)(self) = Baseline { values };
    }

    /// Restores the accepted values.
    fn revert_changes(&mut self) {
        let fields = &Self::class().tracked_fields;
        let baseline = std::mem::take((Self::BASELINE.get_mut)(self));
        for (field, saved) in fields.iter().zip(baseline.values) {
            (field.restore)(self, saved);
        }
        // Restoring has moved the values out of the baseline, so they are saved again.
        self.accept_changes();
    }
}

/// The operations on one tracked field of `T`, with the field's type erased.
pub(crate) struct TrackedField<T> {
    save: Save<T>,
    differs_from: DiffersFrom<T>,
    restore: Restore<T>,
}

impl<T: TrackChanges> Class<T> {
    /// Adds `isDirty`, and saves the first baseline when a view-model is created.
    pub fn tracking(mut self) -> Self {
        // A hook factory runs once for each new view-model. The hook itself has nothing to do.
        self.hook_factories.push(Box::new(|model| {
            model.accept_changes();
            Box::new(|_, _| HookEffect::FieldsUnchanged)
        }));
        self.property(Property {
            name: "isDirty",
            docs: "Whether a tracked field has been changed.",
            observe: |model, observer| model.is_dirty().observe(observer),
            write: None,
            shape: bool::shape,
        })
    }

    /// Adds a tracked field.
    pub fn tracked<V: FieldValue>(mut self, field: Field<T, V>) -> Self {
        let Field { get, get_mut, .. } = field;
        self.tracked_fields.push(TrackedField {
            save: Box::new(move |model| Box::new(get(model).clone())),
            differs_from: Box::new(move |model, saved| {
                saved.downcast_ref().is_some_and(|saved| !is_same_value(saved, get(model)))
            }),
            restore: Box::new(move |model, saved| {
                if let Ok(saved) = saved.downcast() {
                    *get_mut(model) = *saved;
                }
            }),
        });
        self
    }
}
