//! Ways in which other routers list sound wires, and that the formats do not allow.

use rustc_hash::{FxHashMap, FxHashSet};

use super::listing::Listing;
use crate::formats::text::source::Span;
use crate::model::{Cell, Problem};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strictness {
    #[default]
    Strict,
    Lenient,
}

/// Makes the listings say what the habits mean. No cell is added but a net's own pins. Returns those that
/// run through the file, each with the place where it first shows.
pub(crate) fn forgive(problem: &Problem, listings: &mut Vec<Listing>) -> Vec<(Span, &'static str)> {
    let pins: FxHashMap<_, _> = problem.nets.iter().map(|net| (net.name.as_str(), &net.pins[..])).collect();
    let habits = [
        (
            renumber(listings, |name| pins.contains_key(name)),
            "the nets are numbered from 0 here, and from 1 in the netlist",
        ),
        (join_branches(listings), "a net has a line for each branch here, where one line is due"),
        (add_pins(listings, &pins), "the nets' pins are left out of their cells here"),
    ];
    habits.into_iter().filter_map(|(span, words)| Some((span?, words))).collect()
}

fn renumber(listings: &mut [Listing], is_known: impl Fn(&str) -> bool) -> Option<Span> {
    let next = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some(format!("{stem}{}", name[stem.len()..].parse::<u32>().ok()?.checked_add(1)?)).filter(|next| is_known(next))
    };
    let first = listings.iter().find(|listing| !is_known(&listing.name))?.span;
    let names: Vec<_> = listings.iter().map(|listing| next(&listing.name)).collect::<Option<_>>()?;
    listings.iter_mut().zip(names).for_each(|(listing, name)| listing.name = name);
    Some(first)
}

fn join_branches(listings: &mut Vec<Listing>) -> Option<Span> {
    let (mut places, mut first) = (FxHashMap::default(), None);
    for listing in std::mem::take(listings) {
        let place = *places.entry(listing.name.clone()).or_insert(listings.len());
        let Some(whole) = listings.get_mut(place) else {
            listings.push(listing);
            continue;
        };
        // The same line twice is a slip, not a habit.
        first = first.or((whole.cells != listing.cells).then_some(listing.span));
        whole.cells.extend(listing.cells);
        whole.spans.extend(listing.spans);
        whole.faults.extend(listing.faults);
    }
    first
}

/// It is a habit only if every wire lacks some: one wire that stops short is more likely a fault.
fn add_pins(listings: &mut [Listing], pins: &FxHashMap<&str, &[Cell]>) -> Option<Span> {
    let (mut first, mut is_habit) = (None, true);
    for listing in listings.iter_mut().filter(|listing| !listing.cells.is_empty()) {
        let listed: FxHashSet<_> = listing.cells.iter().copied().collect();
        let own = pins.get(listing.name.as_str()).copied().unwrap_or_default();
        for &pin in own.iter().filter(|pin| !listed.contains(pin)) {
            // A path stays in its order.
            let leads = own.len() == 2 && pin.touches(listing.cells[0]) && !own.contains(&listing.cells[0]);
            let place = if leads { 0 } else { listing.cells.len() };
            listing.cells.insert(place, pin);
            listing.spans.insert(place, listing.span);
            first.get_or_insert(listing.span);
        }
        is_habit &= own.iter().any(|pin| !listed.contains(pin));
    }
    first.filter(|_| is_habit)
}
