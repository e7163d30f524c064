//! Pairs routes with their netlist by the two files' names alone. A routes file's name and the netlists' names go in, and
//! the netlists that could be meant come out.

use std::ffi::OsStr;

/// These words show that a file holds routes. They are left out when names are compared.
const OUTPUT_WORDS: [&str; 10] =
    ["out", "output", "routes", "route", "routed", "routing", "result", "results", "sol", "solution"];
/// These words are left out too.
const INPUT_WORDS: [&str; 3] = ["in", "input", "netlist"];
/// A router may add its own ending to the netlist's, as in `lab.txt.out`.
const ENDINGS: [&str; 10] = ["txt", "infile", "net", "nets", "maze", "nl", "grid", "gr", "def", "gz"];

/// A file's name as words and numbers, so that case and punctuation do not matter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    words: Vec<String>,
    /// How many of the words stand before the endings.
    stem: usize,
}

/// How well the name of some routes fits that of a netlist. A later variant is a better fit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Closeness {
    /// `routes.txt` says nothing of its netlist.
    Nameless,
    /// `output1.txt` for `input1.txt`.
    Title,
    /// `input1.out`. A stem of more words is closer.
    Stem(usize),
    /// `input1.txt.out`.
    WholeName,
}

impl Name {
    pub fn of(name: &OsStr) -> Self {
        let name = name.to_string_lossy();
        // The `5` of `lab1.5` is no ending.
        let mut stem = without_ending(&name, |ending| ending.starts_with(char::is_alphabetic)).unwrap_or(&name);
        let is_known = |ending: &str| ENDINGS.iter().any(|known| known.eq_ignore_ascii_case(ending));
        while let Some(shorter) = without_ending(stem, is_known) {
            stem = shorter;
        }
        Self { words: words_of(&name), stem: words_of(stem).len() }
    }

    /// Whether it has a word such as `out` or `routes`.
    pub fn is_of_routes(&self) -> bool {
        self.words.iter().any(|word| OUTPUT_WORDS.contains(&word.as_str()))
    }

    /// What a netlist and its routes have in common: `1` for `input1.txt` and `output_01.txt`.
    fn title(&self) -> impl Iterator<Item = &str> {
        let words = self.words[..self.stem].iter().map(String::as_str);
        words
            .filter(|word| !OUTPUT_WORDS.contains(word) && !INPUT_WORDS.contains(word))
            .map(|word| word.trim_start_matches('0'))
    }

    /// Whether the name says only that these are routes, as `routes.txt` and `output.txt` do.
    pub fn is_nameless(&self) -> bool {
        self.title().next().is_none() && self.is_of_routes()
    }

    /// Whether the two differ only in their endings, and in words such as `in` and `out`.
    pub fn is_named_after(&self, netlist: &Self) -> bool {
        self.title().eq(netlist.title())
    }

    /// Whether routes of this name could be for a netlist of that one.
    pub fn could_mean(&self, netlist: &Self) -> bool {
        self.closeness(netlist).is_some()
    }

    /// Those of the netlists that routes of this name are closest to. More than one means that the name does not decide.
    pub fn closest<T>(&self, netlists: impl IntoIterator<Item = T>, name_of: impl Fn(&T) -> &Self) -> Vec<T> {
        let rated: Vec<_> =
            netlists.into_iter().filter_map(|netlist| Some((self.closeness(name_of(&netlist))?, netlist))).collect();
        let best = rated.iter().map(|(closeness, _)| *closeness).max();
        rated.into_iter().filter(|(closeness, _)| Some(*closeness) == best).map(|(_, netlist)| netlist).collect()
    }

    fn closeness(&self, netlist: &Self) -> Option<Closeness> {
        let holds = |words: &[String]| !words.is_empty() && self.words.windows(words.len()).any(|own| own == words);
        if !self.is_named_after(netlist) {
            self.is_nameless().then_some(Closeness::Nameless)
        } else if netlist.stem < netlist.words.len() && self.words.starts_with(&netlist.words) {
            Some(Closeness::WholeName)
        } else if holds(&netlist.words[..netlist.stem]) {
            Some(Closeness::Stem(netlist.stem))
        } else {
            Some(Closeness::Title)
        }
    }
}

