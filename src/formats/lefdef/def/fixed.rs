//! The design's own vias, its blockages and its fill.

use super::draft::Draft;
use crate::formats::lefdef::library::Shapes;
use crate::formats::lefdef::polygon::read_polygon;
use crate::formats::lefdef::tokens::Parsed;
use crate::formats::lefdef::via_array::ViaArray;
use crate::model::chip::{LayerId, PlacedVia, ShapeKind, Via, ViaSource};

impl Draft<'_> {
    pub fn read_via(&mut self) -> Parsed<()> {
        let name = self.tokens.word("a via's name")?;
        let (mut shapes, mut array) = (Shapes::new(), ViaArray::default());
        while let Some(option) = self.next_option()? {
            if option.is("RECT") || option.is("POLYGON") {
                shapes.extend(self.read_layer_and_shape()?);
            } else {
                array.read(option.keyword().as_str(), &mut self.tokens, &self.stack)?;
            }
        }
        shapes.extend(array.shapes(name, &mut self.tokens)?);
        self.stack.add_via(Via { name: name.text.to_owned(), shapes, source: ViaSource::Design });
        Ok(())
    }

    /// What follows `+ RECT` or `+ POLYGON`.
    pub fn read_layer_and_shape(&mut self) -> Parsed<Shapes> {
        let layer = self.layer()?;
        if self.tokens.eat("+") {
            self.tokens.skip_mask();
        }
        self.read_shape_on(layer)
    }

    fn read_shape_on(&mut self, layer: Option<LayerId>) -> Parsed<Shapes> {
        Ok(read_polygon(&mut self.tokens)?.into_iter().filter_map(|rect| Some((layer?, rect))).collect())
    }

    pub fn read_blockage(&mut self) -> Parsed<()> {
        if self.tokens.eat("LAYER") { self.read_shapes_of_layer(ShapeKind::Obstruction) } else { Ok(()) }
    }

    pub fn read_fill(&mut self) -> Parsed<()> {
        if self.tokens.eat("LAYER") {
            return self.read_shapes_of_layer(ShapeKind::Wire);
        }
        self.tokens.expect("VIA")?;
        let via = self.stack.via(self.tokens.word("a via")?)?;
        self.tokens.skip_to(&["(", ";"])?;
        for at in self.points_of_via(via)? {
            let shapes: Shapes = PlacedVia::new(via, at).shapes(&self.stack.technology).collect();
            self.add_shapes(ShapeKind::Wire, shapes);
        }
        Ok(())
    }

    fn read_shapes_of_layer(&mut self, kind: ShapeKind) -> Parsed<()> {
        let mut layer = self.layer()?;
        while !self.tokens.peek().is(";") {
            match self.tokens.word("a shape or `;`")?.keyword().as_str() {
                "RECT" | "POLYGON" => {
                    let shapes = self.read_shape_on(layer)?;
                    self.add_shapes(kind, shapes);
                }
                // These keep slots or fill out, and not wires.
                "SLOTS" | "FILLS" => layer = None,
                "SPACING" | "DESIGNRULEWIDTH" => self.stack.note_unhonoured("BLOCKAGES SPACING"),
                "COMPONENT" => drop(self.tokens.take()),
                _ => {}
            }
        }
        Ok(())
    }
}
