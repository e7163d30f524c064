//! The shapes of a port, an obstruction or a via.

use crate::formats::lefdef::library::{Shapes, Stack};
use crate::formats::lefdef::polygon::read_polygon;
use crate::formats::lefdef::tokens::{Parsed, Token, Tokens};
use crate::model::chip::{LayerId, MAX_COORDINATE, PlacedVia, Rect};

#[derive(Default)]
pub(super) struct Geometry {
    pub shapes: Shapes,
    layer: Option<LayerId>,
    /// Of paths.
    width: i32,
}

impl Geometry {
    /// Reads the values of a statement, and says whether it is one about shapes.
    pub fn read(&mut self, first: Token, tokens: &mut Tokens, stack: &Stack) -> Parsed<bool> {
        let keyword = first.keyword();
        if let "RECT" | "POLYGON" | "PATH" | "VIA" = keyword.as_str() {
            tokens.skip_mask();
            tokens.eat("ITERATE");
            tokens.skip_mask();
        }
        let start = self.shapes.len();
        match keyword.as_str() {
            "LAYER" => {
                self.layer = stack.layer(tokens.word("a layer")?)?;
                self.width = self.layer.map_or(0, |layer| stack.technology.layer(layer).width);
            }
            "WIDTH" => self.width = tokens.length()?,
            "RECT" => self.add([Rect::between(tokens.point()?, tokens.point()?)]),
            "POLYGON" => self.add(read_polygon(tokens)?),
            "PATH" => {
                let (points, half) = (tokens.points()?, self.width / 2);
                let ends = points.iter().zip(points.iter().skip(usize::from(points.len() > 1)));
                self.add(ends.map(|(&from, &to)| Rect::between(from, to).grown(half)));
            }
            "VIA" => {
                let (at, via) = (tokens.point()?, stack.via(tokens.word("a via")?)?);
                tokens.allowance.spend(stack.shapes_in_via(via), first.span)?;
                self.shapes.extend(PlacedVia::new(via, at).shapes(&stack.technology));
            }
            _ => return Ok(false),
        }
        if tokens.peek().is("DO") {
            let (once, offsets) = (self.shapes.split_off(start), tokens.repetitions()?);
            tokens.allowance.spend(once.len().saturating_mul(offsets.len()), first.span)?;
            self.shapes
                .extend(offsets.iter().flat_map(|&by| once.iter().map(move |&(layer, rect)| (layer, rect.moved(by)))));
        }
        // Vias within vias would add their offsets up without end.
        let limit = Rect::default().grown(2 * MAX_COORDINATE);
        if self.shapes[start..].iter().any(|&(_, rect)| limit.hull(rect) != limit) {
            return Err(first.error("this reaches past the limit on coordinates"));
        }
        Ok(true)
    }

    fn add(&mut self, rects: impl IntoIterator<Item = Rect>) {
        if let Some(layer) = self.layer {
            self.shapes.extend(rects.into_iter().filter(|rect| !rect.is_empty()).map(|rect| (layer, rect)));
        }
    }
}

/// The statements up to `END`.
pub(super) fn read_shapes(tokens: &mut Tokens, stack: &Stack) -> Parsed<Shapes> {
    let mut geometry = Geometry::default();
    while !tokens.eat("END") {
        geometry.read(tokens.word("a shape or `END`")?, tokens, stack)?;
        tokens.skip_statement()?;
    }
    Ok(geometry.shapes)
}
