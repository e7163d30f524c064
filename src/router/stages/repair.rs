//! Search and repair, on a chip. An inspector that knows nothing of the graph checks the real shapes. The
//! element at each violation is banned, and negotiation moves its net. What still breaks a rule is left out.

use rayon::prelude::*;

use super::attempt::Attempt;
use crate::chip::{Element, TrackGraph};
use crate::model::chip::{LayerId, Rect, Wiring};
use crate::model::{Cell, NetId};
use crate::router::graph::interface::Graph;

/// Where a net of the chip breaks a design rule.
pub(crate) struct Fault {
    pub net: NetId,
    pub layer: LayerId,
    pub place: Rect,
    /// Whether it is with a shape of the placed design.
    pub is_with_fixed: bool,
}

/// It gets each net's wiring.
pub(crate) type Inspector<'a> = &'a mut (dyn FnMut(&[Wiring]) -> Vec<Fault> + Send);

impl Attempt<'_, TrackGraph<'_>> {
    /// The wiring by net of the chip, in which the inspector has found nothing, and the nets that were dropped for that.
    pub fn repair(&mut self, inspect: Inspector) -> (Vec<Wiring>, Vec<NetId>) {
        let (task, mut unclean) = (self.task, Vec::new());
        for round in 0.. {
            task.control.report("checking design rules", round, task.tuning.repairs);
            let wiring = self.wiring();
            let faults = inspect(&wiring);
            tracing::debug!(stage = "repair", violations = faults.len());
            let blamed: Vec<_> = faults.iter().filter_map(|fault| self.blame(fault)).collect();
            if blamed.is_empty() {
                return (wiring, unclean);
            } else if round < task.tuning.repairs && !task.control.must_stop() {
                self.recorder.stage(format!("Repair: {} violations of design rules", faults.len()));
                blamed.iter().for_each(|&(_, cell)| self.workers.ban(cell));
                self.resume_negotiation(blamed.iter().map(|&(net, _)| net).collect());
            } else {
                blamed.iter().for_each(|&(net, _)| self.commit(net, &None));
            }
            unclean.extend(blamed.iter().map(|&(net, _)| net));
        }
        (Vec::new(), unclean)
    }

    /// A net whose trees are not all there gets none.
    fn wiring(&self) -> Vec<Wiring> {
        let (graph, wires) = (self.task.graph, &self.board().wires);
        let of_trees: Vec<_> = wires
            .par_iter()
            .map(|wire| wire.as_ref().map(|wire| graph.wiring_of(&wire.cells, &wire.parents, wire.stubs)))
            .collect();
        let mut wiring = vec![Some(Wiring::default()); graph.chip.nets.len()];
        for ((net, _), tree) in graph.trees.iter().zip(of_trees) {
            let slot = &mut wiring[net.index()];
            *slot = slot.take().zip(tree).map(|(mut all, tree)| {
                all.append(tree);
                all
            });
        }
        wiring.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The tree and the element of it that are most likely the cause.
    fn blame(&self, fault: &Fault) -> Option<(NetId, Cell)> {
        let (graph, metal) = (self.task.graph, u32::from(fault.layer / 2));
        let step = u64::from(graph.chip.technology.step().unsigned_abs());
        let trees = graph.trees.partition_point(|tree| tree.0 < fault.net)
            ..graph.trees.partition_point(|tree| tree.0 <= fault.net);
        let cells = trees.map(|tree| NetId(tree as u32)).flat_map(|tree| {
            self.board().wire(tree).iter().flat_map(move |wire| wire.tree().iter().map(move |&cell| (tree, cell)))
        });
        cells.filter(|&(tree, cell)| !graph.pins(tree).contains(&cell)).min_by_key(|&(_, cell)| {
            let (own_metal, at) = graph.locate(cell.into());
            let gap = fault.place.intersection(Rect::at(at));
            let distance = u64::from((gap.width().min(0) + gap.height().min(0)).unsigned_abs());
            // Wires and vias between nodes are clean against fixed shapes, and a plain wire against other wires too.
            let (is_on_layer, doubt) = match cell.into() {
                Element::Access(id) => {
                    let is_only_one = graph.accesses_of(graph.accesses[id as usize].pin).len() == 1;
                    (
                        own_metal.abs_diff(metal) <= 1,
                        if fault.is_with_fixed {
                            0
                        } else if is_only_one {
                            4
                        } else {
                            1
                        },
                    )
                }
                Element::Via(_) => ((own_metal..=own_metal + 1).contains(&metal), 1),
                _ => (own_metal == metal, 3),
            };
            (!is_on_layer, distance + doubt * step)
        })
    }
}
