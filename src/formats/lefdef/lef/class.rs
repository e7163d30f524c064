//! A `NONDEFAULTRULE` of a library.

use super::via::read_via;
use crate::formats::lefdef::class::{MOST_CUTS, StatedClass};
use crate::formats::lefdef::library::Stack;
use crate::formats::lefdef::tokens::{Parsed, Tokens};

pub(super) fn read(tokens: &mut Tokens, stack: &mut Stack, file: usize) -> Parsed<()> {
    let (name, mut class) = (tokens.word("a rule's name")?, StatedClass::default());
    loop {
        match tokens.word("a statement or `END`")?.keyword().as_str() {
            "VIA" => {
                let via = tokens.peek();
                read_via(tokens, stack, file, true)?;
                class.vias.extend(stack.via(via).ok());
            }
            "LAYER" => read_layer(tokens, stack, &mut class)?,
            "SPACING" => tokens.skip_block("SPACING")?,
            "END" => break,
            word => {
                if read_setting(word, tokens, stack, &mut class).is_err() {
                    class.unhonoured.push("NONDEFAULTRULE");
                }
                tokens.skip_statement()?;
            }
        }
    }
    tokens.eat(name.text);
    stack.classes.entry(name.text.to_owned()).or_insert(class);
    Ok(())
}

fn read_setting(keyword: &str, tokens: &mut Tokens, stack: &Stack, class: &mut StatedClass) -> Parsed<()> {
    match keyword {
        "HARDSPACING" => class.is_spacing_hard = true,
        "USEVIA" => class.vias.push(stack.via(tokens.word("a via")?)?),
        "USEVIARULE" => class.unhonoured.push("NONDEFAULTRULE VIARULE"),
        "MINCUTS" => {
            let layer = stack.layer(tokens.word("a layer")?)?;
            class.min_cuts.extend(layer.zip(Some(tokens.count(MOST_CUTS, "cuts")?)));
        }
        _ => {}
    }
    Ok(())
}

fn read_layer(tokens: &mut Tokens, stack: &Stack, class: &mut StatedClass) -> Parsed<()> {
    let name = tokens.word("a layer")?;
    let layer = stack.layer(name).ok().flatten();
    while !tokens.eat("END") {
        match tokens.word("a statement or `END`")?.keyword().as_str() {
            "WIDTH" => class.widths.extend(layer.zip(Some(tokens.length()?))),
            "SPACING" => class.spacings.extend(layer.zip(Some(tokens.length()?))),
            "WIREEXTENSION" => class.unhonoured.push("NONDEFAULTRULE WIREEXTENSION"),
            _ => {}
        }
        tokens.skip_statement()?;
    }
    tokens.expect(name.text)
}
