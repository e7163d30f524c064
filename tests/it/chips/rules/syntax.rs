//! Libraries as flows really write them.

use crate::harness::tiny::{ACROSS, Tiny};

const PORT: &str = "PORT LAYER m1 ; RECT 3.9 5.9 4.1 6.1 ; END";

#[test]
fn a_layer_that_is_stated_again_adds_its_rules() {
    let tiny = Tiny::across().lef("LAYER m2 TYPE ROUTING ; AREA 0.5 ; END m2 LAYER c1 TYPE CUT ; SPACING 0.4 ; END c1");
    tiny.fails(&format!("{ACROSS} v12"), "area");
    tiny.fails(&format!("{ACROSS} v12 ( * 11000 ) NEW m2 ( 10000 6000 ) ( 9600 * ) v12"), "spacing").says("on c1");
    Tiny::across().lef("LAYER m2 TYPE ROUTING ; WIDTH 0.2 ; END m2").read().exits(2).says("`m2` does not agree");
}

#[test]
fn each_file_may_have_its_own_brackets_for_a_bus() {
    let tiny = Tiny::across().lef("BUSBITCHARS \"<>\" ;").cell(&format!("PIN D<3> {PORT} END D<3>"));
    for name in ["( u D[3] )", "( u D\\[3\\] )", "( u D<3> )"] {
        assert_eq!(tiny.clone().lists("a", name).read().exits(0).json()["nets"][0]["pins"], 3);
    }
}

#[test]
fn a_string_may_hold_a_quote_or_a_lone_backslash() {
    let tiny =
        Tiny::across().lef(r#"DIVIDERCHAR "\" ;"#).cell(&format!(r#"PROPERTY size "8\" ; END" ; PIN A {PORT} END A"#));
    tiny.lists("a", "( u A )").passes(ACROSS);
}

#[test]
fn an_obstruction_on_an_unknown_layer_is_one_warning() {
    let well = "LAYER well ; RECT 0 0 12 12 ;";
    let run = Tiny::across().cell(&format!("PIN VB USE POWER ; PORT {well} END END VB OBS {well} END")).read().exits(0);
    assert_eq!(run.stderr.matches("warning: the technology has no layer `well`").count(), 1, "{}", run.stderr);
    Tiny::across().lef(&format!("MACRO UNUSED OBS {well} END END UNUSED")).passes(ACROSS);
}

#[test]
fn a_power_via_may_have_thousands_of_columns() {
    let via = "row + VIARULE r + CUTSIZE 100 100 + LAYERS m1 c1 m2 + CUTSPACING 100 100 + ROWCOL 1 3000";
    Tiny::across().item("VIAS", via).item("SPECIALNETS", "vdd + ROUTED m1 0 ( 6000 11000 ) row").passes(ACROSS);
}

#[test]
fn a_rule_with_a_word_that_is_not_understood_is_named_and_not_applied() {
    let tiny = Tiny::across()
        .lef58("m1", "RECTONLY EXCEPTNONCOREPINS")
        .rule("m1", "SPACING 9 ENDOFLINE 1 WITHIN 1 MINLENGTH 2 ;");
    let result = tiny.judge(&[("a", &format!("{ACROSS} ( * 7000 ) ( 9000 * )"))]).exits(0).json();
    assert_eq!(result["unhonoured_rules"], serde_json::json!(["LEF58_RECTONLY", "SPACING MINLENGTH"]));
}

#[test]
fn a_statement_that_lef_does_not_have_is_not_skipped_in_silence() {
    let misspelt = Tiny::across().lef("MANUFACTURING_GRID 0.01 ;").read().exits(0);
    misspelt.says("tiny.lef:14:1: warning: LEF has no such statement");
    let harmless = "NAMESCASESENSITIVE ON ; DIVIDERCHAR \"/\" ; CLEARANCEMEASURE EUCLIDEAN ; FIXEDMASK ; \
                    NOWIREEXTENSIONATPIN ON ; ANTENNAINPUTGATEAREA 0.1 ; minfeature 0.1 0.1 ; END LIBRARY";
    Tiny::across().lef(harmless).passes(ACROSS);
    let unhonoured = Tiny::across().lef("MAXVIASTACK 2 ; CLEARANCEMEASURE MAXXY ;").read().exits(0);
    assert!(!unhonoured.stderr.contains("no such statement"), "{}", unhonoured.stderr);
    assert_eq!(unhonoured.json()["unhonoured_rules"], serde_json::json!(["CLEARANCEMEASURE", "MAXVIASTACK"]));
}
