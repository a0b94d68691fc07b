//! Copying a struct over another without allocating.
//!
//! A search copies the engine's state thousands of times a second. `#[derive(Clone)]` writes no
//! `clone_from`, so `a.clone_from(&b)` makes a whole new copy of `b` and frees all of `a`. A vector's
//! own `clone_from` instead overwrites the buffer that it has. The macro here passes the call on to
//! each field, so that the buffers are used again.

/// Implements `Clone` for a struct, given the names of all its fields. One that is left out is a compile error.
macro_rules! clone_by_fields {
    ($type:ident: $($field:ident)+) => {
        impl Clone for $type {
            fn clone(&self) -> $type {
                $type { $($field: self.$field.clone()),+ }
            }

            fn clone_from(&mut self, source: &$type) {
                $(self.$field.clone_from(&source.$field);)+
            }
        }
    };
}

pub(crate) use clone_by_fields;
