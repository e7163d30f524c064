//! Whether each net's pins are joined by metal.

use rustc_hash::FxHashMap;

use super::gap::{Pieces, narrowest};
use super::metal::Metal;
use super::violation::{Party, Violation};
use crate::check::sets::Sets;
use crate::model::NetId;
use crate::model::chip::{ChipNet, Rule, ShapeKind};

/// One for each net that is open, at its break and with its pieces if it has wiring. `contacts` are those of the new shapes within their layers.
pub(super) fn opens(metal: &Metal, contacts: Vec<[u32; 2]>) -> Vec<(Violation, Option<Pieces>)> {
    let chip = metal.chip;
    // After the shapes, each net's supply has a number.
    let supply_of = |net: NetId| metal.added.end + net.0;
    let mut sets = Sets::new(metal.added.end as usize + chip.nets.len());
    contacts.into_iter().for_each(|[a, b]| sets.join(a, b));
    let terminals = chip.nets.iter().flat_map(|net| &net.terminals).map(|terminal| &terminal.shapes);
    for shapes in metal.vias.iter().chain(terminals) {
        shapes.clone().for_each(|id| sets.join(shapes.start, id));
    }
    let of_nets = || {
        (0..)
            .zip(&chip.shapes)
            .filter_map(|(id, shape)| Some((id, shape, shape.net.filter(|net| net.index() < chip.nets.len())?)))
    };
    of_nets()
        .filter(|(_, shape, _)| shape.kind == ShapeKind::Supply)
        .for_each(|(id, _, net)| sets.join(supply_of(net), id));

    let apart = |sets: &mut Sets| -> Vec<_> {
        (0..).map(NetId).zip(&chip.nets).map(|(id, net)| terminal_apart(net, supply_of(id), sets)).collect()
    };
    // Only a net that seems open needs the contacts of its fixed shapes too.
    let (seem_open, mut touching) = (apart(&mut sets), Vec::new());
    let fixed = of_nets().filter(|(_, shape, net)| shape.kind != ShapeKind::Supply && seem_open[net.index()].is_some());
    for id in fixed.map(|(id, ..)| id).chain(metal.added.clone()) {
        let shape = metal.shape(id);
        for layer in shape.layer.saturating_sub(1)..(shape.layer + 2).min(chip.technology.layers.len() as u8) {
            metal.gather(layer, shape.rect, &mut touching);
            touching.iter().filter(|other| other.net == shape.net).for_each(|other| sets.join(id, other.id));
        }
    }
    let apart = apart(&mut sets);
    let mut shapes = FxHashMap::<_, Vec<_>>::default();
    let mut note = |id, is_new| {
        let shape = metal.shape(id);
        let Some(net) = shape.net.filter(|net| apart.get(net.index()).is_some_and(Option::is_some)) else { return };
        if is_new || shapes.contains_key(&net) {
            shapes.entry(net).or_default().push((sets.find(id), shape.layer, shape.rect));
        }
    };
    metal.new_ids().for_each(|id| note(id, true));
    of_nets().for_each(|(id, ..)| note(id, false));
    let open = |(id, &terminal): (NetId, &Option<usize>)| {
        let pin = &chip.nets[id.index()].terminals[terminal?].shapes;
        let own = chip.shapes_of(pin).first().map(|shape| (shape.layer, shape.rect));
        let gap = own.and_then(|_| narrowest(shapes.get(&id)?, sets.find(pin.start), chip.technology.step()));
        let (layer, place) = gap.as_ref().map(|gap| (gap.layer, gap.place)).or(own).unwrap_or((0, chip.die));
        let other = Some(Party::Terminal(terminal? as u32));
        Some((Violation { other, ..Violation::new(Rule::Open, layer, place, Some(id)) }, gap.map(|gap| gap.pieces)))
    };
    (0..).map(NetId).zip(&apart).filter_map(open).collect()
}

fn terminal_apart(net: &ChipNet, supply: u32, sets: &mut Sets) -> Option<usize> {
    let first = net.terminals.first().filter(|_| net.pin_count() > 1)?;
    let root = if net.is_supply { supply } else { first.shapes.start };
    net.terminals
        .iter()
        .position(|terminal| terminal.shapes.is_empty() || sets.find(terminal.shapes.start) != sets.find(root))
}
