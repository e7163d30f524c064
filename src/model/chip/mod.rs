//! A placed chip as plain data: its technology, its fixed shapes, its nets, and wiring for them.

mod design;
mod failure;
mod geometry;
mod index;
mod technology;
mod wiring;

pub(crate) use design::{Chip, ChipNet, Component, Shape, ShapeKind, Terminal};
pub(crate) use failure::ChipFailure;
pub(crate) use geometry::{MAX_COORDINATE, Orientation, Point, Rect};
pub(crate) use index::{RectIndex, ShapeIndex};
pub(crate) use technology::{Layer, LayerId, LineEnd, Technology, Via, ViaSource, WideSpacing};
pub(crate) use wiring::{PlacedVia, Segment, Wiring};
