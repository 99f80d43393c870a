use std::any::Any;

use crate::ViewModel;
use crate::class::Class;
use crate::property::{Field, FieldValue, Observable, Property, is_same};

type Saved = Box<dyn Any + Send>;
type Compare<T> = Box<dyn Fn(&T, &Saved) -> bool + Send + Sync>;
type Restore<T> = Box<dyn Fn(&mut T, Saved) + Send + Sync>;

/// The accepted values of a view-model's `tracked` fields. Give the struct one field of this type.
#[derive(Default)]
pub struct Baseline(Vec<Saved>);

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

    /// Whether a tracked field differs from what it was at creation or the last accept.
    fn is_dirty(&self) -> bool {
        let mut saved = Self::class().trackers.iter().zip(&(Self::BASELINE.get)(self).0);
        saved.any(|(tracker, saved)| (tracker.differs)(self, saved))
    }

    /// Makes the current values the ones to compare with and to revert to.
    fn accept_changes(&mut self) {
        let saved = Self::class().trackers.iter().map(|tracker| (tracker.save)(self)).collect();
        *(Self::BASELINE.get_mut)(self) = Baseline(saved);
    }

    /// Puts the accepted values back.
    fn revert_changes(&mut self) {
        let Baseline(saved) = std::mem::take((Self::BASELINE.get_mut)(self));
        for (tracker, saved) in Self::class().trackers.iter().zip(saved) {
            (tracker.restore)(self, saved);
        }
        self.accept_changes();
    }
}

pub(crate) struct Tracker<T> {
    save: Box<dyn Fn(&T) -> Saved + Send + Sync>,
    differs: Compare<T>,
    restore: Restore<T>,
}

impl<T: TrackChanges> Class<T> {
    /// Adds `isDirty`, and takes the first baseline when a view-model is created.
    pub fn tracking(mut self) -> Self {
        self.hooks.push(Box::new(|model| {
            model.accept_changes();
            Box::new(|_, _| false)
        }));
        self.property(Property {
            name: "isDirty",
            docs: "Whether a tracked field has been changed.",
            observe: |model, observer| model.is_dirty().observe(observer),
            write: None,
            shape: bool::shape,
        })
    }

    /// Adds a field to those that are tracked.
    pub fn tracked<V: FieldValue>(mut self, Field { get, get_mut, .. }: Field<T, V>) -> Self {
        self.trackers.push(Tracker {
            save: Box::new(move |model| Box::new(get(model).clone())),
            differs: Box::new(move |model, saved| {
                saved.downcast_ref().is_some_and(|saved| !is_same(saved, get(model)))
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
