//! Search and repair, on a chip. An inspector that knows nothing of the graph checks the real shapes. The
//! element at each violation gains history cost, and negotiation moves its net. What still breaks a rule is left out.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::state::attempt::Attempt;
use crate::chip::{Element, TrackGraph};
use crate::model::chip::{LayerId, Rect, Wiring};
use crate::model::{Cell, NetId};
use crate::router::graph::board::Laid;
use crate::router::graph::interface::Graph;

/// In detours. It is above the highest present cost, so that a net would rather push another aside than stay.
const PRICE_OF_BLAME: u64 = 32;

/// Where a design rule is broken.
pub(crate) struct Fault {
    /// The chip's nets whose wiring takes part.
    pub nets: Vec<NetId>,
    pub layer: LayerId,
    pub place: Rect,
}

/// It gets each net's wiring.
pub(crate) type Inspector<'a> = &'a mut (dyn FnMut(&[Wiring]) -> Vec<Fault> + Send);

impl Attempt<'_, TrackGraph<'_>> {
    /// The wiring by net of the chip, in which the inspector has found nothing, and the trees that were ever blamed.
    pub fn repair(&mut self, inspect: Inspector) -> (Vec<Wiring>, Vec<NetId>) {
        let (task, mut unclean, mut times_blamed) = (self.task, Vec::new(), FxHashMap::default());
        let (mut wiring, mut drawn) =
            (vec![Wiring::default(); task.graph.chip.nets.len()], vec![None; task.graph.net_count()]);
        for round in 0.. {
            task.control.report("checking design rules", round, task.tuning.repairs);
            self.redraw(&mut wiring, &mut drawn);
            let faults = inspect(&wiring);
            tracing::debug!(stage = "repair", violations = faults.len());
            let blamed: Vec<_> = faults.iter().filter_map(|fault| self.blame(fault, &times_blamed)).collect();
            if blamed.is_empty() {
                break;
            } else if round < task.tuning.repairs && !task.control.must_stop() {
                self.recorder.stage(format!("Repair: {} violations of design rules", faults.len()));
                blamed.iter().for_each(|&(_, cell)| *times_blamed.entry(cell).or_default() += 1);
                self.negotiate_away_from(&blamed, PRICE_OF_BLAME * task.traits.detour);
            } else {
                blamed.iter().for_each(|&(net, _)| self.commit(net, &None));
            }
            unclean.extend(blamed.iter().map(|&(net, _)| net));
        }
        (wiring, unclean)
    }

    /// Brings the wiring, which is that of the wires `drawn`, up to date. A net whose trees are not all there gets none.
    fn redraw(&self, wiring: &mut [Wiring], drawn: &mut Vec<Laid>) {
        let (graph, wires) = (self.task.graph, &self.board().wires);
        wiring.par_iter_mut().enumerate().for_each(|(net, wiring)| {
            let trees = graph.trees_of(NetId(net as u32));
            if wires[trees.clone()] != drawn[trees.clone()] {
                let all = wires[trees].iter().try_fold(Wiring::default(), |mut all, wire| {
                    all.append(wire.as_ref().map(|wire| graph.wiring_of(&wire.cells, &wire.parents, wire.stubs))?);
                    Some(all)
                });
                *wiring = all.unwrap_or_default();
            }
        });
        drawn.clone_from(wires);
    }

    /// The tree and the element of it that are most likely the cause. One that was blamed in vain is less likely.
    fn blame(&self, fault: &Fault, times_blamed: &FxHashMap<Cell, u64>) -> Option<(NetId, Cell)> {
        let (graph, metal) = (self.task.graph, u32::from(fault.layer / 2));
        let step = u64::from(graph.chip.technology.step().unsigned_abs());
        let trees = fault.nets.iter().flat_map(|&net| graph.trees_of(net)).map(|tree| NetId(tree as u32));
        let cells = trees.flat_map(|tree| {
            self.board().wire(tree).iter().flat_map(move |wire| wire.tree().iter().map(move |&cell| (tree, cell)))
        });
        cells.filter(|&(_, cell)| !matches!(cell.into(), Element::Pin(_))).min_by_key(|&(_, cell)| {
            let (own_metal, at) = graph.locate(cell.into());
            let gap = fault.place.intersection(Rect::at(at));
            let distance = u64::from((gap.width().min(0) + gap.height().min(0)).unsigned_abs());
            // Wires and vias between nodes are clean against fixed shapes, and a plain wire against other wires too.
            let (is_on_layer, doubt) = match cell.into() {
                Element::Access(id) => {
                    let is_only_one = graph.accesses_of(graph.accesses[id as usize].pin).len() == 1;
                    (own_metal.abs_diff(metal) <= 1, if is_only_one { 4 } else { 0 })
                }
                Element::Via(_) => ((own_metal..=own_metal + 1).contains(&metal), 1),
                _ => (own_metal == metal, 3),
            };
            (!is_on_layer, distance + (doubt + 2 * times_blamed.get(&cell).unwrap_or(&0)) * step)
        })
    }
}