/// The usual names of the routes for a netlist, for a message that says what was looked for.
pub(crate) fn usual_routes_names(netlist: &str) -> Vec<String> {
    let stem = without_ending(netlist, |_| true).unwrap_or(netlist);
    let mut names = vec![format!("{stem}.out"), format!("{stem}.routes"), format!("{stem}_out.txt")];
    names.extend((stem != netlist).then(|| format!("{netlist}.out")));
    names.extend(netlist.contains("input").then(|| netlist.replacen("input", "output", 1)));
    names
}

fn without_ending(name: &str, is_ending: impl Fn(&str) -> bool) -> Option<&str> {
    name.rsplit_once('.').filter(|(stem, ending)| !stem.is_empty() && is_ending(ending)).map(|(stem, _)| stem)
}

/// In lower case. A word ends at punctuation, at a capital that follows a small letter, and where digits begin or end.
fn words_of(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in name.chars() {
        if c.is_numeric() != last.is_numeric() || c.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
        last = c;
    }
    // These two are long enough to be found within a word, as in `testinput`.
    let spaced = spaced.replace("input", " input ").replace("output", " output ");
    spaced
        .split(|c: char| c.is_whitespace() || c.is_ascii_punctuation())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::Name;

    fn meant<'a>(routes: &str, netlists: &[&'a str]) -> Vec<&'a str> {
        let named = netlists.iter().map(|&netlist| (netlist, Name::of(netlist.as_ref())));
        Name::of(routes.as_ref()).closest(named, |(_, name)| name).into_iter().map(|(netlist, _)| netlist).collect()
    }

    #[test]
    fn routes_find_their_netlist_among_others() {
        let netlists = ["lab.txt", "lab2.in", "input1.txt", "input10.txt", "testinput.txt", "way-out.txt", "迷路.maze"];
        for (netlist, spellings) in [
            ("lab.txt", "lab.out lab.routes lab.route lab_out.txt lab.txt.out LAB.OUT labOut.txt out-lab.txt"),
            ("lab2.in", "lab2.out lab2.in.out lab_2_output.txt lab2.txt lab02.sol lab2.out.gz"),
            ("input1.txt", "output1.txt out1.txt output_01.txt input1.out 1.out"),
            ("input10.txt", "output10.txt"),
            ("testinput.txt", "testoutput.txt"),
            ("way-out.txt", "way-out.out way-out_out.txt"),
            ("迷路.maze", "迷路.out"),
        ] {
            for routes in spellings.split(' ') {
                assert_eq!(meant(routes, &netlists), [netlist], "{routes}");
            }
        }
        for routes in ["lab3.out", "layout.txt", "lab2.1.out", "output11.txt", "lab-old.out", ""] {
            assert_eq!(meant(routes, &netlists), [""; 0], "{routes}");
        }
    }

    #[test]
    fn a_closer_name_decides_and_an_equal_one_does_not() {
        assert_eq!(meant("lab.out", &["lab.txt", "lab.in"]), ["lab.txt", "lab.in"]);
        assert_eq!(meant("lab.in.out", &["lab.txt", "lab.in"]), ["lab.in"]);
        assert_eq!(meant("lab_in.out", &["lab.txt", "lab_in.txt"]), ["lab_in.txt"]);
        assert_eq!(meant("lab01.out", &["lab1.txt", "lab01.txt"]), ["lab01.txt"]);
        assert_eq!(meant("lab.out", &["lab", "lab.txt"]), ["lab", "lab.txt"]);
        assert_eq!(meant("lab00.out", &["lab.txt", "lab0.txt"]), ["lab0.txt"]);
        assert_eq!(meant("out.txt", &["_.txt", ".lab"]), ["_.txt"]);
        assert_eq!(meant("output.txt", &["lab.txt", "input.txt"]), ["input.txt"]);
        assert_eq!(meant("routes.txt", &["a.txt", "b.txt"]), ["a.txt", "b.txt"]);
    }
}
