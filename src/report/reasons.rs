//! Why a net was left out, in plain words.

use std::time::Duration;

use super::GridLayout;
use crate::formats::{Places, Source};
use crate::model::{Failure, NetId};
use crate::text::grouped;

/// Stands between a net's name and its reason in a warning.
pub(crate) const NOT_ROUTED: &str = "is not routed:";
/// How many of the nets in the way are named.
const NAMED: usize = 6;

#[derive(Clone, Copy, Default)]
pub(crate) struct Wording<'a> {
    /// For line numbers, if the problem came from a file.
    pub text: Option<(&'a Source, &'a Places)>,
    pub time_limit: Option<Duration>,
}

impl Wording<'_> {
    pub fn describe(&self, layout: &GridLayout, net: NetId, failure: &Failure) -> String {
        let GridLayout { problem, dialect, .. } = layout;
        let line_of_net = |net: NetId| self.on_line(|places| places.nets.get(net.index()));
        match failure {
            Failure::PinOnObstacle { pin } => {
                let obstacle = self.on_line(|places| places.obstacles_under_pins.get(pin));
                format!("its pin {}{} lies on the obstacle{obstacle}", dialect.label(*pin), line_of_net(net))
            }
            Failure::PinShared { pin, owner } => {
                let (pin, name) = (dialect.label(*pin), &problem.net(*owner).name);
                format!("its pin {pin} is already a pin of net `{name}`{}", line_of_net(*owner))
            }
            Failure::WalledIn { pin, .. } => {
                format!("its pin {} is walled in by obstacles or other nets' pins", dialect.label(*pin))
            }
            Failure::Congested { blockers } if blockers.is_empty() => {
                "it can be routed alone, but no way was found beside the other nets".to_owned()
            }
            Failure::Congested { blockers } => {
                let names: Vec<_> =
                    blockers.iter().take(NAMED).map(|&net| format!("`{}`", problem.net(net).name)).collect();
                let more = blockers.len().saturating_sub(NAMED);
                let more = if more > 0 { format!(" and {} more", grouped(more)) } else { String::new() };
                let verb = if blockers.len() == 1 { "is" } else { "are" };
                format!("it can be routed alone, but {}{more} {verb} in its way", names.join(", "))
            }
            Failure::TimeLimit => {
                let limit = self.time_limit.map(|limit| format!(" of {} s", limit.as_secs_f64()));
                format!("the time limit{} came first", limit.unwrap_or_default())
            }
        }
    }

    fn on_line(&self, span: impl Fn(&Places) -> Option<&crate::formats::Span>) -> String {
        let line = self.text.and_then(|(source, places)| Some(source.line_of(*span(places)?)));
        line.map(|line| format!(" on line {line}")).unwrap_or_default()
    }
}
