//! Polygons as rectangles.

use super::tokens::{Parsed, Tokens};
use crate::model::chip::{Point, Rect};

/// Cutting a polygon up takes time with the square of its corners.
const MOST_CORNERS: usize = 2000;

/// Reads the corners of a polygon, and covers it with rectangles. They cover more than the polygon
/// only along a slanted edge.
pub(super) fn read_polygon(tokens: &mut Tokens) -> Parsed<Vec<Rect>> {
    let start = tokens.peek();
    match &tokens.points()?[..] {
        [] | [_] => Err(start.unexpected("the corners of a polygon")),
        &[a, b] => Ok(vec![Rect::between(a, b)]),
        corners if corners.len() > MOST_CORNERS => {
            Err(start.error(format!("over the limit of {MOST_CORNERS} corners")))
        }
        corners => {
            // Every fourth corner may start a tooth, which every slab may cut.
            tokens.allowance.spend(corners.len().pow(2) / 16, start.span)?;
            Ok(slabs(corners))
        }
    }
}

fn slabs(corners: &[Point]) -> Vec<Rect> {
    let mut heights: Vec<_> = corners.iter().map(|corner| corner.y).collect();
    heights.sort_unstable();
    heights.dedup();
    let mut rects: Vec<Rect> = Vec::new();
    // The rectangles that end where the present slab starts, and may go on through it.
    let mut open: Vec<usize> = Vec::new();
    for slab in heights.windows(2) {
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let mut crossings: Vec<_> = edges
            .filter(|(a, b)| a.y.min(b.y) <= slab[0] && a.y.max(b.y) >= slab[1])
            .map(|(a, b)| {
                let x_at = |y: i32| a.x + (i64::from(b.x - a.x) * i64::from(y - a.y) / i64::from(b.y - a.y)) as i32;
                (x_at(slab[0]).min(x_at(slab[1])), x_at(slab[0]).max(x_at(slab[1])))
            })
            .collect();
        crossings.sort_unstable_by_key(|&(low, high)| low + high);
        let below = std::mem::take(&mut open);
        for pair in crossings.chunks_exact(2).filter(|pair| pair[0].0 < pair[1].1) {
            let rect = Rect::new(pair[0].0, slab[0], pair[1].1, slab[1]);
            let same =
                below.iter().copied().find(|&place| (rects[place].left, rects[place].right) == (rect.left, rect.right));
            match same {
                Some(place) => rects[place].top = rect.top,
                None => rects.push(rect),
            }
            open.push(same.unwrap_or(rects.len() - 1));
        }
    }
    rects
}
