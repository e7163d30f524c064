//! What a global routing comes to, its picture, and the data of its page.

pub(super) mod layout;
mod maps;
pub(super) mod picture;
pub(super) mod scene;
mod table;
