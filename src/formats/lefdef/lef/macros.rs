//! A `MACRO`: a cell's size, pins and obstructions.

use super::geometry::read_shapes;
use crate::formats::lefdef::library::{Macro, MacroPin, Stack};
use crate::formats::lefdef::tokens::{Parsed, Tokens};
use crate::model::chip::Point;

/// From after its name to after its `END`.
pub(super) fn read(tokens: &mut Tokens, stack: &Stack) -> Parsed<Macro> {
    let (mut cell, mut origin) = (Macro::default(), Point::default());
    while !tokens.eat("END") {
        if tokens.eat(";") {
            continue;
        }
        match tokens.word("a statement or `END`")?.keyword().as_str() {
            "ORIGIN" => origin = tokens.point()?,
            "SIZE" => {
                cell.size.x = tokens.length()?;
                tokens.expect("BY")?;
                cell.size.y = tokens.length()?;
            }
            "PIN" => cell.pins.push(read_pin(tokens, stack)?),
            "OBS" => cell.obstructions.extend(read_shapes(tokens, stack)?),
            "DENSITY" => tokens.skip_to(&["END"]).and_then(|()| tokens.expect("END"))?,
            "TIMING" => tokens.skip_block("TIMING")?,
            _ => tokens.skip_statement()?,
        }
    }
    let shapes = cell.pins.iter_mut().flat_map(|pin| &mut pin.shapes).chain(&mut cell.obstructions);
    shapes.for_each(|(_, rect)| *rect = rect.moved(origin));
    Ok(cell)
}

fn read_pin(tokens: &mut Tokens, stack: &Stack) -> Parsed<MacroPin> {
    let name = tokens.word("a pin's name")?;
    let mut pin = MacroPin { name: name.text.to_owned(), is_supply: false, shapes: Vec::new() };
    while !tokens.eat("END") {
        if tokens.eat("PORT") {
            pin.shapes.extend(read_shapes(tokens, stack)?);
        } else {
            pin.is_supply |= tokens.eat("USE") && (tokens.eat("POWER") || tokens.eat("GROUND"));
            tokens.skip_statement()?;
        }
    }
    tokens.expect(name.text)?;
    Ok(pin)
}
