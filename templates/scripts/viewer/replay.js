// Wires as they were: the film of what the router did, and the ghosts of the save before.

import { grouped } from "scripts/page.js";
/** @import { Film, Look, Step } from "scripts/types.js" */

/**
 * @template Wire
 * @param {{replay: Step[], omitted: number}} scene
 * @param {string[]} names By net.
 * @param {(packed: string) => Wire} unpack
 * @returns {Film | string} Or why there is none.
 */
export function routerFilm({ replay, omitted }, names, unpack) {
  if (replay.length === 0) return "There are no moves of the router to replay.";
  const cap = omitted > 0 ? ` (capped: ${grouped(omitted)} moves are left out)` : "";
  /** @type {(Wire | undefined)[]} */
  let wires = [];
  /** @type {Wire | undefined} */
  let lost;
  let [played, stage] = [0, ""];
  return {
    length: replay.length,
    topic: `as the router made them${omitted > 0 ? " (capped)" : ""}`,
    chapters: replay.flatMap((step, position) => ("stage" in step ? [[step.stage, position]] : [])),
    frame(position) {
      if (position < played - 1) [wires, played] = [[], 0];
      for (; played <= position; played++) {
        const step = replay[played];
        if ("stage" in step) stage = step.stage;
        else [lost, wires[step.net]] = [wires[step.net], step.wire === undefined ? undefined : unpack(step.wire)];
      }
      const step = replay[position];
      if ("stage" in step) return { caption: stage + cap, wires };
      const deed = step.wire !== undefined ? (lost ? "moved" : "laid") : "ripped up";
      return { caption: `${stage}: “${names[step.net]}” ${deed}${cap}`, wires, active: step.net, ripped: lost };
    },
  };
}

/**
 * The earlier wires to show: the picked net's, or else all if they are switched on.
 * @param {Look} look
 */
export function ghostsOf({ ghosts, picked, frame, switches }) {
  const shown = ghosts.filter(([net]) => !frame && (picked === null ? switches.has("ghosts") : net === picked));
  return shown.map(([, packed]) => packed);
}
