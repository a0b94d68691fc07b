//! Copying into memory that is there already.

/// Implements `Clone` for a struct with these fields. Unlike the derived one, its `clone_from` allocates only to grow.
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
