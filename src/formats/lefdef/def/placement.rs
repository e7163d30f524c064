//! The placed cells, and the design's own pins.

use super::draft::{Draft, IoPin};
use crate::formats::lefdef::library::{Macro, Shapes, unknown};
use crate::formats::lefdef::polygon::read_polygon;
use crate::formats::lefdef::tokens::{Parsed, Token};
use crate::model::chip::{Component, Orientation, PlacedVia, Point, Rect, ShapeKind};

impl<'a> Draft<'a> {
    pub fn read_component(&mut self) -> Parsed<()> {
        let name = self.tokens.word("a component's name")?;
        if self.component_ids.insert(name.text, None).is_some() {
            return Err(name.error(format!("a second component is named `{}`", name.text)));
        }
        let kind = self.tokens.word("a macro's name")?;
        let Some(cell) = self.macro_named(kind)? else { return Ok(()) };
        let mut placement = None;
        while let Some(option) = self.next_option()? {
            match option.keyword().as_str() {
                "PLACED" | "FIXED" | "COVER" => placement = Some(self.read_placement()?),
                "ROUTEHALO" => self.stack.note_unhonoured("ROUTEHALO"),
                _ => {}
            }
        }
        let (at, orientation) = placement.ok_or_else(|| {
            name.error(format!("the cell `{}` is not placed", name.text))
                .help("place the design first; mazeroute only routes")
        })?;
        self.tokens.allowance.spend(cell.weight(), name.span)?;
        let turned = orientation.apply(Rect::between(Point::default(), cell.size));
        let by = Point::new(at.x - turned.left, at.y - turned.bottom);
        let placed =
            |shapes: &'a Shapes| shapes.iter().map(move |&(layer, rect)| (layer, orientation.apply(rect).moved(by)));
        let start = self.shapes.len() as u32;
        for pin in &cell.pins {
            self.add_shapes(if pin.is_supply { ShapeKind::Supply } else { ShapeKind::Pin }, placed(&pin.shapes));
        }
        let shapes = start..self.add_shapes(ShapeKind::Obstruction, placed(&cell.obstructions)).end;
        self.component_ids.insert(name.text, Some(self.components.len() as u32));
        self.components.push(Component {
            name: name.text.to_owned(),
            kind: kind.text.to_owned(),
            outline: turned.moved(by),
            shapes,
        });
        self.macros.push(cell);
        Ok(())
    }

    /// A macro that cannot be used has its error once, and is then none.
    fn macro_named(&mut self, name: Token<'a>) -> Parsed<Option<&'a Macro>> {
        match self.library.macros.get(name.text) {
            Some(Ok(cell)) => Ok(Some(cell)),
            _ if !self.reported.insert(name.text) => Ok(None),
            Some(Err((file, flaw))) => {
                self.flaws.entry(*file).or_default().add(flaw.clone());
                Err(name.error(format!("the macro `{}` has an error in its LEF file", name.text)))
            }
            None => {
                let help = "no LEF file defines it; put the cells' LEF beside the design, or name it with `--lef`";
                Err(unknown("macro", name, std::iter::empty()).help(help))
            }
        }
    }

    fn read_placement(&mut self) -> Parsed<(Point, Orientation)> {
        let at = self.tokens.point()?;
        let token = self.tokens.word("an orientation")?;
        Ok((at, token.orientation().ok_or_else(|| token.unexpected("an orientation, such as `N` or `FS`"))?))
    }

    pub fn read_pin(&mut self) -> Parsed<()> {
        let (name, start) = (self.tokens.word("a pin's name")?, self.shapes.len() as u32);
        // Known even if the rest has an error, which spares its net another.
        self.pins.entry(name.text).or_insert(IoPin { net: "", shapes: start..start });
        let (mut net, mut port, mut placement) = ("", Shapes::new(), None);
        loop {
            let option = self.next_option()?;
            if option.is_none_or(|option| option.is("PORT")) {
                // A port that is not placed has no shapes on the die.
                let shapes = std::mem::take(&mut port).into_iter();
                let placement: Option<(Point, Orientation)> = placement.take();
                self.add_shapes(
                    ShapeKind::Pin,
                    shapes.filter_map(|(layer, rect)| placement.map(|(at, turn)| (layer, turn.apply(rect).moved(at)))),
                );
            }
            let Some(option) = option else { break };
            match option.keyword().as_str() {
                "NET" => net = self.tokens.word("a net's name")?.text,
                "PLACED" | "FIXED" | "COVER" => placement = Some(self.read_placement()?),
                "LAYER" | "POLYGON" => {
                    let layer = self.layer()?;
                    self.tokens.skip_to(&["(", "+", ";"])?;
                    port.extend(read_polygon(&mut self.tokens)?.into_iter().filter_map(|rect| Some((layer?, rect))));
                }
                "VIA" => {
                    let via = self.stack.via(self.tokens.word("a via")?)?;
                    self.spend_on_via(via, 1, option)?;
                    self.tokens.skip_mask();
                    port.extend(PlacedVia::new(via, self.tokens.point()?).shapes(&self.stack.technology));
                }
                _ => {}
            }
        }
        self.pins.insert(name.text, IoPin { net, shapes: start..self.shapes.len() as u32 });
        Ok(())
    }
}
