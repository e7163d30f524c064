//! What a global routing comes to, and its picture.

pub(super) mod layout;
pub(super) mod picture;
