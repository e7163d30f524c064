//! The pages' scripts. They are JavaScript modules, and a page carries those that it needs in an import
//! map of `data:` URLs, so it stays one file and needs no bundler.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// Each file of `templates/scripts/` under the name that others import it by.
macro_rules! modules {
    ($($file:literal),+ $(,)?) => {
        &[$((concat!("scripts/", $file), include_str!(concat!("../../../templates/scripts/", $file)))),+]
    };
}

const MODULES: &[(&str, &str)] = modules![
    "chip/die.js",
    "chip/kinds.js",
    "chip/metal.js",
    "chip/overlays.js",
    "chip/probe.js",
    "chip/raster.js",
    "chip/report.js",
    "chip/sheet.js",
    "chip/troubles.js",
    "chip/unpack.js",
    "chip/vectors.js",
    "filter.js",
    "grid/backdrop.js",
    "grid/board.js",
    "grid/brush.js",
    "grid/cells.js",
    "grid/marks.js",
    "grid/overuse.js",
    "grid/report.js",
    "grid/troubles.js",
    "grid/wires.js",
    "index.js",
    "live.js",
    "page.js",
    "shell.js",
    "side/nets.js",
    "side/search.js",
    "side/source.js",
    "side/tabs.js",
    "table.js",
    "viewer/address.js",
    "viewer/bench.js",
    "viewer/brush.js",
    "viewer/camera.js",
    "viewer/export.js",
    "viewer/gestures.js",
    "viewer/packed.js",
    "viewer/panel.js",
    "viewer/player.js",
    "viewer/replay.js",
    "viewer/selection.js",
    "viewer/svg-pen.js",
    "viewer/switches.js",
    "viewer/tape.js",
    "viewer/viewer.js",
];

pub(crate) static INDEX_SCRIPTS: LazyLock<String> = LazyLock::new(|| script_tags("scripts/index.js"));
pub(crate) static INVALID_SCRIPTS: LazyLock<String> = LazyLock::new(|| script_tags("scripts/shell.js"));
pub(crate) static CHIP_SCRIPTS: LazyLock<String> = LazyLock::new(|| script_tags("scripts/chip/report.js"));
pub(crate) static GRID_SCRIPTS: LazyLock<String> = LazyLock::new(|| script_tags("scripts/grid/report.js"));

/// The markup that calls `start` of the entry module.
fn script_tags(entry: &str) -> String {
    /// With `<` escaped too, no source text can end the script element.
    const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'?').add(b'<');
    let (mut imports, mut wanted) = (BTreeMap::new(), vec![entry]);
    while let Some(name) = wanted.pop() {
        let Some((_, source)) = MODULES.iter().find(|module| module.0 == name && !imports.contains_key(name)) else {
            continue;
        };
        wanted.extend(
            source.lines().filter_map(|line| line.strip_suffix("\";")?.rsplit_once(" from \"")).map(|(_, name)| name),
        );
        let named = format!("{source}//# sourceURL={name}");
        imports.insert(name, format!("data:text/javascript,{}", utf8_percent_encode(&named, ESCAPED)));
    }
    format!(
        "<script type=\"importmap\">{}</script>\n<script type=\"module\">import {{ start }} from \"{entry}\"; start();</script>",
        serde_json::json!({ "imports": imports })
    )
}
