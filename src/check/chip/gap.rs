//! Finds where an open net is broken. Its shapes go in, each with the number of the connected piece that it belongs to.
//! Out come the narrowest gap and the pieces on its two sides.

use crate::model::chip::{LayerId, Rect, RectIndex};

/// The shapes of the piece that is cut off, and those of the piece across the gap.
pub(crate) type Pieces = [Vec<(LayerId, Rect)>; 2];

pub(super) struct Gap {
    /// The layer at which the piece that is cut off comes nearest.
    pub layer: LayerId,
    pub bbox: Rect,
    pub pieces: Pieces,
}

/// The narrowest gap between the piece `own` and any other. Each layer up or down adds `layer_distance` to a gap's
/// width.
pub(super) fn narrowest(shapes: &[(u32, LayerId, Rect)], own: u32, layer_distance: i32) -> Option<Gap> {
    let (near, far): (Vec<_>, Vec<_>) = shapes.iter().copied().partition(|shape| shape.0 == own);
    let width = |from: usize, to: usize| {
        let ((_, low, a), (_, high, b)) = (near[from], far[to]);
        let shared = a.intersection(b);
        let apart = [shared.left - shared.right, shared.bottom - shared.top].map(|side| i64::from(side.max(0)));
        apart[0] + apart[1] + i64::from(low.abs_diff(high)) * i64::from(layer_distance)
    };
    near.first().and(far.first())?;
    let (index, mut best) = (RectIndex::new((0..).zip(far.iter().map(|shape| shape.2))), (width(0, 0), 0, 0));
    for (from, &(.., rect)) in near.iter().enumerate() {
        let reach = best.0.min(1 << 29) as i32;
        index.each_touching(rect.grown(reach), |to| best = best.min((width(from, to as usize), from, to as usize)));
    }
    let ((_, layer, end), (other, _, across)) = (near[best.1], far[best.2]);
    let piece = |id| shapes.iter().filter(|shape| shape.0 == id).map(|&(_, layer, rect)| (layer, rect)).collect();
    Some(Gap { layer, bbox: end.meeting(across), pieces: [piece(own), piece(other)] })
}

#[cfg(test)]
mod tests {
    use super::{LayerId, Rect, narrowest};

    /// A square of side 10, by its piece, its layer and its lower left corner.
    fn square(piece: u32, layer: LayerId, x: i32, y: i32) -> (u32, LayerId, Rect) {
        (piece, layer, Rect::new(x, y, x + 10, y + 10))
    }

    /// Of two other pieces, the one that is taken to be nearest to a square at (100, 100) on layer 2.
    fn nearer(first: (LayerId, i32, i32), second: (LayerId, i32, i32)) -> (LayerId, i32, i32) {
        let shapes =
            [square(0, 2, 100, 100), square(1, first.0, first.1, first.2), square(2, second.0, second.1, second.2)];
        let (layer, rect) = narrowest(&shapes, 0, 7).unwrap().pieces[1][0];
        (layer, rect.left, rect.bottom)
    }

    #[test]
    fn a_gap_is_as_wide_as_its_steps_along_x_along_y_and_through_the_layers() {
        // Each of these is 30 away.
        for narrow in [(2, 140, 100), (2, 60, 105), (2, 100, 140), (2, 120, 70), (4, 126, 100), (0, 100, 74)] {
            for wide in [(2, 141, 100), (2, 100, 59), (2, 79, 130), (4, 127, 100)] {
                assert_eq!([nearer(narrow, wide), nearer(wide, narrow)], [narrow; 2], "{wide:?}");
            }
        }
    }

    #[test]
    fn a_gap_lies_between_the_nearest_shapes_and_comes_with_both_whole_pieces() {
        let shapes =
            [square(5, 0, 0, 0), square(6, 0, 200, 0), square(5, 2, 100, 0), square(6, 2, 130, 4), square(7, 0, 0, 90)];
        let gap = narrowest(&shapes, 5, 7).unwrap();
        assert_eq!((gap.layer, gap.bbox), (2, Rect::new(110, 4, 130, 10)));
        assert_eq!(gap.pieces, [[0, 2], [1, 3]].map(|piece| piece.map(|index| (shapes[index].1, shapes[index].2))));
    }

    #[test]
    fn one_piece_has_no_gap() {
        assert!([0, 1].into_iter().all(|own| narrowest(&[square(0, 0, 0, 0)], own, 7).is_none()));
    }
}
