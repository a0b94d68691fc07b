//! Values as the engine holds them: two words each, with strings and lists as numbers in a heap.

/// Every payload is one integer word, which lets the compiler keep a value in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// A symbol that has no value yet, or spare room after a list.
    Unset,
    Int(i64),
    Real(Real),
    Text(usize),
    List(ListId),
    /// A pointer to one of the World's objects.
    Unit(usize),
}

pub(crate) type ListId = usize;

/// A finite real, by its bits. Zero has no sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Real(u64);

impl Real {
    pub(super) fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Value {
    pub(super) const EMPTY: Value = Value::List(0);
    // The strings that the engine itself looks for. `Heap::new` stores them in this order.
    pub(super) const APA: Value = Value::Text(0);
    pub(super) const FLT: Value = Value::Text(1);
    pub(super) const UCS: Value = Value::Text(2);
    pub(super) const ID_UCS: Value = Value::Text(3);
    pub(super) const ID_OCS: Value = Value::Text(4);
    pub(super) const IUS: Value = Value::Text(5);
    pub(super) const IUP: Value = Value::Text(6);
    pub(super) const I: Value = Value::Text(7);
    pub(super) const CALL: Value = Value::Text(8);
    pub(super) const AT: Value = Value::Text(9);
    pub(super) const ID: Value = Value::Text(10);
    pub(super) const FABRIC: Value = Value::Text(11);

    /// Whether a property of this name is written on the map. See `Properties::imprinted`.
    pub(super) fn is_imprinted(self) -> bool {
        self != Value::APA && self != Value::FABRIC
    }

    /// As the output of a Unit, where a symbol without a value gives the empty list.
    #[inline]
    pub(super) fn or_empty(self) -> Value {
        if matches!(self, Value::Unset) { Value::EMPTY } else { self }
    }

    /// Its variant and its payload as plain numbers, which hash and compare without a branch.
    #[inline]
    pub(super) fn words(self) -> (u64, u64) {
        let variant = match self {
            Value::Unset => 0,
            Value::Int(_) => 1,
            Value::Real(_) => 2,
            Value::Text(_) => 3,
            Value::List(_) => 4,
            Value::Unit(_) => 5,
        };
        let payload = match self {
            Value::Unset => 0,
            Value::Int(value) => value as u64,
            Value::Real(Real(bits)) => bits,
            Value::Text(id) | Value::List(id) | Value::Unit(id) => id as u64,
        };
        (variant, payload)
    }

    #[inline]
    pub(super) fn number(self) -> Option<f64> {
        match self {
            Value::Int(value) => Some(value as f64),
            Value::Real(value) => Some(value.get()),
            Value::Unset | Value::Text(_) | Value::List(_) | Value::Unit(_) => None,
        }
    }

    pub(super) fn real(value: f64) -> Value {
        Value::Real(Real((value + 0.0).to_bits()))
    }
}

/// A property list. Cells, Primitives and Instance Lists each have one.
pub(crate) type ClassId = u32;
pub(crate) type QueryId = u32;

/// The Query that always holds.
pub(super) const ALWAYS: QueryId = 0;
