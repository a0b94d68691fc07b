//! Where each door could be ([`entrance`], [`partition`]), and which of those places go together
//! ([`assignment`]).

mod assignment;
pub(super) mod entrance;
pub(super) mod partition;
mod site;

pub(super) use self::assignment::Doors;
pub(super) use self::site::Site;
