//! What the command line asks of the daemon: the folders, how to watch, and how to serve.

use std::path::PathBuf;

use crate::job::Settings;

pub(crate) struct Plan {
    pub folder: PathBuf,
    pub out: PathBuf,
    pub mode: Mode,
    pub serving: Serving,
    pub settings: Settings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Events,
    Poll,
    Once,
}

#[derive(Clone, Copy)]
pub(crate) enum Serving {
    Off,
    AnyPort,
    Port(u16),
}
